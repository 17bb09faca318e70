import type { Figure } from '@ip/core';
import { clocksOf, frameWords, headroomNeeded, systemClockOf } from './calculators.js';
import { endsOf, fillThresholds, type Config } from './config.js';

export const neverOverflows = (rx: Config, tx: Config): boolean =>
  rx.bufferSize - fillThresholds(rx).almostFull >= headroomNeeded(rx, tx);

/** Legal settings that are likely to be regretted. */
function warningsOf(c: Config): string[] {
  const { rx, tx } = endsOf(c);
  const { least, chosen } = systemClockOf(rx);
  const warnings = {
    'more than 10 individual buffers of 128 bits may not meet timing':
      !c.isShared && c.numPorts > 10 && c.words === 8,
    'above 622 Mbit/s the lanes are hard to keep in step without dpa':
      c.direction === 'rx' && !c.dpa && c.lvdsRate > 622,
    [`below ${Math.ceil(least)} MHz, rxsys_clk may not keep up with short packets and status`]:
      chosen < least,
    'with fifoThresholdLow above almostFull, a reader that waits for dav may wait for ever':
      rx.fifoThresholdLow > fillThresholds(rx).almostFull,
    "a reader that stops can overflow the receiver's buffer; see headroomBytes": !neverOverflows(
      rx,
      tx,
    ),
  };
  return Object.keys(warnings).filter((text) => warnings[text] === true);
}

export function figures(c: Config): Record<string, Figure> {
  const { rx, tx } = endsOf(c);
  const clocks = clocksOf(c);
  const headroom = headroomNeeded(rx, tx);
  const warnings = warningsOf(c);
  return {
    busMhz: { value: clocks.bus, doc: 'The double-edge clock of the data bus' },
    dataPathMhz: { value: clocks.dataPath, doc: 'rdint_clk or tdint_clk' },
    statusMhz: { value: clocks.status, doc: 'The clock of the status channel' },
    statusFrameWords: { value: frameWords(c), doc: 'With every port once in the calendar' },
    ...(c.direction === 'rx' && {
      leastRxsysMhz: { value: systemClockOf(c).least, doc: 'For packets of any size' },
    }),
    headroomBytes: {
      value: Number.isFinite(headroom) ? headroom : 'no amount',
      doc: "What a receiver's buffer needs above almostFull never to overflow",
    },
    ...(warnings.length > 0 && {
      warnings: { value: warnings.join('; '), doc: 'Of these settings' },
    }),
  };
}
