import type { Figure, Timing } from '@ip/core';
import { columnSteps, highQualitySteps, largestField, memoryFigures } from '@ip/deinterlacing';
import { standardSteps, wordsOf } from '@ip/deinterlacing';
import { frameLatency } from '@ip/video';
import type { DeinterlacerIIConfig } from './params.js';

/** Two rows leave for each that comes. High quality first takes a row to look ahead. */
export function timing({ algorithm, width }: DeinterlacerIIConfig): Timing {
  const steps = algorithm === 'highQuality' ? width + highQualitySteps : standardSteps;
  return {
    latency: frameLatency + columnSteps + steps,
    throughput: { beats: width, clocks: 2 * width },
  };
}

export function figures(config: DeinterlacerIIConfig): Record<string, Figure> {
  const { plans, links, masterWidth } = config;
  const field = wordsOf(plans.fields, largestField(config));
  const motion = wordsOf(plans.motion, largestField(config));
  return memoryFigures(
    { bytes: links.memory!.bytes, masterWidth },
    {
      write_master: field,
      edi_read_master: field,
      ma_read_master: 2 * field,
      motion_write_master: motion,
      motion_read_master: motion,
    },
  );
}
