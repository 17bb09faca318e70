// The SIMD code for one row. Each function gives 8 samples a turn, and may write past the end.
import { range } from '@ip/common';
import { i16x8, i32, i32x4, i8x16, ModuleBuilder, v128, whileLoop } from '@ip/wasm';
import type { I32, Local, NewLocal, Statement, V128 } from '@ip/wasm';

export const lanes = 8;
/** Horizontal taps are padded with zeros to whole groups. */
export const groupTaps = 4;

export interface KernelShape {
  readonly sampleBytes: 1 | 2;
  readonly bits: number;
  readonly intermediateBits: number;
  /** Samples and weights all fit 16 signed bits, so two products take one instruction. */
  readonly isNarrow: boolean;
  /** An even number. */
  readonly verticalTaps: number;
  readonly groups: number;
  /** Where Cb and Cr alternate: the bytes from the filtered row of Cb to that of Cr. Otherwise 0. */
  readonly crOffset: number;
  readonly shifts: { readonly vertical: number; readonly horizontal: number };
}

export interface Kernels {
  /** `plan` has the address of each tap's row, and then the weights. */
  down: (plan: number, row: number, width: number) => void;
  across: (plan: number, target: number, end: number) => void;
}

const sumOf = (terms: readonly V128[]): V128 => terms.reduce((sum, term) => i32x4.add(sum, term));
const plus = (address: I32, bytes: number): I32 => i32.add(address, i32.const(bytes));

function rounded(sum: V128, shift: number): V128 {
  if (shift <= 0) return shift === 0 ? sum : i32x4.shl(sum, i32.const(-shift));
  return i32x4.shrS(i32x4.add(sum, i32x4.const(2 ** (shift - 1))), i32.const(shift));
}

const clampedWords = (low: V128, high: V128, bits: number): V128 =>
  i16x8.minU(i16x8.narrowU(low, high), i16x8.const(2 ** bits - 1));

/** Stores 8 samples of 16 bits, parted into Cb and Cr if there is an offset between those. */
function storeWords(row: I32, words: Local<'v128'>, crOffset: number): Statement {
  if (crOffset === 0) return v128.store(row, words);
  return [
    words.set(i16x8.shuffle(words, words, [0, 2, 4, 6, 1, 3, 5, 7])),
    v128.store(row, words),
    v128.store(row, i32x4.shuffle(words, words, [2, 3, 2, 3]), crOffset),
  ];
}

/** The same for samples of 32 bits. */
function storeLongs(row: I32, [a, b]: readonly [V128, V128], crOffset: number): Statement {
  if (crOffset === 0) return [v128.store(row, a), v128.store(row, b, 16)];
  return [
    v128.store(row, i32x4.shuffle(a, b, [0, 2, 4, 6])),
    v128.store(row, i32x4.shuffle(a, b, [1, 3, 5, 7]), crOffset),
  ];
}

function defineDown(module: ModuleBuilder, shape: KernelShape): void {
  const { sampleBytes, verticalTaps: taps, isNarrow, intermediateBits, shifts, crOffset } = shape;
  module.func({ export: 'down', params: ['i32', 'i32', 'i32'] }, ([plan, row, width], local) => {
    const [at, a, b, low, high] = [
      local('i32'),
      local('v128'),
      local('v128'),
      local('v128'),
      local('v128'),
    ];
    const rows = range(taps).map(() => local('i32'));
    const weights = range(isNarrow ? taps / 2 : taps).map(() => local('v128'));
    const words = (tap: number): V128 =>
      (sampleBytes === 1 ? v128.load8x8U : v128.load)(i32.add(rows[tap]!, at));
    const terms = weights.map((weight, index) => {
      const [lowTerm, highTerm] = isNarrow
        ? [
            i32x4.dotI16x8S(i16x8.shuffle(a, b, [0, 8, 1, 9, 2, 10, 3, 11]), weight),
            i32x4.dotI16x8S(i16x8.shuffle(a, b, [4, 12, 5, 13, 6, 14, 7, 15]), weight),
          ]
        : [i32x4.mul(i32x4.extendLowU(a), weight), i32x4.mul(i32x4.extendHighU(a), weight)];
      return [
        isNarrow ? [a.set(words(2 * index)), b.set(words(2 * index + 1))] : a.set(words(index)),
        low.set(index === 0 ? lowTerm : i32x4.add(low, lowTerm)),
        high.set(index === 0 ? highTerm : i32x4.add(high, highTerm)),
      ];
    });

    const [first, second] = [rounded(low, shifts.vertical), rounded(high, shifts.vertical)];
    const most = i32x4.const(2 ** intermediateBits - 1);
    const clamped = (sums: V128): V128 => i32x4.minS(i32x4.maxS(sums, i32x4.const(0)), most);
    const stores = isNarrow
      ? [a.set(clampedWords(first, second, intermediateBits)), storeWords(row, a, crOffset)]
      : [a.set(clamped(first)), b.set(clamped(second)), storeLongs(row, [a, b], crOffset)];
    return [
      rows.map((address, tap) => address.set(i32.load(plan, 4 * tap))),
      weights.map((weight, index) => weight.set(v128.load32Splat(plan, 4 * (taps + index)))),
      width.set(i32.mul(width, i32.const(sampleBytes))),
      whileLoop(i32.ltU(at, width), [
        terms,
        stores,
        row.set(plus(row, (isNarrow ? 16 : 32) / (crOffset === 0 ? 1 : 2))),
        at.set(plus(at, lanes * sampleBytes)),
      ]),
    ];
  });
}

