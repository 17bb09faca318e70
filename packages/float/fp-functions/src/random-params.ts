import type { Random } from '@ip/common';
import { mostCircularExponentWidth } from '@ip/elementary';
import { randomFormat, roundingModes } from '@ip/float';
import { functionNames, functions, hasGuideCases, isComparison } from './functions.js';
import { isRunningSum, isTrigonometric, type FunctionName } from './functions.js';
import type { FunctionParams } from './params.js';

type Some = Partial<FunctionParams>;

function randomGoal(random: Random): Some {
  return random.pick<Some>([
    {},
    { targetFrequency: random.int(1, 40) },
    { latency: random.int(0, 2) },
    { latency: random.int(0, 12) },
    { latency: random.int(4, 12), targetFrequency: random.int(1, 20) },
  ]);
}

/** The parameters that only some functions have. */
function randomOptions(name: FunctionName, random: Random): Some {
  const coin = random.chance(0.5);
  if (isTrigonometric(name)) {
    return { scaleByPi: coin, exponentWidth: random.int(3, mostCircularExponentWidth) };
  }
  // With no `valid` a running sum cannot go on a bus.
  if (isRunningSum(name)) return { termValid: true };
  if (isComparison(name)) return { flags: true, signaling: coin };
  if (name === 'addSub') {
    return coin ? { select: true, selectPort: random.pick(['opSel', 's']) } : {};
  }
  if (name === 'scalarProduct') return { dimension: random.int(1, 7) };
  if (name === 'ldexp') return { scaleWidth: random.int(2, 32) };
  if (name === 'floatToFloat') {
    const { exponentWidth, mantissaWidth } = randomFormat(random);
    return { outputExponentWidth: exponentWidth, outputMantissaWidth: mantissaWidth };
  }
  if (name !== 'fixedToFloat' && name !== 'floatToFixed') return {};
  return { fixedWidth: random.int(4, 40), fractionWidth: random.int(-8, 48), signed: coin };
}

export function randomParams(random: Random, name = random.pick(functionNames)): Some {
  const rounds = functions[name].accuracy === 'rounded';
  return {
    function: name,
    ...randomFormat(random),
    ...randomGoal(random),
    clockEnable: random.chance(0.6),
    ...(name !== 'abs' && {
      subnormals: random.pick(['flush', 'ieee']),
      flags: random.chance(0.7),
    }),
    ...(rounds && { rounding: random.pick([...roundingModes, 'dynamic', 'dynamic', 'faithful']) }),
    ...(hasGuideCases(name) && { specialCases: random.pick(['guide', 'ieee']) }),
    ...randomOptions(name, random),
  };
}
