import type { ParamsOf } from '@ip/core';
import { deriveElementary, trigonometricParams, type ElementaryConfig } from '@ip/elementary';
import { vendorParams } from '@ip/float';

export const params = { ...trigonometricParams('34'), ...vendorParams('altfp_atan') };

export type AtanParams = ParamsOf<typeof params>;
export type AtanConfig = AtanParams & ElementaryConfig;

export function derive(given: AtanParams): AtanConfig {
  return deriveElementary(given, { defaultLatency: 34 });
}
