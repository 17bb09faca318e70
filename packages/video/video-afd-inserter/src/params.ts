import { defineRegisterMap } from '@ip/avalon';
import type { ParamsOf } from '@ip/core';
import { afdFormat, afdRegisters, type afdParams } from '@ip/raster';
import { filterLinks, type Links } from '@ip/video';

export type AfdInserterParams = ParamsOf<typeof afdParams>;

export interface AfdInserterConfig extends AfdInserterParams {
  readonly links: Links;
}

export const registers = defineRegisterMap({
  name: 'control',
  dataWidth: 16,
  registers: afdRegisters('readWrite'),
});

export function derive(params: AfdInserterParams): AfdInserterConfig {
  const format = afdFormat(params);
  return { ...params, links: filterLinks(format, format, registers) };
}
