import { f32, f64 } from '@ip/float';
import { expect, it } from 'vitest';
import { format, someOperands } from '../judge.testing.js';
import { checkFunctionOfSeveral, expectCase } from '../several-operands.testing.js';
import { inBothModes } from '../suite.testing.js';
import known from './known-answers.json' with { type: 'json' };
import { hypotenusePlan } from './plan.js';

const narrow = () =>
  inBothModes(format(4, 3)).map((options) => [
    options,
    someOperands('hypot3', options.format, 3000),
  ]);

checkFunctionOfSeveral('hypot3', known.hypot3, narrow, { knowsExact: false });

// Results seldom show a root that is a bit short, as all errors must peak together.
it.each([f32, f64])('leaves room for its cuts beside the error of its root, in %j', (wide) => {
  const { root, fractionWidth } = hypotenusePlan({ format: wide, subnormals: 'ieee' });
  const cuts = (Math.SQRT2 + 2) * 2 ** -fractionWidth;
  expect(root.excess.error + cuts).toBeLessThan(2 ** -(wide.mantissaWidth + 2));
});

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
