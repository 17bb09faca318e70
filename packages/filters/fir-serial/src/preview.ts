import type { SampleBlock } from '@ip/common';
import type { Preview, PreviewContext } from '@ip/core';
import { filterPreview } from '@ip/filter';
import type { SerialFirConfig } from './config.js';
import type { SerialFirInput } from './input.js';

export function preview(
  { tapParts, interpolation = 1, decimation = 1 }: SerialFirConfig,
  context: PreviewContext<SerialFirInput, SampleBlock>,
): Preview {
  const banks = [{ real: tapParts[0]!, imaginary: tapParts[1] }];
  return filterPreview({ banks, interpolation, decimation }, context);
}
