import { synchronize } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, concat, mux, uintUpTo, type Bool, type Builder } from '@ip/hdl';
import { clearedBy, columnKind, faultKind, firstOf, plusOneIf, pulseOf } from '@ip/rapidio';
import { receivedColumn, type ReceivedColumn, type ReceiveSide } from '@ip/rapidio';
import type { Config } from '../../params.js';
import type { Pins } from '../ports.js';
import { decodeSymbol } from '../symbols.js';
import { deskew } from './deskew.js';
import { isIdle, receiveLane } from './lane.js';
import { framed, frameSingleLane, type Framed } from './single-lane.js';

const statusesBeforeOk = 7;

/** On the receive clock. */
export type ReceiveMode = Record<'isListening' | 'mayReceive' | 'isNarrow' | 'usesLane2', Bool>;

/** From registers on the receive clock. */
export interface LaneStatus {
  readonly hasSync: readonly Bool[];
  readonly isAligned: Bool;
  readonly heardOne: Bool;
  readonly heardSeven: Bool;
}

function parse(given: Framed, isNarrow: Bool): { column: ReceivedColumn; isStatus: Bool } {
  const signs = given.signs.items;
  const [first, ...rest] = signs.map(({ kind }) => kind);
  const data = concat(...signs.map(({ byte }) => byte));
  const { symbol, isGood, isStatus } = decodeSymbol(data.truncate(24));

  const restIsData = allOf(rest.map((kind) => kind.eq('data')));
  const [isData, isSymbol] = [
    first!.eq('data').and(restIsData),
    first!.eq('delimiter').and(restIsData),
  ];
  // On one lane, the next symbol may begin among idles. It comes again as a column of its own.
  const belongsToSymbol = (n: number): Bool =>
    anyOf(signs.slice(0, n + 1).map(({ kind }) => kind.eq('delimiter'))).and(isNarrow);
  const isGap = allOf(signs.map((each, n) => isIdle(each).or(belongsToSymbol(n).and(n > 0)))).and(
    isIdle(signs[0]!),
  );

  const isBad = anyOf([isData, isSymbol, isGap]).not().or(given.skipsOthers);
  const fault = firstOf([
    { valid: given.exists.not(), payload: faultKind.of('none') },
    { valid: isSymbol.and(isGood.not()), payload: faultKind.of('symbol') },
    { valid: isBad, payload: faultKind.of('character') },
    { valid: isGap.or(given.skipsIdles), payload: faultKind.of('idle') },
    { valid: bool.of(true), payload: faultKind.of('none') },
  ]);
  const isSound = allOf([given.exists, isSymbol, isGood]);
  const kind = mux(isSound, 'symbol', mux(given.exists.and(isData), 'data', columnKind.of('none')));
  const column = receivedColumn.of({ kind, isFirst: false, data, symbol, fault });
  return { column, isStatus: isSound.and(isStatus) };
}

/** Counts good status symbols with no error between them, up to those that PORT_OK needs. */
function countStatuses(
  m: Builder,
  columns: readonly { column: ReceivedColumn; isStatus: Bool }[],
): Pick<LaneStatus, 'heardOne' | 'heardSeven'> {
  const heard = m.reg('statuses', uintUpTo(statusesBeforeOk), { reset: 0 });
  const after = columns.reduce((count, { column: { fault }, isStatus }) => {
    const isError = fault.eq('symbol').or(fault.eq('character'));
    return mux(count.eq(statusesBeforeOk), count, mux(isError, 0, plusOneIf(count, isStatus)));
  }, heard.bits);
  heard.next(after);
  return {
    heardOne: pulseOf(m, 'heard_one', after.any()),
    heardSeven: pulseOf(m, 'heard_seven', after.eq(statusesBeforeOk)),
  };
}

/** From the bits of the lanes to the link layer's columns. */
export function receiveLanes(
  m: Builder,
  io: Pins,
  c: Config,
  { link, mode }: { link: ReceiveSide; mode: ReceiveMode },
): LaneStatus {
  const { isNarrow, usesLane2 } = mode;
  const width = 10 * c.groups;
  const hasSignal = synchronize(m, 'has_signal', io.signalDetect, { reset: 0 });
  const lanes = range(c.lanes).map((lane) => {
    const raw = io.rxBits.slice(width * lane + width - 1, width * lane);
    return receiveLane(m.scope(`lane${lane}`), raw, mode.isListening.and(hasSignal.bit(lane)));
  });
  const hasSync = lanes.map((lane) => lane.hasSync);
  const [lane0, lane2] = [lanes[0]!, lanes[2] ?? lanes[0]!];
  const chosen = lane0.signs.map((each, n) => mux(usesLane2, lane2.signs[n]!, each));
  const single = frameSingleLane(m.scope('single'), chosen);
  const wide =
    c.lanes === 4
      ? deskew(
          m.scope('deskew'),
          lanes.map(({ signs }) => signs),
          allOf(hasSync),
        )
      : { columns: [], isAligned: bool.of(false) };

  const isSound = mux(isNarrow, mux(usesLane2, lane2.hasSync, lane0.hasSync), wide.isAligned);
  const isOn = m.name('is_on', mode.mayReceive.and(isSound));
  const columns = range(c.columns).map((slot) => {
    const signs = wide.columns[slot] ?? single.signs;
    const striped = framed.zero.with({ signs, exists: true });
    const narrow = slot === 0 ? single : striped.with({ exists: false });
    const given = m.delay(`framed${slot}`, mux(isNarrow, narrow, striped), { reset: framed.zero });
    const { column, isStatus } = parse(given, isNarrow);
    return {
      column: m.delay(`column${slot}`, column, { reset: receivedColumn.zero }),
      isStatus: pulseOf(m, `is_status${slot}`, isStatus),
    };
  });

  const used = [
    ...chosen.map((each) => [each, isNarrow] as const),
    ...wide.columns.flat().map((each) => [each, isNarrow.not()] as const),
  ];
  const isBad = anyOf(used.map(([{ kind }, isUsed]) => kind.eq('bad').and(isUsed)));
  io.char_err.set(pulseOf(m, 'bad_character', isBad.and(isOn)));

  const statuses = countStatuses(clearedBy(m, isOn.not()), columns);
  link.isOn.set(statuses.heardSeven);
  columns.forEach(({ column }, slot) => link.columns[slot]!.set(column));
  return { hasSync, isAligned: wide.isAligned, ...statuses };
}
