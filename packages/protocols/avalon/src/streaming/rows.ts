import type { Columns, Harness } from '@ip/bench';
import { mux, pack, uint, type Bool, type IntType, type Signal, type UInt } from '@ip/hdl';
import { driveAvalonSt, monitorAvalonSt } from './agents.js';
import type { AvalonStRules } from './checker.js';
import { avalonBeat, type AvalonStOptions } from './options.js';
import type { AvalonLink, AvalonReceiver, AvalonSender } from './ports.js';
import { symbolLayout } from './symbols.js';

function columnTypes(options: AvalonStOptions<Signal>): Record<string, IntType> {
  const { format, positions } = symbolLayout(options);
  const marker = uint(options.packets === true ? 1 : 0);
  const columns = {
    data: positions.length === 1 ? format : uint(options.data.width),
    sop: marker,
    eop: marker,
    channel: uint(options.channelWidth ?? 0),
    error: uint(options.errorWidth ?? 0),
    empty: uint(options.emptyWidth ?? 0),
  };
  return Object.fromEntries(Object.entries(columns).filter(([, { width }]) => width > 0));
}

/** The columns of a table with a beat a row: those of a beat's fields that have a port. */
export function avalonStColumns(options: AvalonStOptions<Signal>): Columns {
  return columnTypes(options);
}

/** Drives a port from the feed `name`, which has a beat a row. High when a beat moves. */
export function feedAvalonSt<S extends Signal>(
  h: Harness,
  name: string,
  port: AvalonSender<S>,
  rules?: AvalonStRules,
): Bool {
  const type = avalonBeat(port.options);
  const beats = h.feed(name, avalonStColumns(port.options)).map((row) =>
    type.of({
      data: row.data?.as(type.fields.data) ?? type.fields.data.zero,
      sop: row.sop?.bit(0) ?? true,
      eop: row.eop?.bit(0) ?? true,
      channel: row.channel?.bits ?? 0,
      error: row.error?.bits ?? 0,
      empty: row.empty?.bits ?? 0,
    }),
  );
  return driveAvalonSt(h, name, port, beats, rules);
}

/** The data of a beat with zeros for its empty symbols, whose lines may hold anything. */
function meantData({ options, beat }: AvalonLink<Signal>, empty: UInt): UInt {
  const { format, positions } = symbolLayout(options);
  const symbols = positions.map((low, index) => {
    const symbol = beat.data.bits.slice(low + format.width - 1, low);
    const canBeEmpty = index > 0 && empty.width > 0;
    return canBeEmpty ? mux(empty.lt(positions.length - index), symbol, 0) : symbol;
  });
  return pack(options.firstSymbol === 'low' ? symbols : symbols.toReversed());
}

/** Takes a port's beats into the capture `name`, a beat a row. High when a beat moves. */
export function captureAvalonSt<S extends Signal>(
  h: Harness,
  name: string,
  port: AvalonReceiver<S>,
  rules?: AvalonStRules,
): Bool {
  const { sop, eop, channel, error } = port.beat;
  const empty = mux(eop, port.beat.empty, 0);
  const data = meantData(port, empty);
  const fields: Record<string, Signal> = { data, sop, eop, channel, error, empty };
  const row = Object.entries(columnTypes(port.options)).map(
    ([column, type]) => [column, fields[column]!.as(type)] as const,
  );

  const moves = monitorAvalonSt(h, name, port, rules);
  h.capture(name, moves, Object.fromEntries(row));
  return moves;
}
