import { crc5, crcOfBits } from '@ip/line-coding';
import { controlNames, keyOf, type Control } from '../controls.js';

/** stype0, parameter0, parameter1, stype1 and cmd. */
export type SerialFields = readonly [number, number, number, number, number];

const stype0s = { accepted: 0, retry: 1, notAccepted: 2, status: 4, response: 6 };
/** stype1 and cmd, an octal digit each. */
const commands = {
  start: 0o00,
  stomp: 0o10,
  end: 0o20,
  restart: 0o30,
  reset: 0o43,
  inputStatus: 0o44,
  multicast: 0o50,
  reserved: 0o60,
};
const noOperation = 0o70;
const causes = { ackId: 1, symbol: 2, stopped: 3, crc: 4, character: 5, general: 31 };
const statuses = { error: 2, retryStopped: 4, errorStopped: 5, ok: 16 };
const controlByRetry = 31;

/** Of a symbol's first 19 bits, which a twentieth of 0 follows. */
export const symbolCrc = (bits: number): number => crcOfBits(crc5, BigInt(bits << 1), 20);

/** The 24 bits after the delimiter. */
export function serialSymbol([stype0, parameter0, parameter1, stype1, cmd]: SerialFields): number {
  const bits = (stype0 << 16) | (parameter0 << 11) | (parameter1 << 6) | (stype1 << 3) | cmd;
  return (bits << 5) | symbolCrc(bits);
}

export function serialFields(bits: number): SerialFields {
  return [bits >> 21, (bits >> 16) & 31, (bits >> 11) & 31, (bits >> 8) & 7, (bits >> 5) & 7];
}

export const delimiterFor = (bits: number): 'PD' | 'SC' =>
  serialFields(bits)[3] <= 4 ? 'PD' : 'SC';

/** A half that is not given is a status that expects 0, or no operation. */
export function encodeSerial(controls: readonly Control[]): number {
  let first: [number, number, number] = [stype0s.status, 0, controlByRetry];
  let command = noOperation;
  for (const control of controls) {
    if (control.kind === 'throttle' || control.kind === 'sendTraining') {
      throw new Error(`a serial link has no ${controlNames[control.kind]}`);
    } else if (control.kind === 'notAccepted') {
      const cause = control.cause === 'internal' ? 'general' : control.cause;
      first = [stype0s.notAccepted, 0, causes[cause]];
    } else if ('ackId' in control) {
      const second = control.kind === 'response' ? statuses[control.status] : controlByRetry;
      first = [stype0s[control.kind], control.ackId, second];
    } else {
      command = commands[control.kind];
    }
  }
  return serialSymbol([...first, command >> 3, command & 7]);
}

function firstHalf([stype0, ackId, parameter1]: SerialFields): Control {
  const kind = keyOf(stype0s, stype0);
  if (kind === undefined) return { kind: 'reserved' };
  if (kind === 'notAccepted') return { kind, cause: keyOf(causes, parameter1) ?? 'general' };
  if (kind !== 'response') return { kind, ackId };
  const status = keyOf(statuses, parameter1);
  return status === undefined ? { kind: 'reserved' } : { kind, ackId, status };
}

export function decodeSerial(bits: number): Control[] | undefined {
  if (symbolCrc(bits >> 5) !== (bits & 31)) return undefined;
  const first = firstHalf(serialFields(bits));
  const command = (bits >> 5) & 0o77;
  if (command === noOperation) return [first];
  return [first, { kind: keyOf(commands, command) ?? 'reserved' }];
}
