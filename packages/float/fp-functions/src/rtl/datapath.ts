import type { OperatorBuild, OperatorPorts } from '@ip/float';
import type { Builder, Inside, PipelineEstimate, PipelineFigures } from '@ip/hdl';

/** The hardware of a function, before its latency is chosen. */
export interface Datapath {
  estimate(): PipelineEstimate;
  /** Places the registers. What it gives may be built many times. */
  plan(latency: number): OperatorBuild;
}

export type Size = Omit<PipelineFigures, 'mhz'>;

/** The size of some parts together, given how many there are of each. */
export function totalSize(parts: readonly (readonly [Size, count: number])[]): Size {
  const total = (figure: keyof Size): number =>
    parts.reduce((sum, [part, count]) => sum + count * part[figure], 0);
  return {
    luts: total('luts'),
    registers: total('registers'),
    multipliers: total('multipliers'),
    memoryBits: total('memoryBits'),
  };
}

/** The builder whose registers obey `en`, if there is one. */
export function enabledBuilder(m: Builder, { en }: Inside<OperatorPorts>): Builder {
  return en === undefined ? m : m.in(m.domain.withEnable(en));
}
