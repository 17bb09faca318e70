import { range } from '@ip/common';
import { f64x2, i16x8, i32, i32x4, v128, whileLoop } from '@ip/wasm';
import type { I32, NewLocal, Statement, V128 } from '@ip/wasm';
import type { Settings } from './options.js';
import { peakOf } from './range.js';
import { advance, tileLanes, type Scheme, type TileAddresses } from './scheme.js';

/** Two neighbouring taps, which one dot product applies to a sample and the one before it. */
interface Term {
  readonly age: number;
  readonly packedTaps: number;
  /** The sum of the taps' magnitudes. */
  readonly weight: number;
}

const termBytes = 8;
const headerBytes = 4;

export function fitsDotScheme({ banks, input }: Settings): boolean {
  const isShort = (tap: number): boolean => tap >= -0x8000 && tap <= 0x7fff;
  return input.width <= (input.signed ? 16 : 15) && banks.every((taps) => taps.every(isShort));
}

/**
 * For 16-bit samples and taps: eight products an instruction. Those add up in 32 bits, so terms
 * are put in groups too light to overflow, and only the groups' totals are added in wider form.
 * The table is made of runs: a length in bytes, then an offset and packed taps for each term. A run
 * is a group, except that the first holds all groups of two, which full-scale taps mostly give.
 */
export function dotScheme({ input }: Settings): Scheme {
  const capacity = Math.floor((2 ** 31 - 1) / peakOf(input));
  return {
    Samples: Int16Array,
    elementBytes: 4,
    limbs: 1,
    limbBits: 0,
    elements: (source, rowBytes) =>
      i16x8.shuffle(
        v128.load64Zero(source),
        v128.load64Zero(i32.sub(source, i32.const(rowBytes))),
        [0, 8, 1, 9, 2, 10, 3, 11],
      ),
    table(taps, _limb, offsetOf) {
      const groups = grouped(termsOf(taps, capacity), capacity);
      const run = (terms: Term[]): number[] => [
        headerBytes + terms.length * termBytes,
        ...terms.flatMap(({ age, packedTaps }) => [offsetOf(age), packedTaps]),
      ];
      const couples = groups.filter((group) => group.length === 2);
      const others = groups.filter((group) => group.length !== 2);
      return [couples.flat(), ...others].flatMap(run);
    },
    sumTile,
  };
}

function termsOf(taps: readonly number[], capacity: number): Term[] {
  const terms: Term[] = [];
  for (let age = 0; age < taps.length; age++) {
    const tap = taps[age]!;
    if (tap === 0) continue;
    const next = taps[age + 1] ?? 0;
    // -32768 twice would overflow within a single dot product.
    const partner = Math.abs(tap) + Math.abs(next) <= capacity ? next : 0;
    const weight = Math.abs(tap) + Math.abs(partner);
    terms.push({ age, packedTaps: (tap & 0xffff) | (partner << 16), weight });
    if (partner !== 0) age++;
  }
  return terms;
}

/** Fills each group with the heaviest terms that still fit. */
function grouped(terms: Term[], capacity: number): Term[][] {
  const left = terms.toSorted((a, b) => a.weight - b.weight);
  const groups: Term[][] = [];
  while (left.length > 0) {
    const group: Term[] = [];
    for (let room = capacity; left.length > 0 && left[0]!.weight <= room;) {
      const [term] = left.splice(heaviestWithin(left, room), 1);
      group.push(term!);
      room -= term!.weight;
    }
    groups.push(group);
  }
  return groups;
}

function heaviestWithin(ascending: Term[], room: number): number {
  let [fits, tooHeavy] = [0, ascending.length];
  while (tooHeavy - fits > 1) {
    const middle = (fits + tooHeavy) >> 1;
    if (ascending[middle]!.weight <= room) fits = middle;
    else tooHeavy = middle;
  }
  return fits;
}

function sumTile({ entry, end, planes, target }: TileAddresses, local: NewLocal): Statement {
  const [runEnd, source, taps] = [local('i32'), local('i32'), local('v128')];
  const vectors = range(tileLanes / 4).map((index) => ({
    index,
    group: local('v128'),
    // The sum of the groups modulo 2^32, and the sum of their upper halves.
    low: local('v128'),
    high: local('v128'),
  }));
  const products = (index: number): V128 => i32x4.dotI16x8S(v128.load(source, 16 * index), taps);
  const term = (place: number, opensGroup: boolean): Statement => [
    source.set(i32.add(planes, i32.load(entry, place * termBytes))),
    taps.set(v128.load32Splat(entry, place * termBytes + 4)),
    vectors.map(({ group, index }) =>
      group.set(opensGroup ? products(index) : i32x4.add(group, products(index))),
    ),
  ];
  const roundUp = 0xffff;
  const sixteen = i32.const(16);
  const closeGroup = vectors.map(({ group, low, high }) => [
    low.set(i32x4.add(low, group)),
    high.set(i32x4.add(high, i32x4.shrS(group, sixteen))),
  ]);
  const openRun = [runEnd.set(i32.add(entry, i32.load(entry))), advance(entry, headerBytes)];
  const inRun = i32.ltU(entry, runEnd);

  return [
    vectors.map(({ low, high }) => [low.set(i32x4.const(0)), high.set(i32x4.const(roundUp))]),
    openRun,
    whileLoop(inRun, [term(0, true), term(1, false), closeGroup, advance(entry, 2 * termBytes)]),
    whileLoop(i32.ltU(entry, end), [
      openRun,
      term(0, true),
      advance(entry, termBytes),
      whileLoop(inRun, [term(0, false), advance(entry, termBytes)]),
      closeGroup,
    ]),
    vectors.map(({ low, high, index }) => [
      // `high` is sum >> 16 but for the carries of the lower halves, which are fewer than 2^16.
      // Less the bits that `low` knows, and rounded up, it is exactly the upper word of the sum.
      high.set(i32x4.shrS(i32x4.sub(high, i32x4.shrU(low, sixteen)), sixteen)),
      storeAsDoubles(target, 32 * index, high, low),
    ]),
  ];
}

/** Sets the 64-bit integers into the mantissa of 1.5 * 2^52, and takes that away again. */
function storeAsDoubles(target: I32, offset: number, high: V128, low: V128): Statement {
  const upperWords = i32x4.add(high, i32x4.const(0x4338_0000));
  return [0, 2].map((lane) => {
    const biased = i32x4.shuffle(low, upperWords, [lane, lane + 4, lane + 1, lane + 5]);
    return v128.store(target, f64x2.sub(biased, f64x2.const(1.5 * 2 ** 52)), offset + 8 * lane);
  });
}
