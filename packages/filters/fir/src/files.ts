import { sampleFiles, worstCaseOutput, type FilterShape } from '@ip/filter';
import type { FirConfig } from './config.js';
import { gainOptions, safeLsbDrop } from './output-bits.js';

function settingsToFit(config: FirConfig, width: number): string {
  if (config.outputWidth !== undefined) return `outputWidth=${width}`;
  const rounded = `outputLsbDrop=${safeLsbDrop(config, width)}`;
  const excess = config.fullWidth - config.outputLsbDrop - width;
  return `outputWidth=${width}, or ${rounded}, or outputMsbDrop=${excess} and outputMsbRounding=saturate`;
}

function shapeOf(config: FirConfig): FilterShape {
  return {
    ...config,
    reachableWidth: () => Math.min(worstCaseOutput(gainOptions(config)).width, config.output.width),
    settingsToFit: (width) => settingsToFit(config, width),
    settingsForInput: ({ width, signed }) =>
      `inputWidth=${width}${signed === config.inputSigned ? '' : ` and inputSigned=${signed}`}`,
  };
}

export const files = sampleFiles({
  shapeOf,
  impliedBy: ({ channels, width }) => ({ channels, inputWidth: width }),
});
