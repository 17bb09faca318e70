import { ParameterRefusal } from '@ip/common';
import { bool, estimatePipeline, uint, type PipelineEstimate } from '@ip/hdl';
import { DEFAULT_FREQUENCY, type Accumulation } from '../params.js';
import { addToChunk, align, chunkEdges, convert, heldWidth } from './stages.js';
import { inputTypes, savedTypes } from './stages.js';

/** Shorter carry chains than this gain next to nothing. */
const LEAST_CHUNK_WIDTH = 4;

/** Where the registers go. The latency is `alignClocks + 1 + convertClocks`. */
export interface Schedule {
  readonly alignClocks: number;
  /** The most bits of the sum that one clock carries through. */
  readonly chunkWidth: number;
  readonly convertClocks: number;
}

export const latencyOf = (schedule: Schedule): number =>
  schedule.alignClocks + 1 + schedule.convertClocks;

/** The largest number from `least` to `most` that passes, taking `least` on trust. */
function largestThat(least: number, most: number, passes: (value: number) => boolean): number {
  while (least < most) {
    const middle = Math.ceil((least + most) / 2);
    if (passes(middle)) least = middle;
    else most = middle - 1;
  }
  return least;
}

function loopMhz(width: number): number {
  const types = { restarts: bool, chunk: uint(width), term: uint(width), carry: bool };
  const loop = estimatePipeline(types, (_, { restarts, chunk, term, carry }) => ({
    next: addToChunk(restarts, chunk, term, carry),
  }));
  return loop.at(1).mhz;
}

/** Weighs schedules by the pipelining pass's estimates. */
export class Scheduler {
  private readonly aligning: PipelineEstimate;
  private readonly converting = new Map<number, PipelineEstimate>();

  constructor(private readonly config: Accumulation) {
    this.aligning = estimatePipeline(inputTypes(config), (m, inputs) => align(m, config, inputs));
  }

  /** The schedule that the parameters ask for. */
  choose(): Schedule {
    const { latency, targetFrequency } = this.config;
    if (latency !== undefined && targetFrequency === undefined) return this.fastestIn(latency);

    const mhz = targetFrequency ?? DEFAULT_FREQUENCY;
    const schedule = this.reaching(mhz);
    if (schedule === undefined) {
      const most = largestThat(1, mhz, (lower) => this.reaching(lower) !== undefined);
      const reason = `found ${mhz}, but the estimate for this core reaches at most ${most}`;
      throw new ParameterRefusal('targetFrequency', reason);
    }
    if (latency !== undefined && latency < latencyOf(schedule)) {
      const needs = `a targetFrequency of ${mhz} needs ${latencyOf(schedule)} or more`;
      throw new ParameterRefusal('latency', `found ${latency}, but ${needs}; leave one unset`);
    }
    return padded(schedule, latency ?? latencyOf(schedule));
  }

  figuresOf({ alignClocks, chunkWidth, convertClocks }: Schedule): { mhz: number; luts: number } {
    const before = this.aligning.at(alignClocks);
    const after = this.convertingFor(chunkWidth).at(convertClocks);
    // With no registers of its own, alignment shares the loop's clock.
    const loop = loopMhz(chunkWidth);
    const front = alignClocks === 0 ? 1 / (1 / before.mhz + 1 / loop) : Math.min(before.mhz, loop);
    return {
      mhz: Math.floor(Math.min(front, after.mhz)),
      luts: before.luts + 2 * heldWidth(this.config) + after.luts,
    };
  }

  private reaching(mhz: number): Schedule | undefined {
    const widest = heldWidth(this.config);
    const least = Math.min(LEAST_CHUNK_WIDTH, widest);
    const chunkWidth = largestThat(least, widest, (width) => loopMhz(width) >= mhz);
    if (loopMhz(chunkWidth) < mhz) return undefined;
    const alignClocks = this.aligning.latencyFor(mhz);
    const convertClocks = this.convertingFor(chunkWidth).latencyFor(mhz);
    if (alignClocks === undefined || convertClocks === undefined) return undefined;
    return { alignClocks, chunkWidth, convertClocks };
  }

  private fastestIn(latency: number): Schedule {
    const whole = { alignClocks: 0, chunkWidth: heldWidth(this.config), convertClocks: 0 };
    if (latency < 3) return padded(whole, latency);

    const fits = (schedule?: Schedule): boolean =>
      schedule !== undefined && latencyOf(schedule) <= latency;
    const step = 5;
    const steps = largestThat(0, 1000 / step, (count) => fits(this.reaching(count * step)));
    const best = steps === 0 ? undefined : this.reaching(steps * step);
    return padded(best ?? { ...whole, alignClocks: 1 }, latency);
  }

  private convertingFor(chunkWidth: number): PipelineEstimate {
    const { config } = this;
    const edges = chunkEdges(config, chunkWidth);
    const estimate =
      this.converting.get(edges.length) ??
      estimatePipeline(savedTypes(config, edges), (m, saved) => convert(m, config, edges, saved));
    this.converting.set(edges.length, estimate);
    return estimate;
  }
}

function padded(schedule: Schedule, latency: number): Schedule {
  return { ...schedule, convertClocks: latency - 1 - schedule.alignClocks };
}
