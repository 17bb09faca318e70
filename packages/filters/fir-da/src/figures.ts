import type { Figure } from '@ip/core';
import { gainFigures, type GainOptions } from '@ip/filter';
import { validClocks, type FirDaConfig } from './config.js';
import { impulseResponse } from './model.js';
import { planOf } from './rtl/plan.js';

export function gainOptions(config: FirDaConfig): GainOptions {
  const { coefficients, zeroPacking, input, interpolation, output } = config;
  return {
    banks: [impulseResponse(coefficients, zeroPacking)],
    input,
    interpolation,
    // Headroom is counted in signed bits, of which an unsigned output has one more.
    fullWidth: output.width + (output.signed ? 0 : 1),
    dropLowBits: (value) => value,
    lsbDrop: 0,
  };
}

export function figures(config: FirDaConfig): Record<string, Figure> {
  const plan = planOf(config);
  const decimator = config.decimation > 1 && {
    blockLatency: {
      value: plan.latency,
      doc: 'Clocks from the last input of a block to its output',
    },
  };
  const reload = config.reloadable && {
    reloadWords: { value: config.words, doc: 'Words that a reload takes' },
    reloadClocks: { value: plan.reloadClocks, doc: 'Clocks from the last of them to RFD' },
  };

  return {
    taps: { value: config.taps, doc: 'In the complete set' },
    clocksPerSample: { value: config.clocksPerSample, doc: 'For one pass through the tables' },
    validClocksPerSample: { value: validClocks(config), doc: 'For this input width and symmetry' },
    bitsPerClock: { value: plan.lanes, doc: 'Each has its own copy of the tables' },
    tables: { value: plan.arms.flat().length, doc: 'Partial-sum tables in each copy' },
    outputWidth: { value: config.output.width, doc: 'Bits in an output sample' },
    outputSigned: { value: config.output.signed, doc: "Whether it is two's complement" },
    ...decimator,
    ...reload,
    ...gainFigures(gainOptions(config)),
  };
}
