import { range } from '@ip/common';
import type { PipelineEstimate, PipelineFigures } from '@ip/hdl';
import { totalSize } from './datapath.js';

/** One step of a chain: `count` equal units side by side. */
export interface Link {
  readonly estimate: PipelineEstimate;
  readonly count: number;
}

/** The same estimate, worked out once for each latency. */
export function remembered(estimate: PipelineEstimate): PipelineEstimate {
  const known: PipelineFigures[] = [];
  return {
    at: (latency) => (known[latency] ??= estimate.at(latency)),
    latencyFor: (mhz) => estimate.latencyFor(mhz),
    mostUsefulLatency: estimate.mostUsefulLatency,
  };
}

/** Shares a latency among pipelines that follow one another, and estimates the whole. */
export class Chain implements PipelineEstimate {
  constructor(private readonly links: readonly Link[]) {}

  get mostUsefulLatency(): number {
    return this.links.reduce((sum, { estimate }) => sum + estimate.mostUsefulLatency, 0);
  }

  /** The latency of each link. */
  shares(latency: number): number[] {
    const { links } = this;
    if (latency < links.length) {
      const registersUpTo = (end: number): number => Math.floor((end * latency) / links.length);
      return links.map((_, at) => registersUpTo(at + 1) - registersUpTo(at));
    }

    const shares = links.map(() => 1);
    for (let spare = latency - links.length; spare > 0; spare--) {
      const speeds = links.map(({ estimate }, at) => estimate.at(shares[at]!).mhz);
      const slowest = speeds.lastIndexOf(Math.min(...speeds));
      if (shares[slowest]! >= links[slowest]!.estimate.mostUsefulLatency) {
        // The rest only delay, which costs least where there are fewest units.
        return shares.with(-1, shares.at(-1)! + spare);
      }
      shares[slowest]!++;
    }
    return shares;
  }

  at(latency: number): PipelineFigures {
    const shares = this.shares(latency);
    const figures = this.links.map(({ estimate }, at) => estimate.at(shares[at]!));
    const size = totalSize(figures.map((part, at) => [part, this.links[at]!.count]));

    // A link with no register shares a clock with the next.
    let [longest, period] = [0, 0];
    for (const [at, { mhz }] of figures.entries()) {
      period += 1 / mhz;
      longest = Math.max(longest, period);
      if (shares[at]! > 0) period = 0;
    }
    const slowest = Math.min(...figures.map(({ mhz }) => mhz));
    return { ...size, mhz: shares.includes(0) ? Math.floor(1 / longest) : slowest };
  }

  latencyFor(mhz: number): number | undefined {
    const needs = this.links.map(({ estimate }) => estimate.latencyFor(mhz));
    if (!needs.every((need) => need !== undefined)) return undefined;
    const fewer = range(this.links.length).find((few) => few > 0 && this.at(few).mhz >= mhz);
    return fewer ?? needs.reduce((sum, need) => sum + need);
  }
}
