import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { coreIds } from '@ip/catalog';
import { lacks, runTool } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { bin, workbench } from './cli.testing.js';

const taps = '--set coefficients=3,-5,7 --set coefficientScaling=none';

describe('list and info', () => {
  it('lists every core with its presets', () => {
    const cores = workbench().json('list');
    expect(cores.map(({ id }) => id)).toEqual(coreIds);
    const { family, presets } = cores.find(({ id }) => id === 'fir');
    expect(family).toBe('filters');
    expect(presets).toContain('half-band-decimator');
  });

  it('describes a core', () => {
    const { json, succeeds } = workbench();
    const info = json('info fir --set backpressure=TRUE');
    expect(info.params).toMatchObject({ backpressure: true, inputWidth: 8 });
    expect(info.schema.properties.channels).toMatchObject({ minimum: 1, maximum: 128, default: 1 });
    expect(info.ports).toContainEqual({ name: 'ast_source_data', direction: 'output', width: 22 });
    expect(info).toMatchObject({ latency: 10, dcGain: 513 });
    expect(succeeds('info fir')).toMatch(/^ +dcGain +513 /m);
  });

  it('lets the later setting win, over any preset', () => {
    const { json } = workbench({ 'a.json': '\ufeff{"channels": 2, "decimation": 3}', n: '5\r\n' });
    const { params } = json(
      'info fir --set channels=4 --config a.json --set decimation=@n --preset half-band-decimator',
    );
    expect(params).toMatchObject({ channels: 2, decimation: 5, band: 2 });
  });

  it('works out afresh what a saved file had derived, and unsets by null', () => {
    const { json, succeeds } = workbench();
    succeeds('generate fir --set outputWidth=12 -o .');
    const changed = (settings) => json(`info fir --config fir.json ${settings}`).params;
    expect(changed('--set inputWidth=10')).toMatchObject({ outputWidth: 12, outputLsbDrop: 8 });
    expect(changed('--set clockRate=100 --set inputRate=10').clocksPerSample).toBe(10);
    expect(changed('--set outputWidth=null')).not.toHaveProperty('outputWidth');
  });

  it('reads a coefficient file by a width that is set after it', () => {
    const { json } = workbench({ 'h.COE': 'radix=16; coefdata=FE,01;' });
    const { params } = json('info fir --set coefficients=@h.COE --set coefficientWidth=9');
    expect(params.coefficients).toEqual([254, 1]);
  });
});

it.each([
  ['info fri', 'there is no core "fri"; did you mean fir?'],
  ['info fir --set chanels=2', 'did you mean channels?'],
  ['info fir --preset half-band', 'did you mean half-band-decimator?'],
  ['inof fir', 'Did you mean info?'],
  ['info fir --set channels', '--set takes key=value'],
  [
    'info fir --set channels=129',
    'channels: found 129, but it must be a whole number from 1 to 128',
  ],
  ['info fir --config typo.json', 'typo.json: fir has no parameter "chanels"'],
  ['info fir --config hole.json', 'hole.json: coefficients: found null at [1], but'],
  ['info fir --config future.json', 'formatVersion is 2, but this release reads 1'],
  [
    'info fir --set coefficients=@wide.txt --set coefficientScaling=none',
    '(wide.txt line 3) is 200',
  ],
  ['run fir -i missing.txt -o out.txt', 'cannot read missing.txt: no such file'],
  ['run fir -i wide.txt -o out.txt', /wide.txt, line 3: .*200.*set inputWidth=9/],
  ['run fir -i pair.txt -o out.txt', 'pair.txt has 2 columns, but channels=1; set channels=2'],
  ['run fir -i wide.txt -o out.mp3', '.wav'],
  ['run fir -i wide.txt -o nowhere/out.txt', 'cannot write nowhere/out.txt'],
  ['run fir -i wide.txt -o out.txt --stall 1', 'from 0 to 0.99'],
  ['run fir -i wide.txt -o out.txt --vcd w.vcd', 'add --engine rtl'],
  ['generate fir -o made --name $x', 'the module name "$x" must start with a letter'],
  ['verify', 'name a core to verify, or give --all'],
  ['verify --all --shard 3/2', 'I from 1 to N'],
  ['synth fir', '--target'],
])('refuses `%s`, and touches no file', (line, message) => {
  const files = {
    'wide.txt': '1\n2\n200\n',
    'pair.txt': '5 2\n3 4\n',
    'typo.json': '{"chanels": 2}',
    'hole.json': '{"coefficients": [0.5, null, 3]}',
    'future.json': '{"formatVersion": 2}',
    'out.txt': 'precious',
  };
  const { ipcore, read, list } = workbench(files);
  const { status, stderr } = ipcore(line);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, read('out.txt')]).toEqual([2, 'precious']);
  expect(list()).toEqual(Object.keys(files).sort());
});

