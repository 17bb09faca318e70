import { mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { OperandOptions } from './options.js';
import { classify } from './unpack.js';

export interface CompareOptions extends OperandOptions {
  /** Any NaN is invalid, not only a signalling one. */
  readonly signaling: boolean;
}

/** Exactly one of the first four is high. */
export interface CompareResult {
  readonly less: Bool;
  readonly equal: Bool;
  readonly greater: Bool;
  readonly unordered: Bool;
  readonly invalid: Bool;
}

export function compareCircuit(
  m: Builder,
  options: CompareOptions,
  aBits: UInt,
  bBits: UInt,
): CompareResult {
  const a = classify(m.scope('a'), options, aBits);
  const b = classify(m.scope('b'), options, bBits);
  const size = (bits: UInt): UInt => bits.truncate(bits.width - 1);
  const { unordered, isSame, isSmaller } = m.named({
    unordered: a.isNan.or(b.isNan),
    isSame: aBits.eq(bBits).or(a.isZero.and(b.isZero)),
    isSmaller: size(aBits).lt(size(bBits)),
  });
  const { differ, isBelow } = m.named({
    differ: unordered.or(isSame).not(),
    isBelow: mux(a.sign.xor(b.sign), a.sign, isSmaller.xor(a.sign)),
  });
  return {
    unordered,
    ...m.named({
      less: differ.and(isBelow),
      equal: isSame.and(unordered.not()),
      greater: differ.and(isBelow.not()),
      invalid: options.signaling ? unordered : a.isSignaling.or(b.isSignaling),
    }),
  };
}