/** A horizontal plan has this for each 4 outputs: the addresses of their first taps, and then their weights. */
export const quadHeadBytes = 16;

export function quadBytes({ groups, isNarrow }: KernelShape): number {
  return quadHeadBytes + 4 * groups * groupTaps * (isNarrow ? 2 : 4);
}

/** Whether a vector holds 4 taps of two outputs. Otherwise it is full of the taps of one. */
export const sharesVectors = ({ isNarrow, groups }: KernelShape): boolean =>
  isNarrow && groups % 2 === 1;

/** Sets `sums` to those of the 4 outputs whose plan is at `offset`, in the row at `rowOffset`. */
type QuadCode = (sums: Local<'v128'>, offset: number, rowOffset: number) => Statement;

/** The sums of neighbouring lanes: those of `a`, then those of `b`. */
const pairSums = (a: V128, b: V128): V128 =>
  i32x4.add(i32x4.shuffle(a, b, [0, 2, 4, 6]), i32x4.shuffle(a, b, [1, 3, 5, 7]));

/** Each output loads its own taps, and the lanes of its products are then added up. */
function quadCode(shape: KernelShape, plan: I32, local: NewLocal): QuadCode {
  const { isNarrow } = shape;
  const groups = isNarrow && !sharesVectors(shape) ? shape.groups / 2 : shape.groups;
  const multiply = isNarrow ? i32x4.dotI16x8S : i32x4.mul;
  const starts = range(4).map(() => local('i32'));
  const [front, back, a, b] = [local('v128'), local('v128'), local('v128'), local('v128')];
  return (sums, offset, rowOffset) => {
    const overGroups = (vector: number, term: (group: number, weights: V128) => V128): V128 => {
      const first = offset + quadHeadBytes + 16 * vector * groups;
      return sumOf(range(groups).map((group) => term(group, v128.load(plan, first + 16 * group))));
    };
    const twoOutputs = (pair: number): V128 =>
      overGroups(pair, (group, weights) => {
        const taps = (side: number): V128 =>
          v128.load64Zero(starts[2 * pair + side]!, rowOffset + 8 * group);
        return i32x4.dotI16x8S(i32x4.shuffle(taps(0), taps(1), [0, 1, 4, 5]), weights);
      });
    const oneOutput = (output: number): V128 =>
      overGroups(output, (group, weights) =>
        multiply(v128.load(starts[output]!, rowOffset + 16 * group), weights),
      );
    const halves = [front, back].map((half, pair) =>
      sharesVectors(shape)
        ? half.set(twoOutputs(pair))
        : [a.set(oneOutput(2 * pair)), b.set(oneOutput(2 * pair + 1)), half.set(pairSums(a, b))],
    );
    return [
      // Cr comes straight after Cb, and has the same starts.
      rowOffset > 0
        ? []
        : starts.map((start, output) => start.set(i32.load(plan, offset + 4 * output))),
      halves,
      sums.set(pairSums(front, back)),
    ];
  };
}

function defineAcross(module: ModuleBuilder, shape: KernelShape): void {
  const { sampleBytes, bits, shifts, crOffset } = shape;
  module.func({ export: 'across', params: ['i32', 'i32', 'i32'] }, ([plan, target, end], local) => {
    const [low, high] = [local('v128'), local('v128')];
    const quad = quadCode(shape, plan, local);
    const [first, second] = [rounded(low, shifts.horizontal), rounded(high, shifts.horizontal)];
    // Narrowing to bytes clamps by itself.
    const words = bits === 8 ? i16x8.narrowS(first, second) : clampedWords(first, second, bits);
    return whileLoop(i32.ltU(target, end), [
      quad(low, 0, 0),
      crOffset === 0 ? quad(high, quadBytes(shape), 0) : quad(high, 0, crOffset),
      low.set(words),
      crOffset === 0 ? [] : low.set(i16x8.shuffle(low, low, [0, 4, 1, 5, 2, 6, 3, 7])),
      v128.store(target, sampleBytes === 1 ? i8x16.narrowU(low, low) : low),
      plan.set(plus(plan, (crOffset === 0 ? 2 : 1) * quadBytes(shape))),
      target.set(plus(target, lanes * sampleBytes)),
    ]);
  });
}

export function compileKernels(shape: KernelShape): WebAssembly.Module {
  const module = new ModuleBuilder();
  defineDown(module, shape);
  defineAcross(module, shape);
  return module.compile();
}
