// Faults on a wire, as hardware, so that they cost no call out of the simulator.
import type { Harness } from '@ip/bench';
import { ceilDiv, range, type Random } from '@ip/common';
import { concat, mux, pack, uint, type Bool, type Builder, type UInt } from '@ip/hdl';

/** A group of bits has at most one error a clock, so it is kept small enough that two are rare. */
const errorsInGroup = 0.02;

/** A mask of the bits to flip, and for each group of them whether it has one. */
export function bitErrors(
  h: Harness,
  name: string,
  width: number,
  rate: number,
): { flips: UInt; hits: Bool[] } {
  const size = Math.max(1, Math.min(width, Math.floor(errorsInGroup / rate)));
  const groups = range(ceilDiv(width, size)).map((group) => {
    const bits = Math.min(size, width - group * size);
    const hit = h.noise(`${name}_when${group}`).lt(Math.round(bits * rate * 2 ** 32));
    const place = h.noise(`${name}_where${group}`).truncate(16).mul(bits).shr(16);
    return { hit, flips: mux(hit, uint(bits).of(1).shiftLeft(place), 0) };
  });
  return { flips: pack(groups.map(({ flips }) => flips)), hits: groups.map(({ hit }) => hit) };
}

export type DeadWire = 'noise' | 'low' | 'high';

/** What a receiver sees with no cable. */
export function deadBits(h: Harness, name: string, width: number, dead: DeadWire): UInt {
  const { zero } = uint(width);
  if (dead !== 'noise') return dead === 'low' ? zero : zero.not();
  const words = range(ceilDiv(width, 32)).map((word) => h.noise(`${name}_dead${word}`));
  return pack(words).truncate(width);
}

/** A delay for each lane, of which one is 0 and another is `skew`. */
export function laneDelays(lanes: number, skew: number, random: Random): number[] {
  const earliest = random.int(0, lanes - 1);
  const latest = (earliest + random.int(1, Math.max(1, lanes - 1))) % lanes;
  return range(lanes).map((lane) => {
    if (lane === latest) return skew;
    return lane === earliest ? 0 : random.int(0, skew);
  });
}

/** A lane that carries several bits a clock, `delay` bit times later. */
export function delayBits(
  m: Builder,
  name: string,
  lane: UInt,
  { delay, firstBit }: { delay: number; firstBit: 'low' | 'high' },
): UInt {
  if (delay === 0) return lane;
  const earlier = m.reg(name, uint(delay), { reset: 0 });
  if (firstBit === 'high') {
    const all = concat(earlier, lane);
    earlier.next(all.truncate(delay));
    return all.shr(delay);
  }
  const all = concat(lane, earlier);
  earlier.next(all.shr(lane.width));
  return all.truncate(lane.width);
}
