import { describe, expect, it } from 'vitest';
import { coefficients } from './coefficients.js';
import { videoFir } from './index.js';
import { figures } from './report.js';

const configOf = (values = {}) => videoFir.configure(values).config;
const withFirst = (value) => [value, 0, 0, 0, 0, 0, 0, 0, 0];

describe('coefficients', () => {
  it('are reported as quantized, with the range of results', () => {
    expect(figures(configOf())).toMatchObject({
      quantized: { value: Array(3).fill([7, 7, 7]) },
      resultRange: { value: [0, 251.015625] },
      outputRange: { value: [0, 251] },
    });
  });

  it('sharpen by twice the identity less smoothing, in a type that holds it', () => {
    expect(configOf({ coefficients: 'sharpening' })).toMatchObject({
      quantized: [-7, -7, -7, -7, 121, -7, -7, -7, -7],
      coefficientSigned: true,
      integerBits: 1,
      symmetric: true,
    });
  });

  it('round half up', () => {
    const rows = [
      [-2.5, -1.5, -0.5],
      [0.5, 1.5, 2.5],
      [-4, 3.4, 0],
    ];
    const type = { coefficientSigned: true, integerBits: 2, fractionBits: 0 };
    const { quantized } = configOf({ coefficients: rows, ...type });
    expect(quantized).toEqual([-2, -1, 0, 1, 2, 3, -4, 3, 0]);
  });

  it('are read as rows, with fractions and comments', () => {
    const text = '# blur\r\n1/4, 0.5\r\n\u22121;2e-1\r\n';
    expect(coefficients.fromText(text)).toEqual([0.25, 0.5, -1, 0.2]);
    expect(coefficients.fromText(' Sharpening')).toBe('sharpening');
    expect(coefficients.fromText('1,1/0,2')).toBe('1/0');
  });

  it.each([
    [{ coefficients: withFirst(0.995) }, /row 0, column 0 does not fit.*integerBits=1/],
    [{ coefficients: withFirst(-2) }, /coefficientSigned=true and integerBits=1/],
    [{ coefficients: withFirst(1e300) }, /too many integerBits/],
    [{ coefficients: 'sharpening', coefficientSigned: false }, /coefficientSigned=true/],
    [{ coefficients: withFirst(0.5), symmetric: true }, /symmetric.*row 0, column 2/],
    [{ coefficients: [0, 0.5, 0, 0, 0, 0, 0, 0.5, 0], symmetric: true }, /row 1, column 0/],
    [{ coefficients: withFirst(0.5), kernelSize: 5 }, /found 9 values.*needs 25/],
    [{ coefficients: [withFirst(0.5)] }, /each row must have 3/],
    [{ integerBits: 30 }, /is 36, but must be from 1 to 35/],
    [{ fractionBits: 33, runtimeControl: true }, /a register has 32 bits/],
  ])('are refused as %j', (values, message) => {
    expect(() => configOf(values)).toThrow(message);
  });
});
