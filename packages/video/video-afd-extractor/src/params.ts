import { defineRegisterMap } from '@ip/avalon';
import type { ParamsOf } from '@ip/core';
import { afdFormat, afdRegisters, type afdParams } from '@ip/raster';
import { filterLinks, type Links } from '@ip/video';

export type AfdExtractorParams = ParamsOf<typeof afdParams>;

export interface AfdExtractorConfig extends AfdExtractorParams {
  readonly links: Links;
}

export const registers = defineRegisterMap({
  name: 'control',
  dataWidth: 16,
  registers: {
    ...afdRegisters('readOnly'),
    interrupt: {
      offset: 2,
      doc: 'Why status_update_int is high',
      fields: {
        changed: { offset: 1, access: 'writeOneToClear', doc: 'A register after this has changed' },
      },
    },
  },
});

export function derive(params: AfdExtractorParams): AfdExtractorConfig {
  const format = afdFormat(params);
  return { ...params, links: filterLinks(format, format, registers) };
}
