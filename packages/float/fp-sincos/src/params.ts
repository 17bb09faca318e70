import { choice, type ParamsOf } from '@ip/core';
import { deriveElementary, trigonometricParams, type ElementaryConfig } from '@ip/elementary';
import { vendorParams } from '@ip/float';

export const operations = ['sin', 'cos'] as const;

export const params = {
  operation: choice(operations, { default: 'sin', doc: 'The function, of an angle in radians' }),
  ...trigonometricParams('36 for sin, and 35 for cos'),
  ...vendorParams('altfp_sincos'),
};

export type SincosParams = ParamsOf<typeof params>;
export type SincosConfig = SincosParams & ElementaryConfig;

export function derive(given: SincosParams): SincosConfig {
  return deriveElementary(given, { defaultLatency: given.operation === 'sin' ? 36 : 35 });
}
