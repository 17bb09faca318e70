import type { ParamsOf } from '@ip/core';
import { deriveElementary, elementaryParams, type ElementaryConfig } from '@ip/elementary';
import { statusPortsParam, vendorParams } from '@ip/float';

export const statusPorts = ['overflow', 'underflow', 'zero', 'nan'] as const;

export const params = {
  ...elementaryParams('17, 22 from a mantissaWidth of 28, and 25 from 39'),
  statusPorts: statusPortsParam(statusPorts),
  ...vendorParams('altfp_exp'),
};

export type ExpParams = ParamsOf<typeof params>;
export type ExpConfig = ExpParams & ElementaryConfig;

export function usualLatency(mantissaWidth: number): number {
  return mantissaWidth >= 39 ? 25 : mantissaWidth >= 28 ? 22 : 17;
}

export function derive(given: ExpParams): ExpConfig {
  const defaultLatency = usualLatency(given.mantissaWidth);
  return deriveElementary(given, { statusPorts, defaultLatency });
}
