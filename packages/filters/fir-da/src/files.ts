import { sampleFiles, worstCaseOutput, type FilterShape } from '@ip/filter';
import { outputLayout, type FirDaConfig } from './config.js';
import { gainOptions } from './figures.js';

function reachableWidth(config: FirDaConfig): number {
  const { filterType, input } = config;
  const inPhase = filterType === 'hilbert' ? input.width + (input.signed ? 0 : 1) : 0;
  return Math.max(worstCaseOutput(gainOptions(config)).width, inPhase);
}

function shapeOf(config: FirDaConfig): FilterShape {
  const { channels, format } = outputLayout(config);
  return {
    ...config,
    outputChannels: channels,
    output: format,
    bankBits: 0,
    reachableWidth: () => reachableWidth(config),
    settingsToFit: () => 'smaller coefficients or a smaller inputWidth (this core drops no bits)',
    settingsForInput: ({ width, signed }) =>
      `inputWidth=${width}${signed === config.inputSigned ? '' : ` and inputSigned=${signed}`}`,
  };
}

export const files = sampleFiles({
  shapeOf,
  impliedBy: ({ channels, width }) => ({ channels, inputWidth: width }),
});
