import type { ParamsOf } from '@ip/core';
import { deriveElementary, elementaryParams, type ElementaryConfig } from '@ip/elementary';
import { statusPortsParam, vendorParams } from '@ip/float';

export const statusPorts = ['zero', 'division_by_zero', 'nan'] as const;

export const params = {
  ...elementaryParams('26, and 36 from a mantissaWidth of 40'),
  statusPorts: statusPortsParam(statusPorts),
  ...vendorParams('altfp_inv_sqrt'),
};

export type InvSqrtParams = ParamsOf<typeof params>;
export type InvSqrtConfig = InvSqrtParams & ElementaryConfig;

export function usualLatency(mantissaWidth: number): number {
  return mantissaWidth >= 40 ? 36 : 26;
}

export function derive(given: InvSqrtParams): InvSqrtConfig {
  const defaultLatency = usualLatency(given.mantissaWidth);
  return deriveElementary(given, { statusPorts, defaultLatency });
}
