import type { Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, enumOf, mux, select, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { LinkConfig } from '../../params.js';
import { columnKind, commandKind, linkSymbol, sentColumn } from '../boundary.js';
import type { LinkSymbol, SentColumn } from '../boundary.js';
import { clearedBy, firstOf, plusOneIf } from '../parts.js';
import type { Group } from './sealer.js';
import { columnWindow, type Upcoming } from './window.js';

/** `closing`: every column has gone, but not yet what ends the packet. */
const phaseType = enumOf('between', 'open', 'closing');
type Phase = typeof phaseType.zero;

export interface FramerInputs {
  readonly groups: Stream<Group>;
  /** The input's replies, and the output's restarts and link-requests. */
  readonly replies: Stream<LinkSymbol>;
  readonly orders: Stream<LinkSymbol>;
  /** The ackID that a status names. */
  readonly expected: UInt;
  readonly moves: Bool;
  readonly isRunning: Bool;
  readonly wantsGap: Bool;
  readonly mustStomp: Bool;
}

/** What happens to packets on a clock; none of it can happen twice. */
export type FramerEvents = Readonly<Record<'begins' | 'finishes' | 'cancels' | 'stomps', Bool>>;

interface Slot extends FramerEvents {
  readonly column: SentColumn;
  readonly phase: Phase;
  readonly takes: Bool;
  readonly obeys: Bool;
}

interface Before {
  readonly phase: Phase;
  readonly next: Upcoming;
  readonly hasReply: Bool;
  readonly hasOrder: Bool;
}

function fillSlot(m: Builder, c: LinkConfig, inputs: FramerInputs, before: Before): Slot {
  const { phase, next, hasReply, hasOrder } = before;
  const { isRunning, mustStomp } = inputs;
  const isSerial = c.format === 'serial';
  const [isOpen, isClosing] = [phase.eq('open'), phase.eq('closing')];
  // Only a serial symbol has room for a command beside a reply.
  const isFree = hasReply.not().or(isSerial);
  const hasData = next.exists.and(isRunning);
  const mayBegin = hasData.and(anyOf([isOpen, hasOrder, inputs.wantsGap, mustStomp]).not());

  const { begins, stomps, obeys, finishes } = m.named({
    begins: isFree.and(mayBegin),
    stomps: allOf([isFree, isOpen, isRunning, mustStomp]),
    obeys: allOf([isFree, hasOrder, phase.eq('between').or(isOpen.and(isRunning.not()))]),
    finishes: isFree.and(isClosing),
  });
  const continues = allOf([isOpen, hasData, hasReply.not(), mustStomp.not()]);
  const takes = m.name('takes', continues.or(begins.and(!isSerial)));
  const cancels = stomps.or(obeys.and(isOpen));

  const command = firstOf([
    { valid: stomps, payload: commandKind.of('stomp') },
    { valid: obeys, payload: inputs.orders.payload.command },
    { valid: begins, payload: commandKind.of(isSerial ? 'start' : 'none') },
    { valid: finishes, payload: commandKind.of('end') },
    { valid: bool.of(true), payload: commandKind.of('none') },
  ]);
  const status = linkSymbol.zero.with({ ackId: inputs.expected });
  const request = mux(obeys, inputs.orders.payload.request, 0);
  const isSymbol = anyOf([hasReply, isOpen, isClosing, begins, obeys]);
  const column = sentColumn.of({
    kind: mux(takes, 'data', mux(isSymbol, 'symbol', columnKind.of('none'))),
    isFirst: takes.and(next.isFirst),
    data: next.data,
    symbol: mux(hasReply, inputs.replies.payload, status).with({ command, request }),
  });

  const after = firstOf([
    { valid: takes.and(next.isLast), payload: phaseType.of('closing') },
    { valid: begins, payload: phaseType.of('open') },
    { valid: finishes.or(cancels), payload: phaseType.of('between') },
    { valid: bool.of(true), payload: phase },
  ]);
  return { column, phase: m.name('phase', after), takes, obeys, begins, finishes, cancels, stomps };
}

/** Weaves packets and control symbols into columns. A reply never waits for a packet's end. */
export function frameColumns(
  m: Builder,
  c: LinkConfig,
  inputs: FramerInputs,
): FramerEvents & { columns: SentColumn[] } {
  const { moves, replies, orders } = inputs;
  const taken = m.wire('taken', uintUpTo(c.columns));
  const running = clearedBy(m, inputs.isRunning.not());
  const window = columnWindow(running, inputs.groups, { columns: c.columns, taken });
  const phase = m.reg('phase', phaseType, { reset: 'between' });

  const slots: Slot[] = [];
  let used = taken.type.zero;
  for (const n of range(c.columns)) {
    const slot = fillSlot(m.scope(`slot${n}`), c, inputs, {
      phase: slots.at(-1)?.phase ?? phase,
      next: select(used, window.slice(0, n + 1)),
      hasReply: replies.valid.and(n === 0),
      hasOrder: orders.valid.and(anyOf(slots.map(({ obeys }) => obeys)).not()),
    });
    used = plusOneIf(used, slot.takes);
    slots.push(slot);
  }

  const happens = (event: keyof FramerEvents | 'obeys'): Bool =>
    m.name(event, moves.and(anyOf(slots.map((slot) => slot[event]))));
  taken.set(mux(moves, used, 0));
  replies.ready.set(moves);
  orders.ready.set(happens('obeys'));
  m.when(moves, () => phase.next(slots.at(-1)!.phase));

  const columns = slots.map(({ column }, n) => {
    const kind = m.reg(`kind${n}`, columnKind, { reset: 'none' });
    const symbol = m.reg(`symbol${n}`, linkSymbol, { reset: linkSymbol.zero });
    const isFirst = m.reg(`is_first${n}`, bool, { reset: false });
    const data = m.reg(`data${n}`, column.data.type);
    m.when(moves, () => {
      kind.next(column.kind);
      symbol.next(column.symbol);
      isFirst.next(column.isFirst);
      data.next(column.data);
    });
    return sentColumn.of({ kind, symbol, isFirst, data });
  });
  return {
    columns,
    begins: happens('begins'),
    finishes: happens('finishes'),
    cancels: happens('cancels'),
    stomps: happens('stomps'),
  };
}
