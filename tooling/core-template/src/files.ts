import { Refusal, type IntArray, type SampleBlock } from '@ip/common';
import type { CoreFiles } from '@ip/core';
import { openSamples, writeSamples } from '@ip/formats';
import type { Config } from './params.js';

async function* asBlocks(output: AsyncIterable<IntArray>): AsyncGenerator<SampleBlock> {
  for await (const data of output) yield { channels: 1, data };
}

export const files: CoreFiles<Config, IntArray, IntArray> = {
  doc: 'One channel of samples as .txt, .csv, .wav, .npy, .s16 or .s32',

  async open(sources) {
    if (sources.length !== 1) throw new Refusal(`it takes one input file, not ${sources.length}`);
    const reader = await openSamples(sources[0]!);
    return {
      implied: {},
      async *read({ sample }) {
        const column = { format: sample, cure: () => 'raise width' };
        for await (const { data } of reader.blocks([column])) yield data;
      },
      write({ sum }, sink, output) {
        const layout = { channels: 1, format: sum, sampleRate: reader.sampleRate };
        return writeSamples(sink, layout, asBlocks(output));
      },
    };
  },
};
