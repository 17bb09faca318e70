import type { Figure } from '@ip/core';
import type { PipelineFigures } from '@ip/hdl';
import type { Unit } from './units.js';

/** Each kind of unit in a core, and how many it has. */
export type UnitCounts = readonly (readonly [unit: Unit, count: number])[];

/** The estimates of all the units together. The slowest sets the frequency. */
export function estimateUnits(counts: UnitCounts): PipelineFigures {
  const estimates = counts.map(([unit, count]) => ({ ...unit.estimate(), count }));
  const total = (figure: keyof PipelineFigures): number =>
    estimates.reduce((sum, each) => sum + each.count * each[figure], 0);
  return {
    mhz: Math.min(...estimates.map(({ mhz }) => mhz)),
    luts: total('luts'),
    registers: total('registers'),
    multipliers: total('multipliers'),
    memoryBits: total('memoryBits'),
  };
}

/** `ramBits` are those of the core's own memories. */
export function areaFigures(counts: UnitCounts, ramBits: number): Record<string, Figure> {
  const { mhz, luts, memoryBits } = estimateUnits(counts);
  return {
    estimatedMhz: {
      value: mhz,
      doc: 'A guess for the arithmetic on a mid-range FPGA; `ipcore synth` measures',
    },
    estimatedLuts: { value: luts, doc: 'A guess for the arithmetic, in four-input LUTs' },
    memoryBits: { value: ramBits + memoryBits, doc: 'For matrices, queues and tables' },
  };
}
