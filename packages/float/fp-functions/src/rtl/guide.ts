import { classify, quietNanOf, withSign, type OperandOptions } from '@ip/float';
import { concat, mux, type Builder, type UInt } from '@ip/hdl';
import type { GuidedName } from '../functions.js';
import type { Inputs } from './operations.js';

type Rule = (m: Builder, options: OperandOptions, inputs: Inputs, ieee: UInt) => UInt;

const sizeOf = (bits: UInt): UInt => bits.truncate(bits.width - 1);

/** The result by the vendor's guide, from the one by IEEE 754. */
export const guideSignals: Readonly<Record<GuidedName, Rule>> = {
  multiply: (_m, _options, { a, b }, q) => concat(a!.msb.xor(b!.msb), sizeOf(q)),
  sqrt(m, options, { a }, q) {
    const { sign, isNan, isZero } = classify(m, options, a!);
    const size = sizeOf(q);
    return concat(sign, mux(isNan.or(sign.and(isZero.not())), size.type.max, size));
  },
  invSqrt(m, options, { a }, q) {
    const { sign, isInfinite } = classify(m, options, a!);
    return concat(sign, mux(isInfinite, 0, sizeOf(q)));
  },
  log: (_m, { format }, { a }, q) => mux(a!.msb, withSign(format, true, quietNanOf(format)), q),
  floatToFixed: (m, options, { a }, q) => mux(classify(m, options, a!).isNan, 0, q),
};
