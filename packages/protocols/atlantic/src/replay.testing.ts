// Replays a run of the built-in simulator on the emitted Verilog, in Icarus.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { emitVerilog } from '@ip/hdl';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { it } from 'vitest';

export function onEachEngine(title, test) {
  it(title, () => test('built-in'));
  it.skipIf(lacks('iverilog'))(`${title}, in Icarus`, () => test('Icarus'));
}

/** The pins of a design with one clock, on each clock from its reset on. */
export class Recording {
  rows = [];

  constructor(design, simulator) {
    this.design = design;
    this.simulator = simulator;
    this.pins = design.top.ports.filter(({ kind }) => kind !== 'clock' && kind !== 'reset');
  }

  /** Call it before each clock edge. */
  note() {
    const values = this.pins.map(({ name }) => [name, Number(this.simulator.peek(name))]);
    this.rows.push(Object.fromEntries(values));
  }

  /** What the outputs are in Icarus on each clock, for the same inputs. X and Z read as NaN. */
  replay() {
    const { ports, definitionName } = this.design.top;
    const [inputs, outputs] = ['input', 'output'].map((way) =>
      this.pins.filter(({ direction }) => direction === way).map(({ name }) => name),
    );
    const netOf = ({ name, kind, activeLow }) =>
      kind === 'clock' ? 'clk' : kind === 'reset' ? `${activeLow ? '!' : ''}reset` : name;
    const drive = (row) => inputs.map((name) => `${name} = ${row[name]};`).join(' ');
    const declare = ({ name, direction, node }) =>
      `${direction === 'input' ? 'reg' : 'wire'} [${node.width - 1}:0] ${name};`;
    const bench = `module replay;
      reg clk = 0, reset = 1;
      ${this.pins.map(declare).join('\n')}
      ${definitionName} dut (${ports.map((port) => `.${port.name}(${netOf(port)})`)});
      task tick; begin #1 clk = 1; #1 clk = 0; end endtask
      task show; #1 $display("${outputs.map(() => '%0d')}", ${outputs}); endtask
      initial begin
        ${drive(this.rows[0])}
        repeat (4) tick;
        reset = 0;
        ${this.rows.map((row) => `${drive(row)} show; tick;`).join('\n')}
      end
    endmodule`;

    const folder = scratchFolder();
    const sources = [...emitVerilog(this.design).map(({ text }) => text), bench];
    writeFileSync(join(folder, 'all.v'), sources.join('\n'));
    runTool('iverilog', ['-s', 'replay', '-o', 'replay', 'all.v'], folder);
    const rowOf = (line) => line.split(',').map((text, index) => [outputs[index], Number(text)]);
    const lines = runTool('vvp', ['replay'], folder).trim().split('\n');
    return lines.map((line) => Object.fromEntries(rowOf(line)));
  }
}
