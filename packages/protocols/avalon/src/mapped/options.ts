import { clog2 } from '@ip/common';
import type { Bool, UInt } from '@ip/hdl';
import { requireOneOf, requireWhole, requireWith } from '../require.js';

/** The lines from a master to a slave. */
export type AvalonCommand = Readonly<
  Record<'read' | 'write' | 'beginBurstTransfer' | 'lock' | 'debugAccess', Bool> &
    Record<'address' | 'writeData' | 'byteEnable' | 'burstCount', UInt>
>;

/** The lines from a slave to a master. */
export type AvalonReply = Readonly<
  Record<'waitRequest' | 'readDataValid' | 'writeResponseValid', Bool> &
    Record<'readData' | 'response', UInt>
>;

export type AvalonMmRole = keyof AvalonCommand | keyof AvalonReply;

/** An option that is named after a signal adds its port. Only `read` and `write` are on by default. */
export interface AvalonMmOptions {
  readonly addressWidth: number;
  readonly dataWidth: number;
  /** The bits that one bit of `byteenable` covers. By default 8. */
  readonly symbolWidth?: number;
  /** What an address counts. By default `words`. */
  readonly addressUnits?: 'words' | 'symbols';
  readonly read?: boolean;
  readonly write?: boolean;
  /** `chipselect` stands in for `read`: a command needs it, and is a read unless `write` is high. */
  readonly chipSelect?: boolean;
  /** With `chipSelect`: there is a `read` port too, and a read needs both. */
  readonly keepsRead?: boolean;
  readonly byteEnable?: boolean;

  readonly waitRequest?: boolean;
  /** Without `waitRequest`: a read lasts this many clocks and one more. By default 0. */
  readonly readWait?: number;
  /** The same for a write. */
  readonly writeWait?: number;

  readonly readDataValid?: boolean;
  /** Without `readDataValid`: clocks from the last of a read to its data. By default 0. */
  readonly readLatency?: number;
  /** Reads, of any length, that a slave may have taken and not finished. By default 64. */
  readonly maxPendingReads?: number;

  /** The longest burst is `2 ** (burstCountWidth - 1)` words. With 0 or none there is no port. */
  readonly burstCountWidth?: number;
  /** `address` and `burstcount` hold through a write burst, and not only for its first word. */
  readonly constantBurst?: boolean;
  readonly beginBurstTransfer?: boolean;

  readonly response?: boolean;
  readonly writeResponseValid?: boolean;
  /** Writes that a slave may have taken and not answered. By default 64. */
  readonly maxPendingWrites?: number;

  readonly lock?: boolean;
  readonly debugAccess?: boolean;
  /** What follows the bundle's name and an underscore. By default the role in lower case. */
  readonly names?: Partial<Record<AvalonMmRole, string>>;
}

/** Options with their defaults filled in, and what follows from them. */
export interface AvalonMmProperties extends Required<AvalonMmOptions> {
  /** Symbols in a word. */
  readonly symbols: number;
  /** Low bits of an address that lie within a word. */
  readonly wordShift: number;
  readonly maxBurst: number;
}

/** The values of `response`. */
export const avalonResponses = { okay: 0, reserved: 1, slaveError: 2, decodeError: 3 } as const;

const maxPending = 64;

const defaults = {
  symbolWidth: 8,
  addressUnits: 'words',
  read: true,
  write: true,
  chipSelect: false,
  keepsRead: false,
  byteEnable: false,
  waitRequest: false,
  readWait: 0,
  writeWait: 0,
  readDataValid: false,
  readLatency: 0,
  maxPendingReads: maxPending,
  burstCountWidth: 0,
  constantBurst: false,
  beginBurstTransfer: false,
  response: false,
  writeResponseValid: false,
  maxPendingWrites: maxPending,
  lock: false,
  debugAccess: false,
  names: {},
} as const;

const ranges = [
  ['addressWidth', 0, 64],
  ['dataWidth', 1, 4096],
  ['symbolWidth', 1, 4096],
  ['readWait', 0, 1000],
  ['writeWait', 0, 1000],
  ['readLatency', 0, 63],
  ['maxPendingReads', 1, maxPending],
  ['maxPendingWrites', 1, maxPending],
  ['burstCountWidth', 0, 11],
] as const;

function checkCombinations(p: Required<AvalonMmOptions>): void {
  const needs = (key: keyof typeof defaults, what: string, has: boolean): void =>
    requireWith(`Avalon-MM: ${key}`, p[key] !== defaults[key], what, has);
  const hasBursts = p.burstCountWidth > 0;
  const symbols = p.dataWidth / p.symbolWidth;

  requireWith('Avalon-MM: a port', true, 'read or write', p.read || p.write);
  needs('chipSelect', 'read and write', p.read && p.write);
  needs('keepsRead', 'chipSelect', p.chipSelect);
  needs('byteEnable', 'a dataWidth of whole symbols', Number.isInteger(symbols));
  needs('addressUnits', '1, 2, 4... symbols in a word', symbols === 2 ** clog2(Math.ceil(symbols)));
  needs('readWait', 'read and no waitRequest', p.read && !p.waitRequest);
  needs('writeWait', 'write and no waitRequest', p.write && !p.waitRequest);
  needs('readDataValid', 'read', p.read);
  needs('readLatency', 'read and no readDataValid', p.read && !p.readDataValid);
  needs('maxPendingReads', 'readDataValid', p.readDataValid);
  needs('burstCountWidth', 'readDataValid, or no read', p.readDataValid || !p.read);
  needs('constantBurst', 'burstCountWidth', hasBursts);
  needs('beginBurstTransfer', 'burstCountWidth', hasBursts);
  needs('writeResponseValid', 'write and response', p.write && p.response);
  needs('writeResponseValid', 'readDataValid, or no read', p.readDataValid || !p.read);
  needs('maxPendingWrites', 'writeResponseValid', p.writeResponseValid);
}

/** Fills in the defaults, and refuses options that do not go together. */
export function avalonMmProperties(options: AvalonMmOptions): AvalonMmProperties {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const p = { ...defaults, ...Object.fromEntries(given) } as Required<AvalonMmOptions>;
  for (const [key, min, max] of ranges) requireWhole(`Avalon-MM: ${key}`, p[key], min, max);
  requireOneOf('Avalon-MM: addressUnits', p.addressUnits, ['words', 'symbols']);
  checkCombinations(p);

  const symbols = Math.ceil(p.dataWidth / p.symbolWidth);
  const wordShift = p.addressUnits === 'symbols' ? clog2(symbols) : 0;
  requireWhole('Avalon-MM: addressWidth', p.addressWidth, wordShift, 64);
  return { ...p, symbols, wordShift, maxBurst: 2 ** Math.max(p.burstCountWidth - 1, 0) };
}
