import { choice, type ParamsOf } from '@ip/core';
import { arithmeticParams, deriveArithmetic, oneBit, vendorParams } from '@ip/float';
import type { ArithmeticConfig } from '@ip/float';

export const statusPorts = ['overflow', 'underflow', 'zero', 'nan'] as const;

export const params = {
  direction: choice(['add', 'sub', 'variable'], {
    default: 'add',
    doc: 'variable adds the port add_sub, where 1 adds and 0 subtracts',
  }),
  optimize: choice(['speed', 'area'], {
    default: 'speed',
    doc: 'speed has a near and a far path, and area has one; the results are equal',
  }),
  ...arithmeticParams(statusPorts, '11'),
  ...vendorParams('altfp_add_sub'),
};

export type AddSubParams = ParamsOf<typeof params>;
export type AddSubConfig = AddSubParams & ArithmeticConfig;
export type AddSubOperands = Readonly<{
  dataa: bigint;
  datab: bigint;
  add_sub?: bigint;
  rm?: bigint;
}>;

export function derive(given: AddSubParams): AddSubConfig {
  return deriveArithmetic(given, {
    operands: ['dataa', 'datab'],
    controls: given.direction === 'variable' ? { add_sub: oneBit } : {},
    statusPorts,
    defaultLatency: 11,
  });
}
