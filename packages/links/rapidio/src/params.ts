import { clog2, Refusal } from '@ip/common';
import { int, type Param, type ParamsOf } from '@ip/core';

export const blockBytes = 64;
/** In the longest packet. */
export const packetBlocks = 5;
/** What a user may write, in bytes. */
export const packetLengths = { min: 6, max: 272, step: 2 } as const;

const threshold = (priority: number, blocks: number): Param<number> =>
  int({
    min: 10,
    max: 511,
    default: blocks,
    doc: `Priority ${priority} is retried with fewer free 64-byte blocks than this`,
  });

/** The parameters of both cores. */
export const linkParams = {
  dataWidth: int({ min: 32, max: 64, default: 32, doc: 'Bits a clock: 32 or 64' }),
  txBufferKb: int({ min: 4, max: 32, default: 8, doc: 'The transmit buffer; a power of two' }),
  rxBufferKb: int({ min: 4, max: 32, default: 4, doc: 'The receive buffer; a power of two' }),
  rxThreshold2: threshold(2, 10),
  rxThreshold1: threshold(1, 15),
  rxThreshold0: threshold(0, 20),
  timeoutPrescale: int({
    min: 1,
    max: 256,
    doc: 'Clocks in a unit of PLTCTRL; by default those that make its longest 4.5 s',
  }),
  linkRequestAttempts: int({
    min: 1,
    max: 7,
    default: 7,
    doc: 'Unanswered link-requests that set PORT_ERR',
  }),
};
export type LinkParams = ParamsOf<typeof linkParams>;

export interface LinkOptions {
  readonly format: 'serial' | 'parallel';
  readonly clockMhz: number;
  readonly softwareRecovery: boolean;
}

export interface LinkConfig extends LinkParams, LinkOptions {
  readonly timeoutPrescale: number;
  /** Of 32 bits, in a clock. */
  readonly columns: number;
  readonly ackIdBits: number;
  /** The most packets that may be unacknowledged. */
  readonly window: number;
  readonly txBlocks: number;
  readonly rxBlocks: number;
}

/** The bits of a level that reaches `blocks`. */
export const levelBits = (blocks: number): number => clog2(blocks) + 1;

function requireAmong(name: string, value: number, allowed: readonly number[]): void {
  if (allowed.includes(value)) return;
  throw new Refusal(`${name} is ${value}; it must be one of ${allowed.join(', ')}`);
}

function checkThresholds(p: LinkParams, rxBlocks: number): void {
  for (const [name, below] of [
    ['rxThreshold1', 'rxThreshold2'],
    ['rxThreshold0', 'rxThreshold1'],
  ] as const) {
    const least = p[below] + packetBlocks;
    if (p[name] >= least) continue;
    throw new Refusal(
      `${name} is ${p[name]}; it must be at least ${least}, a packet above ${below}`,
    );
  }
  if (p.rxThreshold0 < rxBlocks) return;
  throw new Refusal(
    `rxThreshold0 is ${p.rxThreshold0}; it must be below the ${rxBlocks} blocks of rxBufferKb ${p.rxBufferKb}`,
  );
}

export function deriveLink<P extends LinkParams>(p: P, options: LinkOptions): P & LinkConfig {
  const isSerial = options.format === 'serial';
  requireAmong('dataWidth', p.dataWidth, [32, 64]);
  requireAmong('txBufferKb', p.txBufferKb, isSerial ? [8, 16, 32] : [4, 8, 16, 32]);
  requireAmong('rxBufferKb', p.rxBufferKb, [4, 8, 16, 32]);
  const rxBlocks = (1024 * p.rxBufferKb) / blockBytes;
  checkThresholds(p, rxBlocks);

  const ackIdBits = isSerial ? 5 : 3;
  const prescale = Math.max(1, Math.round((4.5e6 * options.clockMhz) / 2 ** 24));
  return {
    ...p,
    ...options,
    timeoutPrescale: p.timeoutPrescale ?? prescale,
    columns: p.dataWidth / 32,
    ackIdBits,
    window: 2 ** ackIdBits - 1,
    txBlocks: (1024 * p.txBufferKb) / blockBytes,
    rxBlocks,
  };
}