describe('run', () => {
  it('works in a pipe, saying nothing on standard error', () => {
    const { stdout, stderr } = workbench().ipcore(`run fir ${taps} -i - -o -`, {
      input: '1\n0\n2',
    });
    expect([stdout, stderr]).toEqual(['3\n-5\n13\n', '']);
  });

  it('takes bank tags from further columns', () => {
    const line = 'run fir --set coefficients=1;10 --set coefficientScaling=none -i - -o -';
    expect(workbench().succeeds(line, { input: '5 1\n6 0\n' })).toBe('50\n6\n');
  });

  it('can replace its own input, also through a link', () => {
    const { succeeds, read, path } = workbench({ 'a.txt': '1\n0\n' });
    symlinkSync('a.txt', path('link.txt'));
    succeeds(`run fir ${taps} -i a.txt -o link.txt`);
    expect(read('a.txt')).toBe('3\n-5\n');
  });

  for (const [engine, ...needs] of [['rtl'], ['icarus', 'iverilog']]) {
    it.skipIf(lacks(...needs))(`writes waveforms from ${engine}`, () => {
      const { succeeds, read } = workbench({ 'a.txt': '1\n' });
      expect(succeeds(`run fir ${taps} -i a.txt -o - --engine ${engine} --vcd w.vcd`)).toBe('3\n');
      expect(read('w.vcd')).toMatch(/\$var \w+ 18 \S+ ast_source_data/);
    });
  }

  it('leaves nothing behind on Ctrl-C', async () => {
    const { folder, list } = workbench();
    const child = spawn(process.execPath, [bin, ...'run fir -i - -o out.txt'.split(' ')], {
      cwd: folder,
    });
    child.stdin.on('error', () => undefined).write('1\n'.repeat(100_000));
    while (list().length === 0 && child.exitCode === null) await setTimeout(20);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect(list()).toEqual([]);
  });

  it.skipIf(!existsSync('/dev/full'))('reports a full disk', () => {
    const { ipcore, path } = workbench({ 'a.txt': '1\n' });
    symlinkSync('/dev/full', path('full.txt'));
    const { status, stderr } = ipcore('run fir -i a.txt -o full.txt');
    expect([status, stderr]).toEqual([
      2,
      'ipcore: cannot write full.txt: no space left on device\n',
    ]);
  });

  it('stops quietly when its reader does', async () => {
    const { folder } = workbench({ 'a.txt': '1\n'.repeat(2_000_000) });
    const child = spawn(process.execPath, [bin, ...'run fir -i a.txt -o -'.split(' ')], {
      cwd: folder,
    });
    child.stdout.once('data', () => child.stdout.destroy());
    const [complaints, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    expect([status, complaints]).toEqual([0, []]);
  });
});

describe('generate', () => {
  it('writes the same bytes again from its parameter file', () => {
    const { succeeds, list, read } = workbench();
    succeeds('generate fir --preset stereo-audio-decimator -o one --name mine');
    succeeds('generate fir --config one/mine.json -o two --name mine');
    const files = list('one').filter((name) => name.includes('.'));
    expect(files).toEqual(
      expect.arrayContaining(['rtl/mine.v', 'tb/mine_tb.v', 'tb/mine_input.txt']),
    );
    for (const name of files) expect(read(`two/${name}`)).toBe(read(`one/${name}`));
  });

  it('removes its own modules that are no longer used, and no others', () => {
    const { succeeds, list, path } = workbench();
    succeeds('generate fir --set backpressure=true -o out');
    succeeds('generate fir -o out --name fir_b');
    writeFileSync(path('out/rtl/fir_by_hand.v'), '');
    expect(list('out/rtl').length).toBeGreaterThan(3);
    succeeds('generate fir -o out');
    expect(list('out/rtl')).toEqual(['fir.v', 'fir_b.v', 'fir_by_hand.v']);
  });

  it('removes constraints, headers and the other language, but no file that was changed', () => {
    const { succeeds, ipcore, list, path } = workbench();
    const folder = `my "cores" $HOME's`;
    succeeds([
      'generate',
      'fir',
      '--set',
      'coefficientAccess=write',
      '--lang',
      'vhdl',
      '-o',
      folder,
    ]);
    appendFileSync(path(`${folder}/fir.xdc`), '# mine\n');
    const { stderr } = ipcore(['generate', 'fir', '-o', folder]);
    expect(stderr).toContain('fir.xdc is no longer part of fir, but was kept');
    succeeds('generate fir -o fresh');
    expect(list(folder)).toEqual([...list('fresh'), 'fir.xdc'].sort());
  });

  it('removes nothing outside its folder, and nothing that another top wrote too', () => {
    const { succeeds, list, path, read } = workbench({ 'mine.txt': '' });
    succeeds('generate fir -o out');
    const empty = createHash('sha256').digest('hex');
    writeFileSync(path('out/shared.txt'), '');
    writeFileSync(path('out/.other.ipcore'), `${empty}  shared.txt\n`);
    const listed = ['../mine.txt', 'rtl/../../mine.txt', path('mine.txt'), 'shared.txt'];
    appendFileSync(path('out/.fir.ipcore'), listed.map((name) => `${empty}  ${name}\n`).join(''));
    succeeds('generate fir -o out');
    expect(read('mine.txt')).toBe('');
    expect(list('out')).toContain('shared.txt');
  });

  it('writes VHDL in place of Verilog, and removes its entities that are no longer used', () => {
    const { succeeds, list, path } = workbench();
    succeeds('generate fir --lang vhdl --set backpressure=true -o out');
    writeFileSync(path('out/rtl/fir_by_hand.vhd'), '');
    expect(list('out/rtl').length).toBeGreaterThan(2);
    succeeds('generate fir --lang vhdl -o out');
    expect(list('out/rtl')).toEqual(['fir.vhd', 'fir_by_hand.vhd']);
  });

  it.skipIf(lacks('ghdl'))('gives a VHDL testbench that takes input of your own', () => {
    const { succeeds, path, read } = workbench();
    succeeds(`generate fir ${taps} --set inputWidth=32 --lang vhdl -o .`);
    const cwd = path('tb');
    runTool('ghdl', ['-a', '--std=08', '../rtl/fir.vhd', 'fir_tb.vhd'], cwd);
    const run = ['--elab-run', '--std=08', 'fir_tb', '--ieee-asserts=disable'];
    expect(runTool('ghdl', run, cwd)).toMatch(/^PASS/);
    expect(read('tb/fir_output.txt')).toBe(read('tb/fir_output_expected.txt'));

    const outcome = (input, ...generics) => {
      writeFileSync(path('tb/fir_input.txt'), input);
      const { status, stdout } = spawnSync('ghdl', [...run, ...generics], {
        cwd,
        encoding: 'utf8',
      });
      return `${status} ${stdout}`;
    };
    const firstRow = read('tb/fir_input.txt').split('\n')[0];
    expect(outcome(firstRow)).toMatch(/^1 FAIL: output stopped after 1 rows/);
    expect(outcome('99\n')).toMatch(/^1 FAIL: output row 1: expected -?\d+, got 297/);
    expect(outcome('2147483648\n', '-gnocheck=true')).toMatch(/^1 FAIL: .*out of range/);
    expect(outcome('1.5\n', '-gnocheck=true')).toMatch(/^1 FAIL: .*other than whole numbers/);
    expect(outcome('1\n', '-gtimeout=3')).toMatch(/^1 FAIL: time-out/);
    expect(outcome('1\r\n\r\n0\r\n-2147483648', '-gnocheck=true')).toMatch(/^0 DONE/);
    expect(read('tb/fir_output.txt')).toBe('3\n-5\n-6442450937\n');
  });

  it.skipIf(lacks('iverilog'))('gives a testbench that checks, and takes input of your own', () => {
    const { succeeds, path, read } = workbench();
    succeeds(`generate fir ${taps} -o .`);
    const cwd = path('tb');
    runTool('iverilog', ['-g2001', '-o', 'sim', 'fir_tb.v', '../rtl/fir.v'], cwd);
    expect(runTool('vvp', ['sim'], cwd)).toMatch(/^PASS/);
    expect(read('tb/fir_output.txt')).toBe(succeeds(`run fir ${taps} -i tb/fir_input.txt -o -`));

    const outcome = (input, ...plusargs) => {
      writeFileSync(path('tb/fir_input.txt'), input);
      const { status, stdout } = spawnSync('vvp', ['sim', ...plusargs], { cwd, encoding: 'utf8' });
      return `${status} ${stdout}`;
    };
    expect(outcome('99\n')).toMatch(/^1 FAIL: output row 1: expected -?\d+, got 297/);
    expect(outcome('128\n', '+nocheck')).toMatch(/^1 FAIL: .*out of range/);
    expect(outcome('1\n', '+timeout=3')).toMatch(/^1 FAIL: time-out/);
    expect(outcome('1\r\n0\r\n-2', '+nocheck')).toMatch(/^0 DONE/);
    expect(read('tb/fir_output.txt')).toBe('3\n-5\n1\n');
  });
});

it('verifies one core, or a share of all', () => {
  const { succeeds } = workbench();
  expect(succeeds('verify fir --seed 7')).toMatch(/^PASS fir \(rtl, seed 7\): \d{3} results/);
  expect(succeeds('verify --all --shard 2/10000')).toMatch(
    new RegExp(`^PASS ${coreIds[0]} (preset|random) .*\n1 passed, 0 failed\n$`),
  );
});

it('synthesizes and times a core with no program installed', () => {
  const env = { ...process.env, PATH: '' };
  const report = workbench().json(`synth fir ${taps} --target ice40`, { env });
  expect(report).toMatchObject({ dsps: 0, rams: 0, tool: expect.stringMatching(/yowasp/i) });
  for (const figure of ['luts', 'ffs', 'fmaxMhz']) expect(report[figure]).toBeGreaterThan(30);
});
