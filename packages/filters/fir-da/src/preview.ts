import type { SampleBlock } from '@ip/common';
import type { Preview, PreviewContext } from '@ip/core';
import { filterPreview } from '@ip/filter';
import type { FirDaConfig } from './config.js';
import { impulseResponse, type FirDaInput } from './model.js';

export function preview(
  { coefficients, zeroPacking, interpolation, decimation }: FirDaConfig,
  context: PreviewContext<FirDaInput, SampleBlock>,
): Preview {
  const banks = [{ real: impulseResponse(coefficients, zeroPacking) }];
  return filterPreview({ banks, interpolation, decimation }, context);
}
