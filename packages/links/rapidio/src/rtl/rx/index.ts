import { dualClockFifo, streamOf, synchronize, type Stream } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { anyOf, bool, mux, struct, typeOf, uint, vec } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt } from '@ip/hdl';
import type { LinkConfig } from '../../params.js';
import { linkSymbol, receivedColumn, replyKind } from '../boundary.js';
import type { LinkSymbol, ReceivedColumn } from '../boundary.js';
import { alsoResetBy, oneByOne, pulseForEach, pulseOf, type Choice } from '../parts.js';
import type { LinkPins } from '../ports.js';
import { receiveBuffer } from './buffer.js';
import { controlInput, type Input } from './input.js';
import { inspectColumns } from './inspect.js';

/** On the receive clock. */
export interface ReceiverInputs {
  readonly columns: readonly ReceivedColumn[];
  readonly isOn: Bool;
  readonly isEnabled: Bool;
  readonly isChecking: Bool;
  readonly renumbers: Choice<UInt>;
}

/** On the transmit clock. */
export interface Receiver {
  /** What the input wants sent. */
  readonly replies: Stream<LinkSymbol>;
  /** The ackID that the input expects, as far as the replies have told. */
  readonly expected: UInt;
  /** The partner's replies and multicast-events. The command `request` is a fourth reset. */
  readonly heard: Choice<LinkSymbol>;
  readonly isRetryStopped: Bool;
  readonly isErrorStopped: Bool;
}

interface Clocks {
  readonly rx: Builder;
  readonly tx: Builder;
}

/** It holds a whole window of acknowledgements, which is all that a partner can cause. */
function cross<S extends Signal>(
  { rx, tx }: Clocks,
  c: LinkConfig,
  name: string,
  record: Choice<S>,
): Stream<S> {
  const depth = 2 ** clog2(c.window + 4);
  return dualClockFifo(rx, name, streamOf(rx, name, record), { depth, to: tx.domain }).output;
}

/** Brings the input's replies to the transmit clock, in order. */
function repliesOf(
  clocks: Clocks,
  c: LinkConfig,
  { steps, expected }: Input,
  { isOn, isRenumbered }: { isOn: Bool; isRenumbered: Bool },
): Pick<Receiver, 'replies' | 'expected'> {
  const { rx, tx } = clocks;
  const other = struct({ reply: replyKind, detail: uint(3) });
  // A packet has two columns or more, so a clock accepts at most one, and before any other reply.
  const accepts = pulseOf(rx, 'accepted', anyOf(steps.map((step) => step.accepts)));
  const others = steps.map(({ reply, detail }, n) =>
    rx.delay(`reply${n}`, other.of({ reply, detail }), { reset: other.zero }),
  );
  const type = struct({ accepts: bool, expected: typeOf(expected), others: vec(other, c.columns) });
  const records = cross(clocks, c, 'replies', {
    valid: anyOf([accepts, isRenumbered, ...others.map(({ reply }) => reply.ne('none'))]),
    payload: type.of({ accepts, expected, others }),
  });

  const record = records.payload;
  const ackId = record.expected.extend(5);
  const acceptedId = record.expected.subWrap(1).extend(5);
  const all = oneByOne(tx, 'reply', records, [
    {
      valid: record.accepts,
      payload: linkSymbol.zero.with({ reply: 'accepted', ackId: acceptedId }),
    },
    ...record.others.items.map(({ reply, detail }) => ({
      valid: reply.ne('none'),
      payload: linkSymbol.zero.with({ reply, detail, ackId }),
    })),
  ]);
  const told = tx.reg('told', uint(5), { reset: 0 });
  tx.when(all.fire.or(records.fire), () => told.next(ackId));

  // Replies from before a loss of the link would only mislead the partner.
  const isWanted = synchronize(tx, 'is_on', isOn, { reset: false });
  const replies = streamOf(tx, 'wanted', { valid: all.valid.and(isWanted), payload: all.payload });
  all.ready.set(replies.ready.or(isWanted.not()));
  return { replies, expected: told };
}

/** Brings what the output and the user must hear of to the transmit clock. */
function newsOf(clocks: Clocks, c: LinkConfig, symbols: readonly LinkSymbol[]): Choice<LinkSymbol> {
  const matters = ({ reply, command }: LinkSymbol): Bool => reply.ne('none').or(command.ne('none'));
  const records = cross(clocks, c, 'news', {
    valid: anyOf(symbols.map(matters)),
    payload: vec(linkSymbol, c.columns).of(symbols),
  });
  const items = records.payload.items.map((payload) => ({ valid: matters(payload), payload }));
  const news = oneByOne(clocks.tx, 'news_item', records, items);
  news.ready.set(true);
  return {
    valid: pulseOf(clocks.tx, 'hears', news.valid),
    payload: clocks.tx.delay('heard', news.payload),
  };
}

/** From the columns that the physical layer received to the user's reads. */
export function receiver(
  clocks: Clocks,
  io: LinkPins,
  c: LinkConfig,
  inputs: ReceiverInputs,
): Receiver {
  const { rx: m, tx } = clocks;
  const heeded = inputs.columns.map((column) =>
    column.with({
      kind: mux(inputs.isOn, column.kind, 'none'),
      fault: mux(inputs.isOn, column.fault, receivedColumn.zero.fault),
    }),
  );
  const columns = inspectColumns(m.scope('inspect'), io, c, heeded);
  const isOn = m.delay('is_on', inputs.isOn, { reset: false });

  const wasReset = m.reg('was_reset', bool, { reset: false });
  const buffer = receiveBuffer(alsoResetBy(m.scope('buffer'), wasReset), io, c);
  const input = controlInput(m.scope('input'), c, columns, { ...inputs, ...buffer, isOn });
  const { steps, mode } = input;
  buffer.store(steps);
  wasReset.next(anyOf(steps.map((step) => step.resetsDevice)));

  const isBadSymbol = columns.map(({ column }) => column.fault.eq('symbol'));
  io.symbol_error.set(pulseForEach(m, 'bad_symbol', isBadSymbol));
  io.packet_crc_error.set(pulseOf(m, 'bad_crc', anyOf(steps.map((step) => step.failsCrc))));

  const news = columns.map(({ column: { symbol } }, n) => {
    const isMulticast = symbol.command.eq('multicast');
    const command = mux(
      steps[n]!.resetsDevice,
      'request',
      mux(isMulticast, symbol.command, 'none'),
    );
    return m.delay(`news${n}`, symbol.with({ command, request: 0 }), { reset: linkSymbol.zero });
  });
  const isRenumbered = wasReset.or(pulseOf(m, 'renumbered', inputs.renumbers.valid));
  const shown = (name: 'retryStopped' | 'errorStopped'): Bool =>
    synchronize(tx, name, pulseOf(m, name, mode.eq(name)), { reset: false });
  return {
    ...repliesOf(clocks, c, input, { isOn, isRenumbered }),
    heard: newsOf(clocks, c, news),
    isRetryStopped: shown('retryStopped'),
    isErrorStopped: shown('errorStopped'),
  };
}
