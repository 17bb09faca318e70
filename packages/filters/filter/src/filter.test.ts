import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import {
  banksOf,
  checkBand,
  checkSymmetry,
  coefficientsParam,
  frequencyResponse,
  quantise,
} from './index.js';

const auto = (coefficientWidth) => ({ coefficientWidth, coefficientScaling: 'auto' });
const none = { coefficientWidth: 8, coefficientScaling: 'none' };
const param = coefficientsParam({ default: [1], doc: '' });
const fromFile = (name, text, others = {}) =>
  param.fromFile(name, new TextEncoder().encode(text), others);

describe('quantising', () => {
  // prettier-ignore
  it.each([
    [[[1, 2, 3, 2, 1]], 8, 127 / 3, [[42, 85, 127, 85, 42]], [[42, 84, 127, 84, 42]]],
    [[[-0.25, 0.5, 0.25]], 8, 254, [[-64, 127, 64]], [[-63, 127, 63]]],
    [[[0.1, -0.8, 0.3]], 12, 2558.75, [[256, -2047, 768]], [[255, -2047, 767]]],
    [[[0.1, 0.2], [0.3, 0.8]], 8, 158.75, [[16, 32], [48, 127]], [[15, 31], [47, 127]]],
    [[[0.3, 1, -0.7]], 32, 2147483647,
      [[644245094, 2147483647, -1503238553]], [[644245094, 2147483647, -1503238552]]],
  ])('fills the width with %j', (banks, width, scale, nearest, towardZero) => {
    expect(quantise(banks, auto(width))).toEqual({ scale, banks: nearest });
    const truncated = quantise(banks, { ...auto(width), coefficientRounding: 'towardZero' });
    expect(truncated.banks).toEqual(towardZero);
  });

  it('can keep the factor to a power of two', () => {
    const options = { ...auto(8), scalePowerOfTwo: true };
    expect(quantise([[0.1, 0.5, 0.1]], options)).toEqual({ scale: 128, banks: [[13, 64, 13]] });
    expect(quantise([[127]], options).scale).toBe(1);
    expect(() => quantise([[1]], { ...none, scalePowerOfTwo: true })).toThrow('scalePowerOfTwo');
  });

  it('takes values as they are, and refuses what does not fit', () => {
    const fractional = { ...none, coefficientFractionBits: 7 };
    expect(quantise([[-1, 0.3, 0.99]], fractional)).toEqual({
      scale: 128,
      banks: [[-128, 38, 127]],
    });
    expect(() => quantise([[0.5, 1]], fractional)).toThrow('tap 1 is 1 and becomes 128');
    expect(() => quantise([[0.1, 0.5]], none)).toThrow('tap 0 is 0.1, which is not whole');
    expect(() => quantise([[0, 0]], auto(8))).toThrow('all taps are zero');
  });

  it.each([
    ['h.txt', '# taps\n1\n\n300\n', 'tap 1 (h.txt line 4) is 300'],
    ['h.csv', '1,2,3\n3,300,5\n', 'bank 1, tap 1 (h.csv line 2) is 300'],
    ['h.coe', 'radix=10;\ncoefdata=1,\n300;', 'tap 1 (h.coe line 3) is 300'],
    ['h.fcf', '% remark\nNumerator:\n300\n', 'tap 0 (h.fcf line 3) is 300'],
  ])('names the line of a tap out of range in %s', (name, text, message) => {
    expect(() => quantise(banksOf(fromFile(name, text)), none)).toThrow(message);
  });
});

describe('coefficients', () => {
  it('are read as typed', () => {
    expect(param.fromText('1, −2 3e1,')).toEqual([1, -2, 30]);
    expect(param.fromText('1,2;3,4')).toEqual(param.fromText('[[1, 2], [3, 4]]'));
    expect(param.fromText('1,2;3,4')).toHaveLength(2);
    expect(() => param.fromText('1,,2')).toThrow('"" is not a number');
    expect(() => param.fromText('taps.txt')).toThrow('put @ before its name');
  });

  it('in hexadecimal take their sign from coefficientWidth', () => {
    const text = 'radix=16; coefdata=FE,01;';
    expect(fromFile('h.coe', text, { coefficientWidth: 8 })).toEqual([-2, 1]);
    expect(fromFile('h.coe', text, { coefficientWidth: 9 })).toEqual([254, 1]);
  });

  it('are refused when ragged or too many', () => {
    expect(() => banksOf([[1, 2], [1]])).toThrow('bank 1 has 1 tap, but bank 0 has 2');
    expect(() => banksOf(new Array(16_385).fill(1))).toThrow('the limit is 16384');
  });

  it('must have the symmetry and the zeros that are declared', () => {
    const even = [1, 0, 5, 0, 1];
    expect(() => checkSymmetry([even, [1, 2, 5, 0, 1]], 'symmetric')).toThrow('bank 1, tap 1 is 2');
    expect(() => checkSymmetry([[1, 5, -1]], 'antisymmetric')).toThrow('the centre must be 0');
    expect(() => checkBand([even], 2)).toThrow('bank 0, tap 0 is 1');
    expect(() => checkBand([[1, 1]], 2)).toThrow('must be odd');
    expect(() => checkBand([even], 3)).not.toThrow();
  });
});

it.skipIf(lacks('python:scipy'))('gives the frequency response that scipy does', () => {
  const taps = [3, -5, 7, 11, -13, 2, 1];
  const { frequencies, magnitudes } = frequencyResponse(taps, 16);
  const script = `from scipy.signal import freqz
print(json.dumps(list(abs(freqz(given[0], worN=given[1], fs=1)[1]))))`;
  const expected = python(script, [taps, frequencies]);
  expect(magnitudes).toEqual(expected.map((gain) => expect.closeTo(gain, 10)));
});
