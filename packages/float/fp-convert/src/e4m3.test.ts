import { range } from '@ip/common';
import { it } from 'vitest';
import { expectAnswers } from '../../float/src/family/operator.testing.js';
import { fpConvert } from './index.js';

const between = { operation: 'floatToFloat', subnormals: 'ieee', statusPorts: [], latency: 1 };
const hex = (bits, digits) => bits.toString(16).toUpperCase().padStart(digits, '0');
const singleOf = (value) => new Uint32Array(Float32Array.of(value).buffer)[0];

/** By the format's definition. Code 7F would be 480, if it were not the NaN. */
function valueOf(code) {
  const [exponent, fraction] = [code >> 3, code & 7];
  return exponent === 0 ? fraction * 2 ** -9 : (1 + fraction / 8) * 2 ** (exponent - 7);
}

it('reads every number of E4M3', () =>
  expectAnswers(
    fpConvert,
    { ...between, e4m3: true },
    range(0x7f).flatMap((code) => [
      `${hex(code, 2)} = ${hex(singleOf(valueOf(code)), 8)}`,
      `${hex(0x80 | code, 2)} = ${hex(singleOf(-valueOf(code)), 8)}`,
    ]),
  ));

it.each([false, true])('rounds at and beside every tie, with saturate %s', (saturate) => {
  const lines = range(0x7f).flatMap((below) => {
    const tie = singleOf((valueOf(below) + valueOf(below + 1)) / 2);
    const above = Math.min(below + 1, saturate ? 0x7e : 0x7f);
    const results = [below, below % 2 === 0 ? below : above, above];
    return results.map((code, index) => `${hex(tie - 1 + index, 8)} = ${hex(code, 2)}`);
  });
  return expectAnswers(fpConvert, { ...between, outputE4m3: true, saturate }, lines);
});
