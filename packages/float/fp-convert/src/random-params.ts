import type { Random } from '@ip/common';
import { randomArithmeticParams, randomFormat } from '@ip/float';
import { operations, statusPorts, type ConvertParams } from './params.js';

function randomOutput(random: Random): Partial<ConvertParams> {
  if (random.chance(0.3)) return { outputE4m3: true, saturate: random.chance(0.5) };
  const { exponentWidth, mantissaWidth } = randomFormat(random);
  return { outputExponentWidth: exponentWidth, outputMantissaWidth: mantissaWidth };
}

export function randomParams(random: Random): Partial<ConvertParams> {
  const operation = random.pick(operations);
  const shared = {
    ...randomArithmeticParams(random, statusPorts),
    ...(random.chance(0.15) && { e4m3: true, exponentWidth: 4, mantissaWidth: 3 }),
    ...(!operation.startsWith('float') && { statusPorts: undefined }),
    operation,
  };
  if (operation === 'floatToFloat') return { ...shared, ...randomOutput(random) };
  const reach = random.pick([16, 128]);
  return {
    ...shared,
    fixedWidth: random.int(4, reach),
    fractionWidth: /fixed/i.test(operation) ? random.int(-reach / 4, reach) : undefined,
    signed: random.chance(0.6),
  };
}
