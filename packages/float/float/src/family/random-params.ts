import type { Random } from '@ip/common';
import { roundingModes, type FloatFormat } from '../format.js';
import type { ArithmeticParams } from './params.js';

/** Mostly narrow, to simulate quickly. A wide exponent costs little, so some have one. */
export function randomFormat(random: Random): FloatFormat {
  return { exponentWidth: random.int(3, random.pick([6, 31])), mantissaWidth: random.int(2, 12) };
}

/** The parameters that every operator has. */
export function randomOperatorParams<Name extends string>(
  random: Random,
  statusPorts: readonly Name[],
): FloatFormat & {
  latency: number;
  clockEnable: boolean;
  asyncClear: boolean;
  statusPorts: Name[];
} {
  return {
    ...randomFormat(random),
    latency: random.int(0, random.pick([2, 12])),
    clockEnable: random.chance(0.6),
    asyncClear: random.chance(0.6),
    statusPorts: statusPorts.filter(() => random.chance(0.8)),
  };
}

export function randomArithmeticParams<Name extends string>(
  random: Random,
  statusPorts: readonly Name[],
): ArithmeticParams & { statusPorts: Name[] } {
  return {
    ...randomOperatorParams(random, statusPorts),
    subnormals: random.pick(['flush', 'ieee']),
    rounding: random.pick([...roundingModes, 'dynamic', 'dynamic', 'faithful']),
    specialCases: random.pick(['guide', 'ieee']),
    flags: random.chance(0.7),
  };
}
