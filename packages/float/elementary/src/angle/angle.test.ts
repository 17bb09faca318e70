import { describe, it } from 'vitest';
import { everyOperand, format } from '../judge.testing.js';
import { checkFunctionOfSeveral, expectCase } from '../several-operands.testing.js';
import { checkFunction, inBothModes } from '../suite.testing.js';
import known from './known-answers.json' with { type: 'json' };

describe.each(['asin', 'acos', 'atan', 'asinPi', 'acosPi', 'atanPi'])('%s', (name) =>
  checkFunction(name, known[name]),
);

describe.each([
  ['atan2', { format: format(4, 3), subnormals: 'ieee' }],
  ['atan2Pi', { format: format(3, 4), subnormals: 'flush' }],
])('%s', (name, eightBits) => {
  const narrow = () =>
    [...inBothModes(format(3, 2)), eightBits].map((options) => [
      options,
      everyOperand(name, options.format),
    ]);
  checkFunctionOfSeveral(name, known[name], narrow);
});

it.each([
  'asin -0 = -0',
  'asin 1.0000001 = nan invalid',
  'acos 1 = 0',
  'acos -1 = 0x40490FDB inexact',
  'acosPi -1 = 1',
  'atan -inf = 0xBFC90FDB inexact',
  'atanPi -1 = -0.25',
  'atan2 -0 0 = -0',
  'atan2 -0 -0 = 0xC0490FDB inexact',
  'atan2 1e-30 1e30 = 0 underflow inexact',
  'atan2Pi inf -inf = 0.75',
  'atan2Pi -1 -inf = -1',
  'atan2Pi 1 -0 = 0.5',
])('gives %s', expectCase);
