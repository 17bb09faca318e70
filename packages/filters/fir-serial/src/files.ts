import type { SampleBlock } from '@ip/common';
import type { CoreFiles } from '@ip/core';
import { sampleFiles, worstCaseOutput, type FilterShape } from '@ip/filter';
import type { SerialFirConfig } from './config.js';
import { gainOptions, hasOnlyZeroTaps } from './gain.js';
import type { SerialFirInput } from './input.js';

function shapeOf(config: SerialFirConfig): FilterShape {
  const { parts, input, output, interpolation = 1, decimation = 1, signed, complex } = config;
  return {
    channels: parts,
    input,
    output,
    interpolation,
    decimation,
    bankBits: 0,
    reachableWidth: () => worstCaseOutput(gainOptions(config)).width,
    settingsToFit: (width) => `outputWidth=${signed ? width : width - 1}`,
    settingsForInput: (format) =>
      `dataWidth=${format.width}${format.signed === signed ? '' : ` and signed=${format.signed}`}`,
    explainChannels(found) {
      const rule = complex ? 'a complex sample has 2, real first' : 'a real sample has 1';
      const cure = found > 2 ? 'filter one channel at a time' : `set complex=${!complex}`;
      return `${rule}; ${cure}${found === 2 ? ' if they are its real and imaginary parts' : ''}`;
    },
  };
}

const samples = sampleFiles({ shapeOf, impliedBy: ({ width }) => ({ dataWidth: width }) });

export const files: CoreFiles<SerialFirConfig, SerialFirInput, SampleBlock> = {
  doc: 'Samples as .txt or .csv (a row a sample; if complex, real and imaginary columns), .wav, .npy, .s16 or .s32',

  async open(sources) {
    const job = await samples.open(sources);
    return {
      ...job,
      write(config, sink, output, note) {
        if (hasOnlyZeroTaps(config)) {
          note('the coefficients are all zero, so the output is too; set coefficients=@FILE');
        }
        return job.write(config, sink, output, note);
      },
    };
  },
};
