import { range } from '@ip/common';
import { brIf, f64x2, i16x8, i32, i32x4, i64x2, loop, v128, whileLoop } from '@ip/wasm';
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
 * In the table a group is its length in bytes, then an offset and packed taps for each term.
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
    table: (taps, _limb, offsetOf) =>
      grouped(termsOf(taps, capacity), capacity).flatMap((group) => [
        headerBytes + group.length * termBytes,
        ...group.flatMap(({ age, packedTaps }) => [offsetOf(age), packedTaps]),
      ]),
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
  return terms.length > 0 ? terms : [{ age: 0, packedTaps: 0, weight: 0 }];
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
  // Equal lengths in a row make the inner loop's branch predictable.
  return groups.sort((a, b) => a.length - b.length);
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
  const [groupEnd, source, taps] = [local('i32'), local('i32'), local('v128')];
  const vectors = range(tileLanes / 4).map((index) => ({
    index,
    group: local('v128'),
    // The sum of the groups modulo 2^32, and the sum of their upper halves.
    low: local('v128'),
    high: local('v128'),
  }));
  const products = (index: number): V128 => i32x4.dotI16x8S(v128.load(source, 16 * index), taps);
  const readTerm = (skip: number): Statement => [
    source.set(i32.add(planes, i32.load(entry, skip))),
    taps.set(v128.load32Splat(entry, skip + 4)),
    advance(entry, skip + termBytes),
  ];
  const sixteen = i32.const(16);

  return [
    vectors.map(({ low, high }) => [low.set(i32x4.const(0)), high.set(i32x4.const(0))]),
    loop((nextGroup) => [
      groupEnd.set(i32.add(entry, i32.load(entry))),
      readTerm(headerBytes),
      vectors.map(({ group, index }) => group.set(products(index))),
      whileLoop(i32.ltU(entry, groupEnd), [
        readTerm(0),
        vectors.map(({ group, index }) => group.set(i32x4.add(group, products(index)))),
      ]),
      vectors.map(({ group, low, high }) => [
        low.set(i32x4.add(low, group)),
        high.set(i32x4.add(high, i32x4.shrS(group, sixteen))),
      ]),
      brIf(nextGroup, i32.ltU(entry, end)),
    ]),
    vectors.map(({ low, high, index }) => [
      // What is left is the sum of the lower halves, which 2^14 groups cannot overflow.
      low.set(i32x4.sub(low, i32x4.shl(high, sixteen))),
      storeAsDoubles(target, 32 * index, high, low),
    ]),
  ];
}

function storeAsDoubles(target: I32, offset: number, high: V128, low: V128): Statement {
  const upperLanes = (vector: V128): V128 => i64x2.shuffle(vector, vector, [1, 1]);
  const joined = (upper: V128, lower: V128): V128 =>
    f64x2.add(
      f64x2.mul(f64x2.convertLowI32x4S(upper), f64x2.const(2 ** 16)),
      f64x2.convertLowI32x4S(lower),
    );
  return [
    v128.store(target, joined(high, low), offset),
    v128.store(target, joined(upperLanes(high), upperLanes(low)), offset + 16),
  ];
}
