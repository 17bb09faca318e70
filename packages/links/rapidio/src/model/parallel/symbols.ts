import { keyOf, type Control } from '../controls.js';

/** The field after the S bit, the field before stype, and stype. */
export type ParallelFields = readonly [number, number, number];

const stypes = { accepted: 0, retry: 1, notAccepted: 2, control: 4, request: 5, response: 6 };
const packetControls = { status: 0, stomp: 1, end: 2, restart: 3, throttle: 4, multicast: 5 };
const requests = { sendTraining: 0, reset: 3, inputStatus: 4 };
const causes = { internal: 0, ackId: 1, symbol: 2, stopped: 3, crc: 4, character: 5, general: 7 };
const statuses = { error: 2, retryStopped: 4, errorStopped: 5 };
const controlByRetry = 15;
const reserved: Control = { kind: 'reserved' };

/** 16 bits, then their inverse. */
export function parallelSymbol([a, b, stype]: ParallelFields): number {
  const half = 0x8000 | (a << 12) | (b << 3) | stype;
  return ((half << 16) | (half ^ 0xffff)) >>> 0;
}

export function parallelFields(bits: number): ParallelFields {
  return [(bits >>> 28) & 7, (bits >>> 19) & 15, (bits >>> 16) & 7];
}

function fieldsOf(control: Control): ParallelFields {
  switch (control.kind) {
    case 'accepted':
      return [control.ackId, controlByRetry, stypes.accepted];
    case 'retry':
      return [control.ackId, 0, stypes.retry];
    case 'notAccepted':
      return [0, 8 + causes[control.cause], stypes.notAccepted];
    case 'response': {
      const { ackId, status } = control;
      return [ackId, status === 'ok' ? 8 + ackId : statuses[status], stypes.response];
    }
    case 'throttle':
      return [packetControls.throttle, control.code, stypes.control];
    case 'stomp':
    case 'restart':
      return [packetControls[control.kind], 0, stypes.control];
    case 'status':
    case 'end':
    case 'multicast':
      return [packetControls[control.kind], controlByRetry, stypes.control];
    case 'sendTraining':
    case 'reset':
    case 'inputStatus':
      return [requests[control.kind], controlByRetry, stypes.request];
    case 'reserved':
      return [0, 0, 3];
    case 'start':
      throw new Error('a parallel link has no start-of-packet');
  }
}

export const encodeParallel = (control: Control): number => parallelSymbol(fieldsOf(control));

function packetControlOf(a: number, b: number): Control {
  const kind = keyOf(packetControls, a) ?? 'reserved';
  if (kind === 'status') return { kind, ackId: 0 };
  if (kind !== 'throttle') return { kind };
  return b <= 10 || b >= 14 ? { kind, code: b } : reserved;
}

function controlOf([a, b, stype]: ParallelFields): Control {
  const kind = keyOf(stypes, stype);
  switch (kind) {
    case 'accepted':
    case 'retry':
      return { kind, ackId: a };
    case 'notAccepted':
      return { kind, cause: keyOf(causes, b & 7) ?? 'general' };
    case 'control':
      return packetControlOf(a, b);
    case 'request':
      return { kind: keyOf(requests, a) ?? 'reserved' };
    case 'response': {
      const status = b >= 8 ? 'ok' : keyOf(statuses, b);
      return status === undefined ? reserved : { kind, ackId: a, status };
    }
    case undefined:
      return reserved;
  }
}

export function decodeParallel(bits: number): Control[] | undefined {
  const isWhole = ((bits >>> 16) ^ (bits & 0xffff)) === 0xffff;
  return isWhole ? [controlOf(parallelFields(bits))] : undefined;
}
