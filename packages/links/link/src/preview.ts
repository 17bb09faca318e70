import type { LinkReport, Panel } from '@ip/core';
import type { PortSpecs } from '@ip/hdl';
import { isTwoWay } from './shape.js';
import { drive, type WholeLink } from './trial/drive.js';
import { reportRows } from './trial/report.js';
import { traceCells, traceColumns } from './trial/trace.js';

const tracedPackets = 8;
const mostLines = 200;

function tracePanel({ trace = [] }: LinkReport): Panel {
  return {
    kind: 'table',
    title: 'The wire, decoded',
    columns: traceColumns,
    rows: trace.slice(0, mostLines).map(traceCells),
    caption: `${tracedPackets} random packets through the RTL, from where traffic starts.`,
  };
}

/** A decoded trace of a few packets, and then the figures of a longer run. */
export function* previewLink<Ports extends PortSpecs>(
  link: WholeLink<Ports>,
  latency: number,
): Generator<Panel[]> {
  const { shape } = link;
  const { min, max } = shape.lengths;
  const lengths = [min, Math.min(max, min + 40)] as const;
  const clocks = Math.ceil(latency + (2 * tracedPackets * lengths[1]) / shape.wireBytesPerClock);
  const twoWay = isTwoWay(shape);
  const traffic = { packets: tracedPackets, lengths, twoWay };
  const trace = tracePanel(drive(link, { traffic, trace: { clocks } }));
  yield [trace];

  const rows = reportRows(drive(link, { traffic: { packets: 300, twoWay } }));
  const caption = 'Random lengths at full load on a clean wire. `ipcore link` adds faults.';
  yield [trace, { kind: 'table', title: 'Under load', columns: ['', 'Measured'], rows, caption }];
}
