import { clog2 } from '@ip/common';
import { bool, concat, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { anyBit, lowBits, ones } from './bits.js';
import { Bounded } from './bounded.js';

export interface LeadingZeros {
  /** Always less than the width, so it means nothing if `isZero`. */
  readonly count: UInt;
  readonly isZero: Bool;
}

/** Counts in a tree, whose high bits are ready first. */
export function leadingZeros(m: Builder, name: string, value: UInt): LeadingZeros {
  const countIn = (high: number, low: number): LeadingZeros => {
    if (high === low) return { count: uint(0).zero, isZero: value.bit(low).not() };
    const upperWidth = 2 ** (clog2(high - low + 1) - 1);
    const upper = countIn(high, high - upperWidth + 1);
    const lower = countIn(high - upperWidth, low);
    const within = mux(upper.isZero, lower.count.extend(upper.count), upper.count);
    return m.scope(`${name}_${high}_${low}`).named({
      count: concat(upper.isZero, within),
      isZero: upper.isZero.and(lower.isZero),
    });
  };
  return countIn(value.width - 1, 0);
}

/** Shifts left by a stage for each bit of `distance`, the longest first. */
export function shiftLeftInStages(m: Builder, name: string, value: UInt, distance: UInt): UInt {
  let shifted = value;
  for (let stage = distance.width - 1; stage >= 0; stage--) {
    const moved = shifted.shl(2 ** stage).truncate(value.width);
    shifted = m.name(`${name}_by_${2 ** stage}`, mux(distance.bit(stage), moved, shifted));
  }
  return shifted;
}

export interface Normalized {
  readonly value: UInt;
  readonly distance: Bounded;
}

export interface NormalizeOptions {
  /** The longest shift allowed, which leaves leading zeros if it is too short. */
  readonly limit?: UInt;
  /** If the leading 1 is known to be among fewer top bits than all, how many. */
  readonly searchWidth?: number;
}

/** Shifts the leading 1 to the top. Zero stays zero, with any distance in range. */
export function normalize(
  m: Builder,
  name: string,
  value: UInt,
  { limit, searchWidth = value.width }: NormalizeOptions = {},
): Normalized {
  let searched = value.shr(value.width - searchWidth);
  if (limit !== undefined) {
    // A 1 at the limit ends the count there, sooner than comparing afterwards could.
    const places = Array.from({ length: searchWidth }, (_, place) => place);
    const stops = places.map((place) => new Bounded(limit).equals(place));
    searched = m.name(`${name}_stopped`, searched.or(concat(...stops)));
  }
  const { count } = leadingZeros(m, `${name}_zeros`, searched);
  return {
    value: shiftLeftInStages(m, name, value, count),
    distance: new Bounded(count, 0, searchWidth - 1),
  };
}

export interface StickyShift {
  readonly value: UInt;
  /** A 1 was shifted out. */
  readonly sticky: Bool;
}

/** Shifts right by any distance, and keeps the width. */
export function shiftRightSticky(
  m: Builder,
  name: string,
  value: UInt,
  distance: UInt,
): StickyShift {
  // With every stage on, nothing is left, so a longer distance needs no stage of its own.
  const near = lowBits(distance, clog2(value.width + 1));
  const isFar = distance.shr(near.width).any();
  const stages = m.name(`${name}_distance`, mux(isFar, ones(near.width), near));

  let shifted = value;
  let sticky = bool.of(false);
  for (let stage = stages.width - 1; stage >= 0; stage--) {
    const [step, isOn] = [2 ** stage, stages.bit(stage)];
    const scope = m.scope(`${name}_by_${step}`);
    sticky = scope.name('sticky', sticky.or(isOn.and(anyBit(lowBits(shifted, step)))));
    shifted = scope.name('value', mux(isOn, shifted.shr(step).extend(value.width), shifted));
  }
  return { value: shifted, sticky };
}
