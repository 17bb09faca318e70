/** @module @ip/video-plane-sequencer */
import { fifoLatency } from '@ip/blocks';
import type { Timing } from '@ip/core';
import { defineVideoCore } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive, params, randomParams, type SequencerConfig } from './params.js';
import { pictures } from './pictures.js';
import { rtl } from './rtl/index.js';
import { settlingPatterns, stimulus } from './stimulus.js';

export type { SequencerConfig, SequencerParams } from './params.js';

/** The port with the most beats in a pattern sets the pace, and up to two patterns wait for it. */
function timing({ links: { inputs, outputs }, outputFifoDepth: depth }: SequencerConfig): Timing {
  const beats = inputs[0]!.format.sequence;
  const clocks = Math.max(...[...inputs, ...outputs].map(({ format }) => format.sequence));
  return {
    latency: 2 * clocks - beats + 1 + fifoLatency({ depth }),
    throughput: { beats, clocks },
  };
}

export const videoPlaneSequencer = defineVideoCore({
  id: 'video-plane-sequencer',
  summary: 'Colour plane sequencer: reorders, drops, splits and joins the planes of video streams',
  version: manifest.version,
  params,
  presets: {
    'split-422': {
      twoPixels: true,
      din0: ['Cb+Y', 'Cr+Y'],
      dout0: ['Y', 'Y'],
      dout1: ['Cb', 'Cr'],
      halveWidth: [false, true],
      outputFifoDepth: 32,
    },
    'join-422': { twoPixels: true, din0: ['Y', 'Y'], din1: ['Cb', 'Cr'], dout0: ['Cb+Y', 'Cr+Y'] },
  },
  derive,
  timing,
  resources: () => ({ multipliers: 0 }),
  model,
  rtl,
  stimulus: (_, context) => stimulus(context),
  bench: ({ links: { inputs, outputs } }) => ({
    marksFrom: {
      input: settlingPatterns * inputs[0]!.format.sequence,
      output: settlingPatterns * outputs[0]!.format.sequence,
    },
  }),
  randomParams,
  pictures,
});
