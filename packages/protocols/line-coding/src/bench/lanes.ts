// What is hard silicon and copper, as harness hardware.
import type { Harness } from '@ip/bench';
import { gcd, range, Refusal } from '@ip/common';
import { Bool, bool, concat, mux, pack, uint, uintUpTo } from '@ip/hdl';
import type { Builder, UInt } from '@ip/hdl';

export interface LaneOptions {
  /** Bit times, for all lanes or for each: the wire's delay, the word's offset and the skew. */
  readonly delayBits?: number | readonly number[];
  /** A mask of the receiver's lanes whose polarity is swapped. */
  readonly inverted?: number;
  /** For each of the receiver's lanes, the transmitter's that it is wired to. */
  readonly order?: readonly number[];
  readonly bitErrorRate?: number;
  /** For all lanes or for each: there is no signal. */
  readonly isLost?: Bool | readonly Bool[];
  /** What a lane shows then; by default noise. */
  readonly dead?: 'noise' | 'low';
}

export interface SerialLanes {
  readonly bits: UInt[];
  readonly signalDetect: Bool[];
}

function delayed(m: Builder, lane: UInt, delay: number): UInt {
  if (!Number.isInteger(delay) || delay < 0) throw new Refusal(`${delay} bit times are no delay`);
  const { width } = lane;
  const words = Math.floor(delay / width);
  let late = lane;
  if (words > 0) {
    const ring = m.memory('ring', { type: lane.type, depth: words + 1 });
    const place = m.reg('place', uintUpTo(words), { reset: 0 });
    const oldest = mux(place.eq(words), 0, place.addWrap(1));
    const isFilled = m.reg('is_filled', bool, { reset: false });
    place.next(oldest);
    m.when(oldest.eq(words), () => isFilled.next(true));
    ring.write({ address: place, data: lane, enable: true });
    late = mux(isFilled, ring.readAsync({ address: oldest }), 0);
  }
  if (delay % width === 0) return late;
  const earlier = m.reg('earlier', uint(delay % width), { reset: 0 });
  const all = concat(late, earlier);
  earlier.next(all.shr(width));
  return all.truncate(width);
}

/** Lanes whose first bit is lowest, as a receiver gets them. `h` is on the transmitter's clock. */
export function serialLanes(
  h: Harness,
  name: string,
  lanes: readonly UInt[],
  options: LaneOptions = {},
): SerialLanes {
  const { delayBits = 0, inverted = 0, order = range(lanes.length), bitErrorRate = 0 } = options;
  const { isLost = bool.of(false), dead = 'noise' } = options;
  if (!(bitErrorRate >= 0 && bitErrorRate < 1)) {
    throw new Refusal(`the bit error rate is ${bitErrorRate}; it must be from 0 to below 1`);
  }
  const lost = order.map((_, index) => (isLost instanceof Bool ? isLost : isLost[index]!));
  const bits = order.map((from, index) => {
    const [sent, label] = [lanes[from], `${name}${index}`];
    if (sent === undefined) throw new Refusal(`there is no lane ${from} among ${lanes.length}`);
    const dice = (kind: string, count: number): UInt[] =>
      range(count).map((n) => h.noise(`${label}_${kind}${n}`));

    const delay = typeof delayBits === 'number' ? delayBits : delayBits[index]!;
    let lane = delayed(h.m.scope(label), sent, delay);
    if (((inverted >> index) & 1) === 1) lane = lane.not();
    if (bitErrorRate > 0) {
      const bound = Math.round(bitErrorRate * 2 ** 32);
      lane = lane.xor(pack(dice('error', sent.width).map((each) => each.lt(bound))));
    }
    if (lost[index]!.constant === 0n) return lane;
    const noise = dead === 'noise' ? dice('dead', Math.ceil(sent.width / 32)) : [];
    return mux(lost[index]!, pack(noise).resize(sent.width), lane);
  });
  return { bits, signalDetect: lost.map((each) => each.not()) };
}

/** The least whole periods of two clocks that run fast by these parts per million. */
export function offsetPeriods(firstPpm: number, secondPpm: number): [number, number] {
  const [first, second] = [1e6 + secondPpm, 1e6 + firstPpm];
  return [first / gcd(first, second), second / gcd(first, second)];
}

/** The lock output of a PLL, which rises this many clocks after its reset ends. */
export function lockAfter(m: Builder, name: string, isReset: Bool, clocks: number): Bool {
  const waited = m.reg(`${name}_waited`, uintUpTo(clocks), { reset: 0 });
  m.when(waited.ne(clocks), () => waited.next(waited.addWrap(1)));
  m.when(isReset, () => waited.next(0));
  return m.delay(name, waited.eq(clocks).and(isReset.not()), { reset: false });
}
