import type { Columns } from '@ip/bench';
import { quoted, Refusal } from '@ip/common';
import { uint, type IntType } from '@ip/hdl';
import { fitted, valueAt, type Whole } from '../values.js';
import { avalonMmProperties, type AvalonMmOptions, type AvalonMmProperties } from './options.js';

interface Addressed {
  /** In the port's own units. */
  readonly address: Whole;
}

/** One word, or a burst of a list of them. `byteEnable` is for all words or a list for each. */
export interface WriteOperation extends Addressed {
  readonly op: 'write';
  readonly data: Whole | readonly Whole[];
  readonly byteEnable?: Whole | readonly Whole[];
}

/** One word, or a burst of `count`. The next operation need not wait for its data. */
export interface ReadOperation extends Addressed {
  readonly op: 'read';
  readonly count?: number;
  readonly byteEnable?: Whole;
}

/** Reads until the bits in `mask` are those of `value`, or `timeout` clocks have gone by. */
export interface PollOperation extends Addressed {
  readonly op: 'poll';
  readonly value: Whole;
  readonly mask?: Whole;
  readonly timeout: number;
}

/** Waits for all replies, and then keeps the bus idle for at least `clocks`. */
export interface WaitOperation {
  readonly op: 'wait';
  readonly clocks: number;
}

export type BusOperation = WriteOperation | ReadOperation | PollOperation | WaitOperation;

/** One for each word read, each poll, and each write on a port with write responses. */
export interface BusReply {
  readonly op: 'read' | 'poll' | 'write';
  /** For a poll, the last word that it read. */
  readonly data?: bigint;
  /** Only on a port that has one. */
  readonly response?: number;
  /** Only for a poll. */
  readonly timedOut?: boolean;
}

export const operationCodes = { write: 0, read: 1, poll: 2, wait: 3 } as const;
export const replyCodes = { write: 0, read: 1, poll: 2, timeout: 3 } as const;

type Column = 'op' | 'address' | 'data' | 'mask' | 'byteenable' | 'burstcount' | 'clocks';
export type OperationRow = Readonly<Partial<Record<Column, bigint>>>;

export function operationTypes(p: AvalonMmProperties): Record<Column, IntType<false>> {
  return {
    op: uint(2),
    address: uint(Math.max(p.addressWidth, 1)),
    data: uint(p.dataWidth),
    mask: uint(p.dataWidth),
    byteenable: uint(p.symbols),
    burstcount: uint(Math.max(p.burstCountWidth, 1)),
    clocks: uint(32),
  };
}

/** The columns of the feed of {@link playAvalonMm}. */
export function operationColumns(options: AvalonMmOptions): Columns {
  return operationTypes(avalonMmProperties(options));
}

function refuse(what: string, problem: string): never {
  throw new Refusal(`${what} ${problem}`);
}

function addressOf(p: AvalonMmProperties, what: string, { address }: Addressed): bigint {
  const value = fitted(`${what}: the address`, address, uint(p.addressWidth));
  if (BigInt.asUintN(p.wordShift, value) === 0n) return value;
  return refuse(what, `has the address ${value}, which is not a multiple of ${p.symbols}`);
}

function lengthOf(p: AvalonMmProperties, what: string, words: number): bigint {
  if (Number.isInteger(words) && words >= 1 && words <= p.maxBurst) return BigInt(words);
  return refuse(what, `is ${words} words long; the port takes 1 to ${p.maxBurst}`);
}

function lanesOf(p: AvalonMmProperties, what: string, byteEnable: Whole | undefined): bigint {
  if (byteEnable === undefined) return uint(p.symbols).max;
  if (!p.byteEnable) refuse(what, 'has byte enables, but the port has none');
  return fitted(`${what}: byteEnable`, byteEnable, uint(p.symbols));
}

function writeRows(p: AvalonMmProperties, what: string, write: WriteOperation): OperationRow[] {
  const { data, byteEnable } = write;
  const words = typeof data === 'object' ? data : [data];
  if (!p.write) refuse(what, 'writes, but the port cannot');
  if (typeof byteEnable === 'object' && byteEnable.length !== words.length) {
    refuse(what, 'needs one byteEnable for each word');
  }
  const address = addressOf(p, what, write);
  const burstcount = lengthOf(p, what, words.length);
  return words.map((word, index) => ({
    address,
    burstcount,
    data: fitted(`${what}: the data`, word, uint(p.dataWidth)),
    byteenable: lanesOf(p, what, byteEnable === undefined ? undefined : valueAt(byteEnable, index)),
  }));
}

function readRow(
  p: AvalonMmProperties,
  what: string,
  read: Omit<ReadOperation, 'op'>,
): OperationRow {
  if (!p.read) refuse(what, 'reads, but the port cannot');
  return {
    address: addressOf(p, what, read),
    burstcount: lengthOf(p, what, read.count ?? 1),
    byteenable: lanesOf(p, what, read.byteEnable),
  };
}

function pollRow(p: AvalonMmProperties, what: string, poll: PollOperation): OperationRow {
  const word = uint(p.dataWidth);
  const data = fitted(`${what}: the value`, poll.value, word);
  const mask = fitted(`${what}: the mask`, poll.mask ?? word.max, word);
  if ((data & ~mask) !== 0n) refuse(what, 'waits for bits that are outside its mask');
  const clocks = fitted(`${what}: the timeout`, poll.timeout, uint(32));
  return { ...readRow(p, what, { address: poll.address }), data, mask, clocks };
}

function rowsOf(p: AvalonMmProperties, what: string, operation: BusOperation): OperationRow[] {
  const op: string = operation.op;
  switch (operation.op) {
    case 'write':
      return writeRows(p, what, operation);
    case 'read':
      return [readRow(p, what, operation)];
    case 'poll':
      return [pollRow(p, what, operation)];
    case 'wait':
      return [{ clocks: fitted(`${what}: clocks`, operation.clocks, uint(32)) }];
    default:
      return refuse(what, `is ${quoted(String(op))}; use write, read, poll or wait`);
  }
}

/** The rows that make {@link playAvalonMm} carry out these operations. */
export function operationRows(
  options: AvalonMmOptions,
  operations: readonly BusOperation[],
): OperationRow[] {
  const p = avalonMmProperties(options);
  return operations.flatMap((operation, index) =>
    rowsOf(p, `operation ${index}`, operation).map((row) => ({
      op: BigInt(operationCodes[operation.op]),
      ...row,
    })),
  );
}

/** The replies in the rows that {@link playAvalonMm} captured. */
export function repliesOf(
  rows: readonly Readonly<Partial<Record<'op' | 'data' | 'response', bigint>>>[],
): BusReply[] {
  return rows.map(({ op, data, response }) => {
    const code = Number(op);
    const status = response === undefined ? {} : { response: Number(response) };
    if (code === replyCodes.write) return { op: 'write', ...status };
    if (code === replyCodes.read) return { op: 'read', data, ...status };
    return { op: 'poll', data, timedOut: code === replyCodes.timeout, ...status };
  });
}
