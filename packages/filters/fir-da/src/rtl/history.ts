import { simpleRam } from '@ip/blocks';
import { ceilDiv, range } from '@ip/common';
import { bool, concat, mux, pack, uint, type Builder, type UInt, type Wire } from '@ip/hdl';
import { cycleCounter, stateReg } from './control.js';
import type { Plan } from './plan.js';
import type { SerialWords } from './serialiser.js';

const leastRamDepth = 8;
const ramWidth = 32;

/** A stretch of delay line between two places that are read. */
interface Segment {
  readonly name: string;
  readonly from: UInt;
  readonly to: Wire<UInt>;
}

function inRegisters(m: Builder, segment: Segment, depth: number, words: SerialWords): void {
  const { name, from, to } = segment;
  const line = stateReg(m, `${name}Line`, uint(depth * from.width), 0);
  m.when(words.isMoving, () => line.next(concat(from, line.shr(from.width))));
  to.set(line.truncate(from));
}

/** Segments of one depth, side by side in a ring. A word is read a clock before it is replaced. */
function inRam(m: Builder, segments: readonly Segment[], depth: number, words: SerialWords): void {
  const { isMoving, willMove } = words;
  const reading = cycleCounter(m, 'readAddress', depth, willMove).value;
  const writing = m.delay('writeAddress', reading, { initial: 0 });

  // A reload has no time to wipe the RAM, so its words count as zero until they are replaced.
  const isCleared = m.domain.hasReset;
  const isFresh = isCleared ? stateReg(m, 'isFresh', bool, false) : undefined;
  m.when(isMoving.and(writing.eq(depth - 1)), () => isFresh?.next(true));

  const lanes = segments[0]!.from.width;
  const perRam = Math.max(1, Math.floor(ramWidth / lanes));
  for (const index of range(ceilDiv(segments.length, perRam))) {
    const group = segments.slice(index * perRam, (index + 1) * perRam);
    const stored = simpleRam(m, `ram${index}`, {
      depth,
      write: { address: writing, data: pack(group.map(({ from }) => from)), enable: isMoving },
      read: { address: reading },
      initial: isCleared ? undefined : [],
    });
    const word = isFresh === undefined ? stored : mux(isFresh, stored, 0);
    group.forEach(({ to }, place) => to.set(word.slice((place + 1) * lanes - 1, place * lanes)));
  }
}

/**
 * The digits of older samples, in step with those of the newest, by age. A decimator has a line
 * for each sample of its block. Channels and packed zeros only make the lines longer.
 */
export function history(
  m: Builder,
  { config, lanes }: Plan,
  words: SerialWords,
  ages: readonly number[],
): ReadonlyMap<number, UInt> {
  const { clocksPerSample, channels, zeroPacking, decimation, delayRamThreshold } = config;
  const digits = new Map(words.digits.entries());
  const lineEnds = range(decimation);
  const byDepth = new Map<number, Segment[]>();

  for (const age of ages.toSorted((a, b) => a - b)) {
    if (digits.has(age)) continue;
    const newer = lineEnds[age % decimation]!;
    const depth = ((age - newer) / decimation) * clocksPerSample * channels * zeroPacking;
    const name = `age${age}`;
    const segment = { name, from: digits.get(newer)!, to: m.wire(name, uint(lanes)) };
    if (!byDepth.has(depth)) byDepth.set(depth, []);
    byDepth.get(depth)!.push(segment);
    digits.set(age, segment.to);
    lineEnds[age % decimation] = age;
  }

  for (const [depth, segments] of byDepth) {
    if (depth >= leastRamDepth && depth * lanes * segments.length > delayRamThreshold) {
      inRam(m.scope(`delay${depth}`), segments, depth, words);
    } else {
      for (const segment of segments) inRegisters(m, segment, depth, words);
    }
  }
  return digits;
}
