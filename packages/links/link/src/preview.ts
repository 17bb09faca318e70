import { counted, Random } from '@ip/common';
import type { Panel } from '@ip/core';
import type { PortSpecs } from '@ip/hdl';
import type { Packet } from './packet.js';
import { isTwoWay, type LinkShape } from './shape.js';
import { randomPackets } from './traffic.js';
import { drive, type WholeLink } from './trial/drive.js';
import { reportRows } from './trial/report.js';
import { traceCells, traceColumns } from './trial/trace.js';

const [tracedPackets, loadPackets] = [8, 300];
const [mostClocks, mostLines] = [2000, 200];

function shortPackets(shape: LinkShape): Packet[] {
  const { min, max } = shape.lengths;
  const lengths = [min, Math.min(max, min + 40)] as const;
  const traffic = { packets: tracedPackets, lengths, twoWay: isTwoWay(shape) };
  return [...randomPackets(shape, traffic, new Random(1))];
}

/** A decoded trace of a few packets, and then the figures of a longer run. `own` are the user's. */
export function* previewLink<Ports extends PortSpecs>(
  link: WholeLink<Ports>,
  latency: number,
  own: readonly Packet[] = [],
): Generator<Panel[]> {
  const { shape } = link;
  const hasOwn = own.length > 0;
  const few = hasOwn ? own.slice(0, tracedPackets) : shortPackets(shape);
  const bytes = few.reduce((sum, { data }) => sum + data.length + 20, 0);
  const clocks = Math.min(mostClocks, Math.ceil(latency + bytes / shape.wireBytesPerClock));
  const { trace = [] } = drive(link, { trace: { clocks } }, { packets: few });
  const whose = hasOwn ? 'from the start of your file' : 'of random bytes';
  const traced: Panel = {
    kind: 'table',
    title: 'The wire, decoded',
    columns: traceColumns,
    rows: trace.slice(0, mostLines).map(traceCells),
    caption: `${counted(few.length, 'packet')} ${whose}, through the RTL.`,
  };
  yield [traced];

  const traffic = { packets: loadPackets, twoWay: isTwoWay(shape) };
  const report = drive(link, { traffic }, hasOwn ? { packets: own.slice(0, loadPackets) } : {});
  const caption = `Packets ${whose}, at full load on a clean wire. ipcore link adds faults.`;
  const rows = reportRows(report);
  yield [
    traced,
    { kind: 'table', title: 'Under load', columns: ['Figure', 'Measured'], rows, caption },
  ];
}
