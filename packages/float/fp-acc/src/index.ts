/** @module @ip/fp-acc */
import { Random } from '@ip/common';
import { defineCore, type Codec, type CoreFiles } from '@ip/core';
import { operatorCodec, operatorDomains, operatorFiles, operatorPorts } from '@ip/float';
import { operatorLines, operatorPreview } from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { connect } from './bench.js';
import { accumulatorModel } from './model.js';
import { accumulationOf, DEFAULT_FREQUENCY, params, presets } from './params.js';
import type { AccParams, Accumulation, Term, Total } from './params.js';
import { rtl, type AccPorts } from './rtl/index.js';
import { latencyOf, Scheduler, type Schedule } from './rtl/schedule.js';
import { chunkEdges } from './rtl/stages.js';
import { randomParams, stimulus } from './stimulus.js';

export type { AccParams, Term, Total } from './params.js';

export interface AccConfig extends Accumulation {
  readonly latency: number;
  readonly schedule: Schedule;
}

function derive(given: AccParams): AccConfig {
  const accumulation = accumulationOf(given);
  const schedule = new Scheduler(accumulation).choose();
  const targetFrequency =
    given.targetFrequency ?? (given.latency === undefined ? DEFAULT_FREQUENCY : undefined);
  return { ...accumulation, targetFrequency, schedule, latency: latencyOf(schedule) };
}

export const fpAcc = defineCore<typeof params, AccConfig, AccPorts, readonly Term[], Total[]>({
  id: 'fp-acc',
  family: 'float',
  summary: 'Floating-point accumulator, with the sum held in fixed point',
  version: manifest.version,
  params,
  presets,
  derive,
  timing: ({ latency }) => ({ latency, throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  figures(config) {
    const { mhz, luts } = new Scheduler(config).figuresOf(config.schedule);
    const chunks = chunkEdges(config, config.schedule.chunkWidth).length - 1;
    return {
      sumWidth: { value: config.sumWidth, doc: 'Bits in the sum, with its sign' },
      chunks: { value: chunks, doc: 'Parts of the sum, between which a carry takes a clock' },
      estimatedMhz: { value: mhz, doc: 'A guess for a mid-range FPGA; `ipcore synth` measures' },
      estimatedLuts: { value: luts, doc: 'A guess, in four-input LUTs' },
    };
  },
  model: accumulatorModel,
  domains: operatorDomains,
  ports: (config) => operatorPorts(config) as AccPorts,
  rtl,
  bench: {
    connect,
    quietClocks: ({ latency }) => latency + 4,
    codec: (config) => operatorCodec(config) as Codec<readonly Term[], Total[]>,
    stimulus,
    lines: operatorLines,
    randomParams,
  },
  files: operatorFiles as CoreFiles<AccConfig, readonly Term[], Total[]>,
  preview(config, { input }) {
    const model = accumulatorModel(config);
    const terms = (input ?? stimulus(config, new Random(1))).flat();
    const compute = (term: object): Total => model.push([term as Term])[0]!;
    return operatorPreview({ signature: config.signature, compute }, terms);
  },
});
