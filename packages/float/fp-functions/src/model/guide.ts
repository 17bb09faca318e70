import { classOf, isNegative, quietNanOf, signBit, withSign, type FloatFormat } from '@ip/float';
import type { GuidedName } from '../functions.js';
import type { Values } from './operations.js';

type Rule = (format: FloatFormat, operands: Values, ieee: bigint) => bigint;

/** The result by the vendor's guide, from the one by IEEE 754. The flags stay as they are. */
export const guideResults: Readonly<Record<GuidedName, Rule>> = {
  multiply: (format, { a, b }, q) => withSign(format, isNegative(format, a! ^ b!), q),
  sqrt: (format, { a }, q) => (classOf(format, q) === 'nan' ? a! | (signBit(format) - 1n) : q),
  invSqrt: (format, { a }, q) =>
    withSign(format, isNegative(format, a!), classOf(format, a!) === 'infinite' ? 0n : q),
  log: (format, { a }, q) =>
    isNegative(format, a!) ? withSign(format, true, quietNanOf(format)) : q,
  floatToFixed: (format, { a }, q) => (classOf(format, a!) === 'nan' ? 0n : q),
};
