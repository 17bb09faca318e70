import type { Fields, FieldTypes } from '../language/aggregates.js';
import type { Cell } from './cells.js';
import { lutsOf } from './cost.js';
import { stageCountOf } from './pipeline.js';
import { lastReadOf, Planner, type Plan } from './plan.js';
import { isRom } from './timing.js';
import { traceAlone, type LogicBody } from './trace.js';
import { variableBits } from './wiring.js';

export interface PipelineFigures {
  /** A guess for a mid-range FPGA, from the delays that place the registers. */
  readonly mhz: number;
  /** A guess, in four-input LUTs. */
  readonly luts: number;
  /** Bits, before synthesis removes any. */
  readonly registers: number;
  /** Products in the Verilog. A wide one may take several DSP blocks. */
  readonly multipliers: number;
  readonly memoryBits: number;
}

/** What `pipeline` would make of some logic. */
export interface PipelineEstimate {
  at(latency: number): PipelineFigures;
  /** The least latency, from 1, whose estimate reaches `mhz`; undefined if none does. */
  latencyFor(mhz: number): number | undefined;
  /** Past this, more latency only delays. */
  readonly mostUsefulLatency: number;
}

const mhzOf = ({ clockPeriod }: { clockPeriod: number }): number => Math.floor(1e6 / clockPeriod);

function sumOver<T>(items: readonly T[], amount: (item: T) => number): number {
  return items.reduce((sum, item) => sum + amount(item), 0);
}

function figuresOf(plan: Plan, latency: number): PipelineFigures {
  const cells = plan.cells.slice(0, -1);
  const roms = cells.filter((cell) => isRom(cell, plan.budget));
  const logic = cells.filter((cell) => !isRom(cell, plan.budget));
  const heldBits = (cell: Cell): number =>
    sumOver(cell.bits, (bits) => bits.width * (lastReadOf(bits, plan) - plan.stages.get(cell)!));
  const outputBits = sumOver(plan.logic.outputs, ({ node }) =>
    variableBits(node) > 0 ? node.width : 0,
  );

  return {
    mhz: mhzOf(plan),
    luts: Math.round(sumOver(logic, ({ node }) => lutsOf(node!))),
    registers: sumOver(cells, heldBits) + (latency > 0 ? outputBits : 0),
    multipliers: logic.filter(({ node }) => node!.op === 'mul').length,
    memoryBits: sumOver(roms, ({ node }) => node!.width * 2 ** node!.args[0]!.width),
  };
}

/** Needs no module, so parameters can be worked out from it. */
export function estimatePipeline<In extends Fields>(
  inputs: FieldTypes<In>,
  body: LogicBody<In, Fields>,
): PipelineEstimate {
  const planner = new Planner(traceAlone(inputs, body));

  return {
    at: (latency) => figuresOf(planner.plan(stageCountOf(latency)), latency),
    latencyFor(mhz) {
      const most = planner.mostUsefulStages;
      const reaches = (latency: number): boolean => mhzOf(planner.choose(latency)) >= mhz;
      if (!reaches(most)) return undefined;
      let latency = 1;
      while (!reaches(latency)) latency++;
      return latency;
    },
    get mostUsefulLatency() {
      return planner.mostUsefulStages;
    },
  };
}
