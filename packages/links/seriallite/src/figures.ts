import type { Figure } from '@ip/core';
import type { Config, Port } from './config.js';
import { ackLoop, pauseLoop, quarantineClocks } from './sizing.js';

const rounded = (value: number): number => Number(value.toFixed(3));

/** Roughly fitted to Yosys's counts for iCE40. */
function estimatedLuts(c: Config): number {
  const crcs = c.ports.reduce((sum, { txCrc, rxCrc }) => sum + txCrc + rxCrc, 0);
  const ofPorts = c.ports.length * (100 + 45 * c.lanes) + crcs * (4 + 1.2 * c.lanes);
  const luts = 200 + 720 * c.lanes + ofPorts + (c.retry ? 350 : 0) + (c.flowControl ? 150 : 0);
  return 50 * Math.round(luts / 50);
}

function bufferFigure({ name, depth, threshold, backupThreshold }: Port): [string, Figure] {
  if (threshold === undefined) return [`${name}Buffer`, { value: depth, doc: 'Words received' }];
  const backup = backupThreshold === undefined ? '' : `; the backup is at ${backupThreshold}`;
  const doc = `Words received: threshold ${threshold} + headroom ${depth - threshold}${backup}`;
  return [`${name}Buffer`, { value: depth, doc }];
}

/** Legal settings that are likely to be regretted. */
function warningsOf(c: Config): string[] {
  const isUnchecked = c.retry && (c.priority!.txCrc === 0 || c.priority!.rxCrc === 0);
  return [
    isUnchecked && 'retry without a CRC both ways finds only what 8b/10b finds',
    c.simulationSpeedup && 'simulationSpeedup is not for hardware',
  ].filter((warning) => warning !== false);
}

export function figures(c: Config): Record<string, Figure> {
  const rate = 2e7 / c.periodPs;
  const raw = (c.lanes * rate) / 1000;
  const share = 1 - 2 / (c.compensationPeriod ?? Infinity);
  const warnings = warningsOf(c);
  const sum = `core ${ackLoop(c)} + wire ${c.wireLoop} + margin ${c.retryMargin}`;
  return {
    laneMbps: { value: rounded(rate), doc: 'The bit rate, after snapPeriod' },
    clockMhz: { value: rounded(rate / 20), doc: 'Of clk' },
    periodPs: { value: rounded(c.periodPs), doc: 'Of clk' },
    busBits: { value: 8 * c.bytes, doc: 'Of each data port' },
    rawGbps: { value: rounded(raw), doc: 'All lanes, one way' },
    payloadGbps: { value: rounded(0.8 * raw * share), doc: 'At most, as in a stream' },
    wireClocks: { value: rounded(c.wireClocks), doc: 'The delay of the wire, one way' },
    ...(c.retry && { timeOut: { value: c.timeOut, doc: `Clocks: ${sum}` } }),
    ...(c.flowControl && {
      pauseLoop: {
        value: pauseLoop(c) + c.wireLoop,
        doc: `Clocks, ${c.wireLoop} of them wire; a stream's is ${quarantineClocks} more`,
      },
    }),
    ...Object.fromEntries(c.ports.map(bufferFigure)),
    estimatedLuts: { value: estimatedLuts(c), doc: 'Of 4 inputs, with 8b/10b and alignment' },
    ...(warnings.length > 0 && {
      warnings: { value: warnings.join('; '), doc: 'Of these settings' },
    }),
  };
}
