import type { ParamsOf } from '@ip/core';
import { arithmeticParams, deriveArithmetic, vendorParams, type ArithmeticConfig } from '@ip/float';

export const statusPorts = ['overflow', 'zero', 'nan'] as const;

export const params = {
  ...arithmeticParams(statusPorts, 'mantissaWidth + 5'),
  ...vendorParams('altfp_sqrt'),
};

export type SqrtParams = ParamsOf<typeof params>;
export type SqrtConfig = SqrtParams & ArithmeticConfig;
export type SqrtOperands = Readonly<{ data: bigint; rm?: bigint }>;

export function longLatency(mantissaWidth: number): number {
  return mantissaWidth + 5;
}

export function derive(given: SqrtParams): SqrtConfig {
  const defaultLatency = longLatency(given.mantissaWidth);
  return deriveArithmetic(given, { operands: ['data'], statusPorts, defaultLatency });
}
