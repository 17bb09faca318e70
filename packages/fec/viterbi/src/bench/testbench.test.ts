import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { synthesizeVhdl } from '@ip/eda';
import { generate } from '@ip/export';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { viterbi } from '../index.js';
import { smallCode } from '../rtl/pins.testing.js';
import { extraFiles } from './extra-files.js';

const linesOf = (text) => text.split('\n').slice(0, -1);

function testFiles(params) {
  const files = extraFiles(viterbi.configure(params).config, 'top', 'verilog');
  return Object.fromEntries(
    files.map(({ path, text }) => [path.replace('tb/', ''), linesOf(text)]),
  );
}

async function generated(params) {
  const folder = scratchFolder();
  const files = await generate(viterbi.configure(params));
  for (const { path, text } of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const tb = join(folder, 'tb');
  return {
    tb,
    rtl: files.filter(({ path }) => path.startsWith('rtl/')).map(({ path }) => `../${path}`),
    read: (name) => linesOf(readFileSync(join(tb, name), 'utf8')),
    simulate(sources) {
      runTool('iverilog', ['-o', 'sim', 'viterbi_tb.v', ...sources], tb);
      return runTool('vvp', ['sim'], tb);
    },
  };
}

it.skipIf(lacks('ghdl'))('writes the depuncturer in the language of the decoder', async () => {
  const { config } = viterbi.configure({ ...smallCode, puncture: ['11', '10'] });
  const sources = extraFiles(config, 'top', 'vhdl')
    .filter(({ path }) => path.startsWith('depuncturer/'))
    .map(({ path, text }) => ({ name: basename(path), text }));
  expect(sources[0].name).toBe('top_depuncturer.vhd');
  await synthesizeVhdl(sources, 'top_depuncturer');
});

describe('the files of test data', () => {
  const files = testFiles({
    ...smallCode,
    puncture: ['11', '10'],
    bitsPerBlock: 50,
    blocks: 3,
    ebN0Db: 2,
  });

  it('have a line for each step or block', () => {
    expect(files['transbit.txt']).toHaveLength(3 * 52);
    expect(files['block_period_stim.txt']).toEqual(Array(3).fill('52 0 18 1 0'));
    expect(files['tcm_rcv_sector.txt']).toEqual([]);
    const [first, second] = files['transbit.txt'].map(Number);
    expect(files['a_txsym.txt'].slice(0, 2)).toEqual([`${first} ${first}`, `${first ^ second} x`]);
  });

  it('report where the received signs differ from the sent bits', () => {
    const received = files['a_rcvsym.txt'].filter((line) => line !== '');
    const positions = files['a_txsym.txt'].flatMap((line, step) =>
      line.split(' ').flatMap((bit, lane) => {
        const symbol = received[step].split(' ')[lane];
        const agrees = bit === 'x' ? symbol === 'x' : Number(symbol < 0) === Number(bit);
        return agrees ? [] : [`${Math.floor(step / 52)} ${step % 52} ${lane}`];
      }),
    );
    expect(positions.length).toBeGreaterThan(5);
    expect(files['BER_report.txt'].slice(1)).toEqual([
      'Symbols sent: 234',
      `Symbols in error: ${positions.length}`,
      `Error rate: ${(positions.length / 234).toPrecision(4)}`,
      expect.any(String),
      ...positions,
    ]);
  });

  it('place the wrong 8-PSK points too', () => {
    const tcm = (ebN0Db) => testFiles({ mode: 'tcm', softBits: 8, blocks: 1, ebN0Db });
    const nearest = (row) => {
      const metrics = row.split(' ').slice(0, 4).map(Number);
      return metrics.indexOf(Math.max(...metrics));
    };
    const [clean, noisy] = [tcm('none'), tcm(5)];
    const positions = noisy['a_rcvsym.txt'].flatMap((row, step) =>
      nearest(row) === nearest(clean['a_rcvsym.txt'][step]) ? [] : [`0 ${step}`],
    );
    expect(positions.length).toBeGreaterThan(5);
    expect(noisy['BER_report.txt'].slice(5)).toEqual(positions);
  });

  it('come with the depuncturer only for a punctured code', () => {
    expect(Object.keys(files)).toContain('depuncturer/top_depuncturer.v');
    expect(Object.keys(testFiles(smallCode)).join()).not.toContain('depuncturer');
  });

  it('are refused past the size of a testbench', () => {
    expect(() => testFiles({ bitsPerBlock: 5_000_001, blocks: 1 })).toThrow(/blocks.*testbench/);
  });
});

describe.skipIf(lacks('iverilog'))('the emitted testbench', () => {
  const short = { traceback: 12, bitsPerBlock: 40, blocks: 2 };

  it('counts the bits that noise has spoiled, and still passes', async () => {
    const { simulate, rtl, read } = await generated({ ...smallCode, ...short, ebN0Db: -3 });
    const log = simulate(rtl);
    const sent = read('transbit.txt');
    const wrong = read('decoded.txt').filter((bit, at) => bit !== sent[at]).length;
    expect(wrong).toBeGreaterThan(0);
    expect(log).toContain(`decoded.txt differs from transbit.txt in ${wrong} of 84 rows`);
    expect(log).toMatch(/^PASS/m);
  });

  it('recovers the uncoded bits of TCM, feeds a block twice and searches for a rotation', async () => {
    const codeSets = [{ ...smallCode, mode: 'tcm' }, smallCode];
    const watching = { berEstimator: true, nodeSync: true };
    const { simulate, rtl, read } = await generated({
      codeSets,
      ...short,
      ...watching,
      ebN0Db: 12,
    });
    expect(simulate(rtl)).toMatch(/^PASS/m);
    expect(read('double_fed.txt')).toHaveLength(30);
    expect(read('double_fed.txt')).toEqual(read('double_fed_sent.txt'));
    expect(read('tcm_rcv_sector.txt')).toHaveLength(42);
    expect(new Set(read('decoded.txt'))).toEqual(new Set(['0', '1', '2', '3']));
    expect(read('decoded.txt')).toEqual(read('transbit.txt'));
  });

  it.skipIf(lacks('yosys'))('decodes clean data on a synthesised netlist', async () => {
    const { simulate, rtl, read, tb } = await generated({ ...smallCode, ...short, ebN0Db: 'none' });
    const script = [
      'synth -flatten -top viterbi -run :fine',
      'techmap',
      'opt -fast',
      'abc -fast -lut 4',
      // A LUT gives X for any X at its inputs, so registers and RAMs power up as an FPGA's do.
      'setundef -zero -init -params',
      'opt_clean',
      'write_verilog -noattr netlist.v',
    ];
    runTool('yosys', ['-q', '-p', script.join('; '), ...rtl], tb);
    expect(simulate(['netlist.v'])).toMatch(/^PASS/m);
    expect(read('decoded.txt')).toEqual(read('transbit.txt'));
  });
});
