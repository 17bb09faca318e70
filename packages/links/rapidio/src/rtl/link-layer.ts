import { streamOf, synchronize, synchronizeWord } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { LinkConfig } from '../params.js';
import type { AirBus } from './air-bus.js';
import {
  receivedColumn,
  type LinkSymbol,
  type ReceiveSide,
  type TransmitSide,
} from './boundary.js';
import { alsoResetBy, pulseOf, type Choice } from './parts.js';
import type { LinkPins } from './ports.js';
import { controlRegisters, statusRegisters } from './registers.js';
import { receiver } from './rx/index.js';
import { transmitter } from './tx/index.js';

/** Carries the ackID that software gives the input to the receive clock. */
function inboundAckId(m: Builder, rx: Builder, written: Choice<UInt>): Choice<UInt> {
  const isWaiting = m.reg('is_waiting', bool, { reset: false });
  const ackId = m.reg('ack_id', written.payload.type);
  const waiting = streamOf(m, 'waiting', { valid: isWaiting, payload: ackId });
  isWaiting.next(written.valid.or(isWaiting.and(waiting.ready.not())));
  m.when(written.valid, () => ackId.next(written.payload));
  const { output } = synchronizeWord(m, 'crossing', waiting, { to: rx.domain });
  output.ready.set(true);
  return output;
}

/**
 * Everything between the user's ports and a physical layer. `m` is on the transmit clock, and the
 * resets of `m` and `rx` are asynchronous.
 */
export function linkLayer(
  m: Builder,
  io: LinkPins,
  c: LinkConfig,
  { bus, rx }: { bus: AirBus; rx: Builder },
): { tx: TransmitSide; rx: ReceiveSide } {
  const levels = m.scope('link').wires({
    ready: bool,
    isUp: bool,
    wantsGap: bool,
    mustStomp: bool,
    isUninitialized: bool,
    isPresent: bool,
    isOutputEnabled: bool,
    isInputEnabled: bool,
    skipsChecks: bool,
    isDisabled: bool,
  });
  const receiving: ReceiveSide = {
    columns: range(c.columns).map((n) => rx.wire(`link_received${n}`, receivedColumn)),
    isOn: rx.wire('link_is_on', bool),
  };
  const commands = controlRegisters(bus, io, c);

  const crossed = (name: string, level: Bool, reset: boolean): Bool =>
    synchronize(rx, name, m.delay(name, level, { reset }), { reset });
  const isDisabled = crossed('input_is_disabled', levels.isDisabled, false);
  const inbound = c.softwareRecovery
    ? inboundAckId(m.scope('inbound'), rx, commands.inbound)
    : { valid: bool.of(false), payload: commands.inbound.payload.type.zero };
  const input = receiver({ rx: rx.scope('in'), tx: m.scope('in') }, io, c, {
    columns: receiving.columns,
    isOn: receiving.isOn.and(isDisabled.not()),
    isEnabled: crossed('input_is_enabled', levels.isInputEnabled.or(io.input_enable), true),
    isChecking: crossed('input_is_checking', levels.skipsChecks.not(), true),
    renumbers: {
      valid: isDisabled.or(inbound.valid),
      payload: mux(isDisabled, 0, inbound.payload),
    },
  });

  const { heard, replies, expected } = input;
  const hears = (command: LinkSymbol['command']['literal']): Bool =>
    heard.valid.and(heard.payload.command.eq(command));
  const wasDisabled = m.delay('was_disabled', levels.isDisabled, { reset: false });
  const wipes = pulseOf(m, 'wipes', hears('request').or(wasDisabled.and(levels.isDisabled.not())));
  const { columns, output } = transmitter(alsoResetBy(m.scope('out'), wipes), io, c, {
    ...levels,
    isEnabled: m.delay('is_enabled', levels.isOutputEnabled.or(io.output_enable), { reset: false }),
    replies,
    expected,
    heard,
    commands,
  });

  const sends = (reply: LinkSymbol['reply']['literal']): Bool =>
    pulseOf(m, `sent_${reply}`, replies.fire.and(replies.payload.reply.eq(reply)));
  io.packet_accepted.set(sends('accepted'));
  io.packet_retry.set(sends('retry'));
  io.packet_not_accepted.set(sends('notAccepted'));
  io.resetRequest.set(pulseOf(m, 'heard_reset', hears('request')));
  io.multicastEvent.set(pulseOf(m, 'heard_multicast', hears('multicast')));

  const side = { ...levels, columns, fails: output.fails, missesResponse: output.missesResponse };
  statusRegisters(m.scope('status'), bus, c, { side, input, output });
  return { tx: side, rx: receiving };
}
