import { intArrayOf, Random, toBigInts } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { pushInPieces, randomTaps, randomValues, signed, worstCase } from './cases.testing.js';
import { createConvolver, createPlainConvolver } from './index.js';

describe.each([createConvolver, createPlainConvolver])('known answers of %o', (create) => {
  const options = {
    banks: [[3, -5, 7, 11, -13, 2, 1]],
    input: signed(8),
    output: { format: signed(19) },
  };
  const samples = Int16Array.from([127, -128, 5, -77, 0, 33, -1, 100, -128, -128, 64, 9, -50, 2]);

  it.each([
    [1, 3, 0, 14, [381, 245, -1209, 439, 708]],
    [1, 3, 2, 14, [1544, 1533, -677, -3866]],
    [
      3,
      1,
      0,
      5,
      [381, -635, 889, 1013, -1011, -642, -1266, 1639, -221, -304, 320, -529, -842, 1001, -154],
    ],
    [3, 2, 0, 7, [381, 889, -1011, -1266, -221, 320, -842, -154, -165, 360, 59]],
    [2, 3, 0, 14, [381, 2037, 1595, -837, 151, -445, -2581, -1984, -1047, -542]],
    [4, 2, 0, 5, [381, 889, -2035, -769, 1679, -93, -296, -534, 1001, -77]],
    [
      8,
      1,
      0,
      2,
      [381, -635, 889, 1397, -1651, 254, 127, 0, -384, 640, -896, -1408, 1664, -256, -128, 0],
    ],
  ])('at rate %i/%i, phase %i', (interpolation, decimation, phase, count, expected) => {
    const convolver = create({ ...options, interpolation, decimation, phase });
    expect(convolver.push(samples.subarray(0, count))).toEqual(Int32Array.from(expected));
  });

  it('with a new bank for each sample', () => {
    const banks = [
      [1, 2, 3, 2, 1],
      [1, 3, 4, 3, 1],
      [1, 2, 0, -2, -1],
      [1, 2, 3, 4, 5],
    ];
    const input = Int16Array.from([
      0, 34, 77, 118, -104, -3, 97, -121, -85, 79, -79, 122, -31, 116, -15, 48, -83, -6,
    ]);
    const tags = input.map((_, index) => (index + 1) % 4);
    expect([...create({ ...options, banks }).push(input, tags)]).toEqual([
      0, 34, 145, 374, 660, -399, 636, -26, -173, -282, -175, -90, 171, 133, 217, 426, 318, -258,
    ]);
  });

  it('with unsigned samples', () => {
    const convolver = create({ ...options, input: { width: 8, signed: false } });
    expect([...convolver.push(Int16Array.from([255, 0, 128, 255, 1, 200, 7, 255]))]).toEqual([
      765, -1275, 2169, 2930, -3691, 4298, 424, -918,
    ]);
  });

  it('with 32-bit samples and taps', () => {
    const banks = [[-2147483648, 2147483647, -987654321]];
    const convolver = create({ banks, input: signed(32), output: { format: signed(66) } });
    expect(convolver.push(Int32Array.from([2147483647, -2147483648, 123456789, -1, 0]))).toEqual([
      -4611686016279904256n,
      9223372032559808513n,
      -6997778955128379215n,
      2386092941860156139n,
      -121932633260118916n,
    ]);
  });
});

describe.skipIf(lacks('python:scipy'))('outside oracles', () => {
  it('equals scipy upfirdn on each channel', () => {
    const random = new Random(1);
    const rates = [
      [1, 1],
      [1, 7],
      [5, 1],
      [3, 2],
      [4, 6],
      [128, 127],
      [100, 3],
    ];
    const cases = rates.flatMap(([interpolation, decimation]) =>
      [signed(16), signed(22)].map((input) => ({
        banks: [randomTaps(random, input, 64)],
        input,
        channels: 3,
        interpolation,
        decimation,
        phase: random.int(0, decimation - 1),
        output: { format: signed(50) },
        samples: randomValues(random, input, 3 * 150).map(Number),
      })),
    );
    const script = `
import numpy as np
from scipy.signal import upfirdn
def run(case):
    up, x = case['interpolation'], np.reshape(case['samples'], (-1, 3)).astype(float)
    y = upfirdn(case['banks'][0] + [0] * up, x, up, axis=0)[:len(x) * up]
    return y[case['phase']::case['decimation']].astype(np.int64).ravel().tolist()
print(json.dumps([run(case) for case in given]))`;
    const expected = (python(script, cases) as number[][]).map(String);
    for (const create of [createConvolver, createPlainConvolver]) {
      const results = cases.map((each) =>
        pushInPieces(random, create(each), each, toBigInts(each.samples)),
      );
      expect(results.map(String)).toEqual(expected);
    }
  });

  it.each([
    [16, 'int64'],
    [28, 'int64'],
    [32, 'object'],
  ])('equals numpy.convolve at %i bits, on %s', (width, dtype) => {
    const random = new Random(width);
    const input = signed(width);
    const taps = randomTaps(random, input, 64);
    const samples = [...worstCase(taps, input), ...randomValues(random, input, 5000)];
    const script = `
import numpy as np
x, h = (np.array(given[key], dtype=given['dtype']) for key in ('samples', 'taps'))
print(json.dumps([str(y) for y in np.convolve(x, h)[:len(x)]]))`;
    const convolver = createConvolver({
      banks: [taps],
      input,
      output: { format: signed(2 * width + 6) },
    });
    const results = toBigInts(convolver.push(intArrayOf(input, samples)));
    expect(results.map(String)).toEqual(
      python(script, { taps, samples: samples.map(Number), dtype }),
    );
  });
});
