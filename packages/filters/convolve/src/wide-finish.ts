import { range } from '@ip/common';
import type { Rounding } from '@ip/fixed-point';
import { f64, i32, i64, select, when } from '@ip/wasm';
import type { I32, I64, Local, Statement } from '@ip/wasm';
import { bigResultBytes, resultBytesOf, type Finish } from './finish.js';
import type { Output } from './options.js';
import { outputLimits } from './range.js';
import type { Scheme } from './scheme.js';

/** A 128-bit two's complement variable. */
interface Wide {
  readonly low: Local<'i64'>;
  readonly high: Local<'i64'>;
}

/** Works in 128-bit integers, a sum at a time, so it suits any width and mode. */
export function wideFinish({ limbs, limbBits }: Scheme, output: Output): Finish {
  return {
    lanes: 1,
    step(source, target, local, limbStride) {
      const sum = { low: local('i64'), high: local('i64') };
      const part = local('i64');
      const addLimbs = range(limbs).map((limb) => [
        part.set(i64.truncF64S(f64.load(source, limb * limbStride))),
        limb === 0
          ? [sum.low.set(part), sum.high.set(signOf(part))]
          : add(
              sum,
              i64.shl(part, i64.const(limb * limbBits)),
              i64.shrS(part, i64.const(64 - limb * limbBits)),
            ),
      ]);
      const rounded = output.dropBits === 0 ? [] : round(sum, part, output);
      return [addLimbs, rounded, store(target, sum, output)];
    },
  };
}

const signOf = (word: I64): I64 => i64.shrS(word, i64.const(63));

/** The addend must not depend on `sum`. */
function add(sum: Wide, low: I64, high: I64): Statement {
  const carry = i64.extendI32U(i64.ltU(sum.low, low));
  return [
    sum.low.set(i64.add(sum.low, low)),
    sum.high.set(i64.add(i64.add(sum.high, high), carry)),
  ];
}

/** The low word of `sum >> bits`, for 1 to 127 bits. */
function shiftedWord({ low, high }: Wide, bits: number): I64 {
  if (bits >= 64) return i64.shrS(high, i64.const(bits - 64));
  return i64.or(i64.shrU(low, i64.const(bits)), i64.shl(high, i64.const(64 - bits)));
}

/** Adds whatever makes flooring round as asked, then floors. */
function round(sum: Wide, upMask: Local<'i64'>, { dropBits, rounding }: Output): Statement {
  const negative = signOf(sum.high);
  const odd = signOf(i64.shl(shiftedWord(sum, dropBits), i64.const(63)));
  const [never, always] = [i64.const(0), i64.const(-1)];
  const prefersUp: Record<Rounding, I64> = {
    floor: never,
    ceil: always,
    towardZero: negative,
    awayFromZero: i64.xor(negative, always),
    halfUp: always,
    halfDown: never,
    halfTowardZero: negative,
    halfAwayFromZero: i64.xor(negative, always),
    halfEven: odd,
    halfOdd: i64.xor(odd, always),
  };
  const half = 1n << BigInt(dropBits - 1);
  const [down, up] = rounding.startsWith('half') ? [half - 1n, half] : [0n, 2n * half - 1n];
  const bias = (shift: bigint): I64 =>
    i64.xor(i64.const(down >> shift), i64.and(upMask, i64.const((down ^ up) >> shift)));
  return [
    upMask.set(prefersUp[rounding]),
    add(sum, bias(0n), bias(64n)),
    sum.low.set(shiftedWord(sum, dropBits)),
    sum.high.set(i64.shrS(sum.high, i64.const(Math.min(dropBits, 63)))),
  ];
}

function store(target: I32, sum: Wide, output: Output): Statement {
  const bytes = resultBytesOf(output);
  if (bytes === bigResultBytes) return [i64.store(target, sum.low), i64.store(target, sum.high, 8)];
  const fitted = output.overflow === 'wrap' ? wrap(sum, output) : saturate(sum, output);
  if (bytes === 8) return [fitted, f64.store(target, f64.convertI64S(sum.low))];
  return [fitted, (bytes === 4 ? i64.store32 : i64.store16)(target, sum.low)];
}

function wrap({ low }: Wide, { format }: Output): Statement {
  const spare = i64.const(64 - format.width);
  return low.set((format.signed ? i64.shrS : i64.shrU)(i64.shl(low, spare), spare));
}

function saturate({ low, high }: Wide, output: Output): Statement {
  const limits = outputLimits(output);
  const [min, max] = [i64.const(limits.min), i64.const(limits.max)];
  const outside = i32.or(i64.ne(high, signOf(low)), i32.or(i64.ltS(low, min), i64.gtS(low, max)));
  return when(outside, low.set(select(i64.ltS(high, i64.const(0)), min, max)));
}
