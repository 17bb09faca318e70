import { Refusal } from '@ip/common';
import type { CoreFiles } from '@ip/core';
import { writeBits } from '@ip/trellis';
import type { ViterbiConfig } from './config.js';
import type { ViterbiInput, ViterbiOutput } from './data.js';
import { asBlocks, withEstimate, withUncodedBits } from './run/blocks.js';
import { asPackets, type Owed } from './run/packets.js';
import { readSteps } from './run/read.js';

export const files: CoreFiles<ViterbiConfig, ViterbiInput, ViterbiOutput> = {
  doc: 'Soft symbols as text, .s8 or .f32, or coded bits as .u8 or .bin; bits out as text, .u8 or .bin',

  open(sources) {
    const [source] = sources;
    if (source === undefined || sources.length > 1) {
      return Promise.reject(new Refusal(`it takes one input file, not ${sources.length}`));
    }
    const owed: Owed[] = [];
    const notes: string[] = [];
    const keep = (message: string): void => void notes.push(message);

    return Promise.resolve({
      implied: {},
      async *read(config) {
        yield* asPackets(source.name, config, readSteps(source, config, keep), owed, keep);
      },
      async write(config, sink, output, note) {
        const decoded = config.berEstimator ? withEstimate(config, output, keep) : output;
        const blocks = asBlocks(decoded, owed);
        await writeBits(sink, config.hasTcm ? withUncodedBits(config, blocks) : blocks, note);
        for (const message of notes) note(message);
      },
    });
  },
};
