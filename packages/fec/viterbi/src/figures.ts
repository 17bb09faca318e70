import type { Figure } from '@ip/core';
import { codeFigures } from '@ip/trellis';
import type { ViterbiConfig } from './config.js';

export function figures(config: ViterbiConfig): Record<string, Figure> {
  const { clocksPerBit } = config;
  const chunk = { value: config.chunk, doc: 'Bits that each sliding traceback gives' };
  return {
    ...codeFigures(config.codes),
    states: { value: 2 ** (config.maxConstraintLength - 1), doc: 'In the trellis, as built' },
    metricBits: { value: config.metricBits, doc: 'Bits in a state metric' },
    clocksPerBit: { value: clocksPerBit, doc: 'Clocks for each step through the trellis' },
    megabitsPerMhz: {
      value: 1 / clocksPerBit,
      doc: 'Times the clock in MHz, the Mbit/s within a packet',
    },
    ...(config.holdsBlock ? {} : { chunk }),
  };
}
