import type { ParamsOf } from '@ip/core';
import { arithmeticParams, deriveArithmetic, vendorParams, type ArithmeticConfig } from '@ip/float';

export const statusPorts = ['underflow', 'zero', 'division_by_zero', 'nan'] as const;

export const params = {
  ...arithmeticParams(statusPorts, '20, or 27 from a mantissaWidth of 40'),
  ...vendorParams('altfp_inv'),
};

export type InvParams = ParamsOf<typeof params>;
export type InvConfig = InvParams & ArithmeticConfig;
export type InvOperands = Readonly<{ data: bigint; rm?: bigint }>;

export function usualLatency(mantissaWidth: number): number {
  return mantissaWidth >= 40 ? 27 : 20;
}

export function derive(given: InvParams): InvConfig {
  const defaultLatency = usualLatency(given.mantissaWidth);
  return deriveArithmetic(given, { operands: ['data'], statusPorts, defaultLatency });
}
