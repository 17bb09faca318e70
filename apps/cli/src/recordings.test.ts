// The main job: a real recording, as other tools save it, through every engine.
import { existsSync, readFileSync } from 'node:fs';
import { lacks, python, runTool } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { workbench } from './cli.testing.js';

// Debian's alsa-utils, which also provides aplay, ships these.
const [left, right] = ['Left', 'Right'].map((side) => `/usr/share/sounds/alsa/Front_${side}.wav`);
const excerpt = ['trim', '0.1', '0.1'];
const ffmpeg = (codec) => [
  '-v',
  'error',
  '-i',
  left,
  '-t',
  '0.2',
  '-metadata',
  'title=odd',
  '-c:a',
  codec,
];

const design = `import numpy as np
from scipy.signal import firwin
np.savetxt(given, firwin(63, 6000, fs=48000))
print('null')`;

/** Reads both files by scipy, and filters and drops bits in exact integers. */
const exact = `import warnings, numpy as np
from scipy.io import wavfile
warnings.simplefilter('ignore')
h = np.loadtxt(given['taps'])
h = h / abs(h).max() * 32767
h = (np.sign(h) * np.floor(abs(h) + 0.5)).astype(np.int64)
def read(path, bits):
    rate, x = wavfile.read(path)
    x = x.astype(np.int64).reshape(len(x), -1)
    return rate, x - 128 if bits == 8 else x >> 8 if bits == 24 else x
_, x = read(given['input'], given['bits'])
rate, y = read(given['output'], 32)
want = np.stack([np.convolve(c, h)[:len(c)][::3] >> given['drop'] for c in x.T], axis=1)
print(json.dumps({'rate': rate, 'equal': np.array_equal(y, want), 'loud': bool(abs(y).max() > 99)}))`;

const filter = '--set coefficients=@taps.txt --set coefficientWidth=16 --set decimation=3';

function prepared(tool, args, effects = []) {
  const bench = workbench();
  python(design, bench.path('taps.txt'));
  runTool(tool, [...args, 'in.wav', ...effects], bench.folder);
  return bench;
}

function expectExact({ path }, bits, drop) {
  const files = { taps: path('taps.txt'), input: path('in.wav'), output: path('model.wav') };
  expect(python(exact, { ...files, bits, drop })).toEqual({
    rate: 16_000,
    equal: true,
    loud: true,
  });
}

describe.skipIf(lacks('sox', 'ffmpeg', 'aplay', 'python:scipy'))('a recording', () => {
  it.each([
    [8, 'sox', ['-R', left, '-b', '8'], excerpt],
    [24, 'sox', ['-M', left, right, '-b', '24'], excerpt],
    [32, 'sox', [left, '-b', '32'], excerpt],
    [16, 'ffmpeg', ffmpeg('pcm_s16le'), []],
    [24, 'ffmpeg', ffmpeg('pcm_s24le'), []],
  ])('of %i bits from %s comes out as numpy has it', (bits, tool, args, effects) => {
    const bench = prepared(tool, args, effects);
    const drop = Math.max(0, bits - 10);
    bench.succeeds(`run fir ${filter} --set outputLsbDrop=${drop} -i in.wav -o model.wav`);
    expectExact(bench, bits, drop);
  });

  it.skipIf(lacks('iverilog', 'verilator'))('gives the same bytes on all four engines', () => {
    const bench = prepared('sox', ['-M', left, right], excerpt);
    const run = `run fir ${filter} --set outputLsbDrop=6 --set clocksPerSample=2 --stall 0.2 -i in.wav`;
    for (const engine of ['model', 'rtl', 'icarus', 'verilator']) {
      bench.succeeds(`${run} -o ${engine}.wav --engine ${engine}`);
      const [bytes, modelBytes] = [engine, 'model'].map((name) =>
        readFileSync(bench.path(`${name}.wav`)),
      );
      expect(bytes.equals(modelBytes), engine).toBe(true);
    }
    expectExact(bench, 16, 6);
  });

  it('is refused if results could be too wide, and each cure that is named works', () => {
    const { ipcore, succeeds, path } = prepared('sox', [left], excerpt);
    const run = `run fir ${filter} -i in.wav -o out.wav`;
    const { status, stderr } = ipcore(run);
    expect([status, existsSync(path('out.wav'))]).toEqual([2, false]);
    expect(stderr).toMatch('out.wav holds 32 bits, but results can need 34');

    const cures = /set (.*), or write/.exec(stderr)[1].split(', or ');
    expect(cures).toHaveLength(3);
    for (const cure of cures) succeeds(`${run} --set ${cure.replace(' and ', ' --set ')}`);
  });
});
