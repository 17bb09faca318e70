import { choice, type ParamsOf } from '@ip/core';
import { arithmeticParams, conditional, deriveArithmetic, ifApplies } from '@ip/float';
import { vendorParams, withoutDefault, type ArithmeticConfig } from '@ip/float';

export const statusPorts = ['overflow', 'underflow', 'zero', 'division_by_zero', 'nan'] as const;

export const params = {
  architecture: withoutDefault(
    choice(['digit', 'multiplier'], {
      default: 'digit',
      doc: 'digit needs no multiplier, and is the default from the default latency up',
    }),
  ),
  optimize: conditional(
    choice(['speed', 'area'], {
      default: 'speed',
      doc: 'For digit: two bits of the quotient a step, or one; the results are equal',
    }),
  ),
  ...arithmeticParams(statusPorts, 'mantissaWidth + 9 or + 10, whichever is odd'),
  ...vendorParams('altfp_div'),
};

export type DivParams = ParamsOf<typeof params>;
export type DivConfig = DivParams &
  ArithmeticConfig & { readonly architecture: 'digit' | 'multiplier' };
export type DivOperands = Readonly<{ dataa: bigint; datab: bigint; rm?: bigint }>;

export function longLatency(mantissaWidth: number): number {
  return mantissaWidth + 9 + (mantissaWidth % 2);
}

export function derive(given: DivParams, isSet: (name: string) => boolean): DivConfig {
  const defaultLatency = longLatency(given.mantissaWidth);
  const config = deriveArithmetic(given, {
    operands: ['dataa', 'datab'],
    statusPorts,
    defaultLatency,
  });
  const { architecture = config.latency >= defaultLatency ? 'digit' : 'multiplier' } = given;
  const where = `to the architecture digit, which is the default from a latency of ${defaultLatency}`;
  const optimize = ifApplies(given, isSet)('optimize', architecture === 'digit', where);
  return { ...config, architecture, optimize };
}
