import type { Preview, PreviewContext } from '@ip/core';
import { banksOf, filterPreview } from '@ip/filter';
import type { FirConfig } from './config.js';
import type { FirInput, FirOutput } from './model.js';

export function preview(config: FirConfig, context: PreviewContext<FirInput, FirOutput>): Preview {
  const { interpolation, decimation, inputRate, scale } = config;
  const given = banksOf(config.coefficients);
  const banks = config.banks.map((real, bank) => {
    return { real, unrounded: given[bank]!.map((tap) => tap * scale) };
  });
  return filterPreview({ banks, interpolation, decimation, inputRateMhz: inputRate }, context);
}
