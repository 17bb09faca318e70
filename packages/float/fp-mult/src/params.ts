import { choice, type ParamsOf } from '@ip/core';
import { arithmeticParams, deriveArithmetic, vendorParams, type ArithmeticConfig } from '@ip/float';

export const statusPorts = ['overflow', 'underflow', 'zero', 'nan'] as const;

export const params = {
  dedicatedMultiplier: choice(['auto', 'yes', 'no'], {
    default: 'auto',
    doc: 'no builds the product from adders; auto and yes let synthesis use DSP blocks',
  }),
  ...arithmeticParams(statusPorts, '5'),
  ...vendorParams('altfp_mult'),
};

export type MultParams = ParamsOf<typeof params>;
export type MultConfig = MultParams & ArithmeticConfig;
export type MultOperands = Readonly<{ dataa: bigint; datab: bigint; rm?: bigint }>;

export function derive(given: MultParams): MultConfig {
  return deriveArithmetic(given, { operands: ['dataa', 'datab'], statusPorts, defaultLatency: 5 });
}
