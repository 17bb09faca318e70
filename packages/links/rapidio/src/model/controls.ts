// What control symbols mean, in words that both formats share.

/** `character` is a bad character on a serial link, and bad S parity on a parallel one. */
export type Cause = 'internal' | 'ackId' | 'symbol' | 'stopped' | 'crc' | 'character' | 'general';

export type PortStatus = 'ok' | 'error' | 'retryStopped' | 'errorStopped';

/** The controls that cancel an open packet. */
export const cancels = ['stomp', 'restart', 'inputStatus', 'reset', 'sendTraining'] as const;
export type Cancel = (typeof cancels)[number];

/** A parallel idle is a `status`, whose ackID means nothing. */
export type Control =
  | { readonly kind: 'accepted' | 'retry' | 'status'; readonly ackId: number }
  | { readonly kind: 'notAccepted'; readonly cause: Cause }
  | { readonly kind: 'response'; readonly ackId: number; readonly status: PortStatus }
  | { readonly kind: 'throttle'; readonly code: number }
  | { readonly kind: 'start' | 'end' | 'multicast' | 'reserved' | Cancel };

/** 32 bits of a link, below its line coding. */
export type Unit =
  /** 24 bits if serial, 32 if parallel. A serial one with no `delimiter` gets the right one. */
  | { readonly kind: 'symbol'; readonly bits: number; readonly delimiter?: 'PD' | 'SC' }
  /** `starts` marks the first word of a parallel packet. */
  | { readonly kind: 'data'; readonly bits: number; readonly starts?: boolean }
  | { readonly kind: 'idle' }
  /** A bad character, or bad S parity or framing. */
  | { readonly kind: 'fault' };

export const idleUnit: Unit = { kind: 'idle' };
export const faultUnit: Unit = { kind: 'fault' };

export const isCancel = (kind: string): kind is Cancel => cancels.some((each) => each === kind);

export const controlNames: Readonly<Record<Control['kind'], string>> = {
  accepted: 'packet-accepted',
  retry: 'packet-retry',
  notAccepted: 'packet-not-accepted',
  status: 'status',
  response: 'link-response',
  throttle: 'throttle',
  start: 'start-of-packet',
  end: 'end-of-packet',
  stomp: 'stomp',
  restart: 'restart-from-retry',
  inputStatus: 'link-request input-status',
  reset: 'link-request reset',
  sendTraining: 'link-request send-training',
  multicast: 'multicast-event',
  reserved: 'reserved',
};

const causeNames: Readonly<Record<Cause, string>> = {
  internal: 'internal error',
  ackId: 'unexpected ackID',
  symbol: 'corrupt symbol',
  stopped: 'only maintenance packets are taken',
  crc: 'bad CRC',
  character: 'bad character or parity',
  general: 'general error',
};

const statusNames: Readonly<Record<PortStatus, string>> = {
  ok: 'OK',
  error: 'error',
  retryStopped: 'retry-stopped',
  errorStopped: 'error-stopped',
};

export function describeControl(control: Control): string {
  const name = controlNames[control.kind];
  if ('status' in control) {
    return `${name}: ${statusNames[control.status]}, expecting ${control.ackId}`;
  }
  if ('cause' in control) return `${name}: ${causeNames[control.cause]}`;
  if ('code' in control) return `${name} ${control.code}`;
  return 'ackId' in control ? `${name} ${control.ackId}` : name;
}

/** The pacing idles that are owed after a throttle. */
export function pacingAfter(owed: number, code: number): number {
  if (code === 15) return 0;
  return owed + (code === 14 ? 1 : 2 ** code);
}

/** The key under which a table has a value. */
export function keyOf<Key extends string>(
  table: Readonly<Partial<Record<Key, number>>>,
  value: number,
): Key | undefined {
  return (Object.keys(table) as Key[]).find((key) => table[key] === value);
}
