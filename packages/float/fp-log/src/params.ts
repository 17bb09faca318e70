import type { ParamsOf } from '@ip/core';
import { deriveElementary, elementaryParams, type ElementaryConfig } from '@ip/elementary';
import { statusPortsParam, vendorParams } from '@ip/float';

export const statusPorts = ['zero', 'nan'] as const;

export const params = {
  ...elementaryParams('21, or 25, 28, 31 and 34 from a mantissaWidth of 28, 37, 43 and 49'),
  statusPorts: statusPortsParam(statusPorts),
  ...vendorParams('altfp_log'),
};

export type LogParams = ParamsOf<typeof params>;
export type LogConfig = LogParams & ElementaryConfig;

const latencies = [
  { from: 49, latency: 34 },
  { from: 43, latency: 31 },
  { from: 37, latency: 28 },
  { from: 28, latency: 25 },
];

export function usualLatency(mantissaWidth: number): number {
  return latencies.find(({ from }) => mantissaWidth >= from)?.latency ?? 21;
}

export function derive(given: LogParams): LogConfig {
  const defaultLatency = usualLatency(given.mantissaWidth);
  return deriveElementary(given, { statusPorts, defaultLatency });
}
