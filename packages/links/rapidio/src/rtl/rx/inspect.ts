import { atLeast } from '@ip/atlantic';
import { bool, mux, select, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { crc16, crcStart, crcStep } from '@ip/line-coding';
import { packetBlocks, type LinkConfig } from '../../params.js';
import { linkSymbol, type ReceivedColumn } from '../boundary.js';
import { covered, priorityIn } from '../parts.js';
import type { LinkPins } from '../ports.js';

export interface Inspected {
  readonly column: ReceivedColumn;
  /** The packet's columns before this one have a good CRC. */
  readonly followsGoodCrc: Bool;
  /** For a first column, and a clock before it: the free blocks that its priority needs. */
  readonly needed: UInt;
}

/** By priority. A port that is below a whole packet leaves its parameter in force. */
function thresholdsOf(io: LinkPins, c: LinkConfig): UInt[] {
  const given = [
    [io.rx_threshold_0, c.rxThreshold0],
    [io.rx_threshold_1, c.rxThreshold1],
    [io.rx_threshold_2, c.rxThreshold2],
  ] as const;
  return [
    ...given.map(([port, blocks]) => mux(atLeast(port, packetBlocks), port, blocks)),
    io.rx_threshold_0.type.of(packetBlocks),
  ];
}

/** Works out, in a clock of its own, what does not depend on the input's state. */
export function inspectColumns(
  m: Builder,
  io: LinkPins,
  c: LinkConfig,
  columns: readonly ReceivedColumn[],
): Inspected[] {
  const thresholds = thresholdsOf(io, c);
  const sum = m.reg('crc', uint(16), { reset: 0 });
  const hasStarted = m.reg('has_started', bool, { reset: false });
  let [crc, awaitsFirst]: [UInt, Bool] = [sum, hasStarted];

  const inspected = columns.map((given, n) => {
    const isData = given.kind.eq('data');
    const symbol = mux(given.kind.eq('symbol'), given.symbol, linkSymbol.zero);
    const isFirst = isData.and(c.format === 'serial' ? awaitsFirst : given.isFirst);
    const column = given.with({ isFirst, symbol });
    const followsGoodCrc = m.delay(`follows_good_crc${n}`, crc.eq(0));
    const needed = select(priorityIn(given.data), thresholds);

    const message = mux(isFirst, covered(given.data), given.data);
    const stepped = crcStep(crc16, mux(isFirst, crcStart(crc16), crc), message);
    crc = m.name(`crc_after${n}`, mux(isData, stepped, crc));
    awaitsFirst = symbol.command.eq('start').or(awaitsFirst.and(isData.not()));

    const held = m.delay(`column${n}`, column, { reset: column.type.zero });
    return { column: held, followsGoodCrc, needed };
  });
  sum.next(crc);
  hasStarted.next(awaitsFirst);
  return inspected;
}
