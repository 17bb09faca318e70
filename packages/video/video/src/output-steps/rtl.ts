import { bitsFor } from '@ip/common';
import { shiftRoundSignal } from '@ip/fixed-point';
import { mux, uint, type Builder, type SInt, type UInt } from '@ip/hdl';
import { isAtMost } from '../rtl/decoder.js';
import type { OutputSteps, SampleType } from './params.js';

/** A sample as a signed number, in no more bits than its guard band needs. */
export function sampleSignal({ signed, min, max }: SampleType, sample: UInt): SInt {
  const width = Math.max(...[min, max].map((end) => bitsFor(BigInt(end), signed)), 1);
  return signed ? sample.truncate(width).asSigned() : sample.truncate(width).toSigned();
}

/** What to add to a sum beforehand, where that is free, so that rounding half up costs nothing. */
export function foldedRounding(steps: OutputSteps): { bias: bigint; steps: OutputSteps } {
  if (steps.rounding !== 'halfUp' || steps.dropBits <= 0) return { bias: 0n, steps };
  return { bias: 1n << BigInt(steps.dropBits - 1), steps: { ...steps, rounding: 'truncate' } };
}

function clamped(m: Builder, value: SInt, { bits, signed, min, max }: SampleType): UInt {
  const wide = value.extend(Math.max(value.width, bits + 1));
  const low = wide.truncate(bits).asUnsigned();
  const above = wide.shr(signed ? bits - 1 : bits);
  const overflows = above.ne(0).and(!signed || above.ne(-1));
  // In offset binary, one comparison serves both kinds.
  const offset = signed ? 2 ** (bits - 1) : 0;
  const ordered = low.xor(offset);
  const isLow = min + offset > 0 && isAtMost(ordered, min + offset - 1);
  const { isBelow, isAbove } = m.named({
    isBelow: mux(overflows, wide.msb, isLow),
    isAbove: mux(overflows, wide.msb.not(), isAtMost(ordered, max + offset).not()),
  });
  const pattern = (end: number): UInt => uint(bits).of(uint(bits).wrap(BigInt(end)));
  return mux(isBelow, pattern(min), mux(isAbove, pattern(max), low));
}

/** The output sample for an exact sum. It has no registers, so it can go inside a `pipeline`. */
export function outputSignal(m: Builder, name: string, steps: OutputSteps, sum: SInt): UInt {
  const { dropBits, rounding, isAbsolute, output } = steps;
  const scope = m.scope(name);
  const padded = sum.extend(Math.max(sum.width, dropBits + 1));
  const rounded = scope.name(
    'rounded',
    dropBits <= 0
      ? sum.shl(-dropBits)
      : shiftRoundSignal(padded, dropBits, rounding === 'truncate' ? 'floor' : rounding),
  );
  return m.name(name, clamped(scope, isAbsolute ? rounded.abs().toSigned() : rounded, output));
}
