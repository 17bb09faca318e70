// The registers that both cores have. PCTRL0 is each core's own.
import { bool, mux, reg, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { LinkConfig } from '../params.js';
import type { AirBus } from './air-bus.js';
import { portStates, requests, type TransmitSide } from './boundary.js';
import type { Choice } from './parts.js';
import type { LinkPins } from './ports.js';
import type { Receiver } from './rx/index.js';
import type { Commands, Output } from './tx/output.js';

/** In bytes. */
export const addresses = {
  PHEAD0: 0x100,
  PLTCTRL: 0x120,
  PRTCTRL: 0x124,
  PGCTRL: 0x13c,
  LMREQ: 0x140,
  LMRESP: 0x144,
  ACKID: 0x148,
  ERRSTAT: 0x158,
  PCTRL0: 0x15c,
} as const;

const longestTimeout = 0xff_ffff;
const portErrorBit = 2;
/** A link-response's status on a serial wire. */
const statusOk = 16;

export const featureId = (c: LinkConfig): number =>
  c.format === 'parallel' ? 1 : c.softwareRecovery ? 5 : 4;

/** Declares what software writes, and gives what it asks of the output and the input. */
export function controlRegisters(
  bus: AirBus,
  io: LinkPins,
  c: LinkConfig,
): Commands & { inbound: Choice<UInt> } {
  const { PHEAD0, PLTCTRL, PRTCTRL, PGCTRL, LMREQ, ACKID, ERRSTAT } = addresses;
  bus.show(PHEAD0, 0, uint(16).of(featureId(c)));
  bus.show(PHEAD0, 16, io.ef_ptr);
  bus.field('general', PGCTRL, 29, 3, 0);
  io.port_response_timeout.set(bus.field('response_timeout', PRTCTRL, 8, 24, longestTimeout));
  if (c.softwareRecovery) bus.field('link_request', LMREQ, 0, 3, 0);

  const renumbers = bus.writes(ACKID).and(c.softwareRecovery);
  return {
    timeout: bus.field('link_timeout', PLTCTRL, 8, 24, longestTimeout),
    triesAgain: bus.writes(ERRSTAT).and(bus.data.bit(portErrorBit)),
    request: { valid: bus.writes(LMREQ).and(c.softwareRecovery), payload: bus.data.truncate(3) },
    renumbers: { valid: renumbers, payload: bus.data.truncate(5) },
    discards: renumbers.and(bus.data.msb),
    inbound: { valid: renumbers, payload: bus.data.slice(28, 24) },
  };
}

function recoveryRegisters(m: Builder, bus: AirBus, input: Receiver, output: Output): void {
  const { LMREQ, LMRESP, ACKID } = addresses;
  const { isAwaited, isValid, ackId, status } = m.regs({
    isAwaited: reg(bool, { reset: false }),
    isValid: reg(bool, { reset: false }),
    ackId: reg(uint(5), { reset: 0 }),
    status: reg(uint(5), { reset: 0 }),
  });
  const { valid, payload: heard } = input.heard;
  const { orders } = output;
  const isSent = orders.fire.and(orders.payload.command.eq('request'));
  const hasNoResponse = isSent.and(orders.payload.request.ne(requests.inputStatus));
  const responds = valid.and(heard.reply.eq('response')).and(isAwaited);

  m.when(bus.reads(LMRESP), () => isValid.next(false));
  m.when(responds.or(hasNoResponse), () => {
    isAwaited.next(false);
    isValid.next(true);
  });
  m.when(responds, () => {
    ackId.next(heard.ackId);
    status.next(mux(heard.detail.eq(portStates.ok), statusOk, heard.detail.extend(5)));
  });
  m.when(bus.writes(LMREQ), () => {
    isAwaited.next(true);
    isValid.next(false);
  });
  bus.show(LMRESP, 31, isValid);
  bus.show(LMRESP, 5, ackId);
  bus.show(LMRESP, 0, status);
  bus.show(ACKID, 24, input.expected);
  bus.show(ACKID, 8, output.oldest);
  bus.show(ACKID, 0, output.assigned);
}

/** Declares what software reads of the link's state. */
export function statusRegisters(
  m: Builder,
  bus: AirBus,
  c: LinkConfig,
  { side, input, output }: { side: TransmitSide; input: Receiver; output: Output },
): void {
  const { ERRSTAT } = addresses;
  const states: [number, Bool][] = [
    [19, output.isRetried],
    [18, output.isRetryStopped],
    [16, output.isErrorStopped],
    [10, input.isRetryStopped],
    [8, input.isErrorStopped],
    [3, side.isPresent],
    [1, side.isUp],
    [0, side.isUninitialized],
  ];
  for (const [bit, state] of states) bus.show(ERRSTAT, bit, state);

  // The input can stop and recover between two clocks of this side, but its refusal still comes.
  const refuses = input.replies.valid.and(input.replies.payload.reply.eq('notAccepted'));
  const rises = (name: string, level: Bool): Bool =>
    level.and(m.delay(name, level, { reset: false }).not());
  bus.sticky('met_retry', ERRSTAT, 20, output.isRetryStopped);
  bus.sticky('met_output_error', ERRSTAT, 17, rises('output_was_stopped', output.isErrorStopped));
  bus.sticky('met_input_error', ERRSTAT, 9, refuses);
  bus.sticky('has_failed', ERRSTAT, portErrorBit, output.fails);
  if (c.softwareRecovery) recoveryRegisters(m.scope('recovery'), bus, input, output);
}
