// What passes between the link layer and a physical layer: columns of 32 bits, one or two a clock.
import { bool, enumOf, struct, uint, type Bool, type Wire } from '@ip/hdl';

/** The `detail` of a packet-not-accepted. `character` is also the parallel port's S parity. */
export const causes = {
  ackId: 1,
  symbol: 2,
  stopped: 3,
  crc: 4,
  character: 5,
  general: 7,
} as const;

/** The `detail` of a link-response. */
export const portStates = { ok: 0, error: 2, retryStopped: 4, errorStopped: 5 } as const;

/** The `request` of a link-request. */
export const requests = { reset: 3, inputStatus: 4 } as const;

export const replyKind = enumOf('none', 'accepted', 'retry', 'notAccepted', 'response');
export const commandKind = enumOf(
  'none',
  'start',
  'stomp',
  'end',
  'restart',
  'request',
  'multicast',
);

/**
 * A control symbol. With neither a reply nor a command it is a status or an idle, and `ackId` is
 * the next expected. A parallel port never has both, has no `start`, and uses 3 bits of `ackId`.
 */
export const linkSymbol = struct({
  reply: replyKind,
  ackId: uint(5),
  detail: uint(3),
  command: commandKind,
  request: uint(3),
});
export type LinkSymbol = typeof linkSymbol.zero;

export const columnKind = enumOf('none', 'data', 'symbol');

/** Data is as on the wire. A column of kind `none` lies between packets, and holds a status. */
export const sentColumn = struct({
  kind: columnKind,
  isFirst: bool,
  data: uint(32),
  symbol: linkSymbol,
});
export type SentColumn = typeof sentColumn.zero;

/** `idle` is a fault only inside a packet. */
export const faultKind = enumOf('none', 'idle', 'symbol', 'character');

/** `fault` acts before the rest of its column. Only a parallel port sets `isFirst`. */
export const receivedColumn = struct({ ...sentColumn.fields, fault: faultKind });
export type ReceivedColumn = typeof receivedColumn.zero;

/** On the transmit clock. The physical layer sets the wires. */
export interface TransmitSide {
  /** From registers, the earliest first. They hold while `ready` is low. */
  readonly columns: readonly SentColumn[];
  readonly ready: Wire<Bool>;
  /** PORT_OK. While it is low the columns are empty, and an open packet is abandoned. */
  readonly isUp: Wire<Bool>;
  /** Once the open packet has ended, the columns stay empty. */
  readonly wantsGap: Wire<Bool>;
  /** Stomps the open packet, which is sent again once it is wholly buffered. */
  readonly mustStomp: Wire<Bool>;
  /** PORT_UNINIT, and bit 3 of ERRSTAT. */
  readonly isUninitialized: Wire<Bool>;
  readonly isPresent: Wire<Bool>;
  /** From the core's own PCTRL0. The link layer adds the enable pins. */
  readonly isOutputEnabled: Wire<Bool>;
  readonly isInputEnabled: Wire<Bool>;
  readonly skipsChecks: Wire<Bool>;
  /** Stops reception. Its fall empties the transmit buffer and zeroes the ackIDs. */
  readonly isDisabled: Wire<Bool>;
  /** Pulses: PORT_ERR is being set, and a link-request went unanswered. */
  readonly fails: Bool;
  readonly missesResponse: Bool;
}

/** On the receive clock. */
export interface ReceiveSide {
  readonly columns: readonly Wire<ReceivedColumn>[];
  /** While it is low the columns are ignored, and an open packet is spoilt. */
  readonly isOn: Wire<Bool>;
}
