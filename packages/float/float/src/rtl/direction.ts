import { bool, type Bool, type Builder } from '@ip/hdl';
import { roundingModes, type RoundingMode } from '../format.js';
import type { CircuitRounding } from './options.js';

/** What a rounding mode does to the magnitude of a number of known sign. */
export interface Direction {
  readonly toNearest: Bool;
  readonly tiesAway: Bool;
  readonly awayFromZero: Bool;
  readonly overflowsToInfinity: Bool;
}

/** The bits around the place where a magnitude is cut. */
export interface Cut {
  /** The last bit kept. */
  readonly last: Bool;
  /** The first bit lost. */
  readonly guard: Bool;
  /** Any later bit is 1. */
  readonly sticky: Bool;
}

export function isMode(
  rounding: CircuitRounding,
  mode: Exclude<RoundingMode, 'nearestEven'>,
): Bool {
  if (typeof rounding === 'string') return bool.of(rounding === mode);
  return rounding.eq(roundingModes.indexOf(mode));
}

export function directionOf(m: Builder, rounding: CircuitRounding, sign: Bool): Direction {
  const [down, up] = [isMode(rounding, 'down'), isMode(rounding, 'up')];
  const isFaithful = rounding === 'faithful';
  const { toNearest, tiesAway, awayFromZero } = m.named({
    toNearest: isMode(rounding, 'towardZero').or(down).or(up).or(isFaithful).not(),
    tiesAway: isMode(rounding, 'nearestAway'),
    awayFromZero: down.and(sign).or(up.and(sign.not())),
  });
  const overflowsToInfinity = toNearest.or(awayFromZero).or(isFaithful);
  return { toNearest, tiesAway, awayFromZero, overflowsToInfinity };
}

/** Whether the magnitude that is kept must grow by one. */
export function roundsUp(direction: Direction, { last, guard, sticky }: Cut): Bool {
  const isNearerAbove = guard.and(direction.tiesAway.or(last).or(sticky));
  return direction.toNearest.and(isNearerAbove).or(direction.awayFromZero.and(guard.or(sticky)));
}
