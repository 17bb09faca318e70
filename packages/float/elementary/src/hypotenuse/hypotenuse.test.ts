import { it } from 'vitest';
import { format, someOperands } from '../judge.testing.js';
import { checkFunctionOfSeveral, expectCase } from '../several-operands.testing.js';
import { inBothModes } from '../suite.testing.js';
import known from './known-answers.json' with { type: 'json' };

const narrow = () =>
  inBothModes(format(4, 3)).map((options) => [
    options,
    someOperands('hypot3', options.format, 3000),
  ]);

checkFunctionOfSeveral('hypot3', known.hypot3, narrow, { knowsExact: false });

it.each([
  'hypot3 nan -inf 1 = inf',
  'hypot3 0x7F800001 inf 1 = inf invalid',
  'hypot3 1 nan 0 = nan',
  'hypot3 -0 -0 -0 = 0',
  'hypot3 0 -3.4028235e38 0 = 3.4028235e38',
  'hypot3 3e38 3e38 0 = inf overflow inexact',
  'hypot3 0x7E000000 0x7E800000 0x7E800000 = 0x7EC00000 inexact',
  'hypot3 0x2 0x3 0x6 = 0x7 underflow inexact',
])('gives %s', expectCase);
