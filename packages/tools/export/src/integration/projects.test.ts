import { fir } from '@ip/fir';
import { lacks, python, runTool } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { generate } from '../index.js';
import { awkwardText, examples, filesOf, folderWith, madeUp, mapped } from './examples.testing.js';
import { integrationFiles } from './index.js';

const everything = () => examples.map(([name, core]) => filesOf(name, core));
const rtlOf = (files) => Object.keys(files).filter((path) => path.startsWith('rtl/'));
const readYaml = (texts) =>
  python('import yaml\nprint(json.dumps([yaml.safe_load(text) for text in given]))', texts);

function pasted(name, core) {
  const wires = core.ports.map((port) => `wire [${port.width - 1}:0] ${port.name};`);
  const instance = filesOf(name, core)[`${name}_inst.v`];
  return [`module around_${name};`, ...wires, instance, 'endmodule\n'].join('\n');
}

describe.skipIf(lacks('iverilog'))('in Icarus', () => {
  // A port of another width, or one left open, is only a warning.
  function warnings(...args) {
    const outer = examples.map(([name, core]) => pasted(name, core)).join('');
    const folder = folderWith(...everything(), { 'outer.v': outer });
    return runTool('sh', ['-c', 'iverilog -Wportbind outer.v "$@" 2>&1', 'sh', ...args], folder);
  }

  it('each template fits its black box', () => {
    expect(warnings(...examples.map(([name]) => `${name}_bb.v`))).toBe('');
  });

  it('all the cores, and one of them three times, share a project by their file lists', () => {
    const paths = everything().flatMap(Object.keys);
    expect(new Set(paths).size).toBe(paths.length);
    expect(warnings(...examples.flatMap(([name]) => ['-f', `${name}.f`]))).toBe('');
  });
});

it.skipIf(lacks('ghdl'))('declares VHDL components that fit the VHDL templates', () => {
  const user = ([name, core]) => `
    library ieee; use ieee.std_logic_1164.all; use work.${name}_component.all;
    entity around_${name} is port (${core.ports.map(declared).join('; ')}); end;
    architecture a of around_${name} is begin
${filesOf(name, core)[`${name}_inst.vhd`]}
    end;`;
  const declared = ({ name, direction, width }) =>
    `${name} : ${direction.replace('put', '')} std_logic${width > 1 ? `_vector(1 to ${width})` : ''}`;
  const folder = folderWith(...everything(), { 'outer.vhd': examples.map(user).join('') });
  const packages = examples.map(([name]) => `${name}_component.vhd`);
  for (const standard of ['--std=93', '--std=08']) {
    const args = ['-a', standard, '-Werror', '-Wno-binding', ...packages, 'outer.vhd'];
    expect(runTool('ghdl', args, folder)).toBe('');
  }
});

describe.skipIf(lacks('python:yaml'))('the FuseSoC core', () => {
  it('lists the sources, and the SDC where there is one', () => {
    const parsed = readYaml(examples.map(([name, core]) => filesOf(name, core)[`${name}.core`]));
    examples.forEach(([name, core], index) => {
      const files = filesOf(name, core);
      const { description, filesets, targets } = parsed[index];
      expect(description).toBe(core.declaration.summary);
      expect(filesets.rtl.files.toSorted()).toEqual(rtlOf(files).sort());
      expect(filesets.sdc?.files).toEqual(files[`${name}.sdc`] && [`${name}.sdc`]);
      expect(targets.default.toplevel).toBe(name);
    });
    expect(parsed.map(({ description }) => description)).toContain(awkwardText);
  });

  it.skipIf(lacks('iverilog'))('has all that its simulation needs', async () => {
    const files = await generate(fir.configure({ coefficients: [1, 2, 3] }), 'mine');
    const textOf = (wanted) => files.find(({ path }) => path === wanted).text;
    const [{ filesets, targets }] = readYaml([textOf('mine.core')]);
    const entries = targets.sim.filesets.flatMap((name) => filesets[name].files);
    const sources = entries.filter((entry) => typeof entry === 'string');
    const copies = entries.filter((entry) => typeof entry !== 'string').flatMap(Object.entries);
    const folder = folderWith(
      Object.fromEntries(sources.map((path) => [path, textOf(path)])),
      Object.fromEntries(copies.map(([path, { copyto }]) => [copyto, textOf(path)])),
    );
    runTool('iverilog', ['-o', 'sim', '-s', targets.sim.toplevel, ...sources], folder);
    expect(runTool('vvp', ['sim'], folder)).toMatch(/^PASS/m);
  });

  it('names VHDL sources as such', () => {
    const sources = ['rtl/mine.vhd', 'tb/mine_tb.vhd'];
    const files = integrationFiles(mapped, { name: 'mine', lang: 'vhdl', sources });
    const textOf = (wanted) => files.find(({ path }) => path === wanted).text;
    const [{ filesets, targets }] = readYaml([textOf('mine.core')]);
    expect(filesets.tb).toEqual({ file_type: 'vhdlSource-2008', files: ['tb/mine_tb.vhd'] });
    expect(targets.sim.default_tool).toBe('ghdl');
    expect(textOf('mine_hw.tcl')).toContain('add_fileset_file mine.vhd VHDL PATH rtl/mine.vhd');
  });
});

it.each(['a b', 'a"b', "a'b", 'a$b', '../a'])('refuses %s as a name or in a path', (odd) => {
  const attempt = (name, path) => () =>
    integrationFiles(mapped, { name, lang: 'verilog', sources: [path] });
  expect(attempt(odd, 'rtl/a.v')).toThrow(/^the module name .* must start with a letter/);
  expect(attempt('a', `rtl/${odd}.v`)).toThrow(/^the source .* must be in rtl\//);
});

it("gives no core the name of another core's module", async () => {
  const core = fir.configure({ backpressure: true });
  const [, ...inner] = core.verilog('x').map(({ name }) => name.replace('.v', ''));
  expect(inner).toContain('x_ipc_fifo');
  for (const name of [...inner, 'X_IPC', 'x_tb', 'x_component', 'x_depuncturer', 'work']) {
    await expect(generate(core, name)).rejects.toThrow(`the module name "${name}"`);
  }
  expect(core.verilog('x_fifo')[0].name).toBe('x_fifo.v');
});

it('does not elaborate a core that has one clock', () => {
  const core = madeUp({ ports: mapped.declaration.ports, rtl: () => expect.unreachable() });
  const files = integrationFiles(core, { name: 'a', lang: 'verilog', sources: ['rtl/a.v'] });
  expect(files.map(({ path }) => path).join(' ')).toBe(
    'a_inst.v a_inst.vhd a_bb.v a_component.vhd a.f a.core a_hw.tcl a_report.txt',
  );
});

it('reports ports, crossings and register maps', () => {
  const [name, core] = examples.find(([name]) => name === 'firInRegisters');
  const text = filesOf(name, core)[`${name}_report.txt`];
  expect(text).toMatch(/^ {2}reset_n +input +1 {2}on clk, reset, active low$/m);
  expect(text).toMatch(/coefficient: data, from coeff_in_clk to clk$/m);
  expect(text).toContain('coefficients: 6 registers of 16 bits');
});
