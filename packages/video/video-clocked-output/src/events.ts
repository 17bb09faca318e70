import { Refusal } from '@ip/common';
import type { Line } from '@ip/raster';
import { eventChecker, type Access, type Packet, type Reply, type Stray } from '@ip/video';
import type { ClockedOutputConfig } from './params.js';

/**
 * Lets the raster go on for so many lines, or until it stops. Time passes only by these: other
 * events happen as the next line begins, and their packets are never late. The lines must last
 * until all earlier packets have entered the FIFO.
 */
export interface Lines {
  readonly kind: 'lines';
  readonly count: number;
}

/** Before the raster starts: `sof` will rise `offset` clocks into it, and then every `period`. */
export interface Reference {
  readonly kind: 'reference';
  readonly period: number;
  readonly offset: number;
}

export type OutputEvent = Packet | Stray | Access | Lines | Reference;
export type OutputResult = Line | Reply;

export const runLines = (count: number): Lines => ({ kind: 'lines', count });

/** The clocks for which the bench's `sof` is high. */
export const referenceClocks = 4;

const mostCounted = 2 ** 26 - 1;

function checkWhole(what: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new Refusal(`${what} is ${value}, but it must be a whole number from ${min} to ${max}`);
}

export function outputChecker(config: ClockedOutputConfig): (event: OutputEvent) => void {
  const check = eventChecker(config.links);
  return (event) => {
    if (event.kind === 'lines') return checkWhole('a count of lines', event.count, 0, mostCounted);
    if (event.kind === 'video' && event.during !== undefined) {
      throw new Refusal('this core takes no accesses during a packet; put lines before them');
    }
    if (event.kind !== 'reference') return check(event);
    if (!config.acceptSync) throw new Refusal('a reference needs acceptSync');
    checkWhole("a reference's period", event.period, 2 * referenceClocks, mostCounted);
    checkWhole("a reference's offset", event.offset, 1, event.period - referenceClocks);
  };
}
