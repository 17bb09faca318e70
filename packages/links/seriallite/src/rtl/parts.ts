// Types and small parts that both directions use.
import { atlanticWord } from '@ip/atlantic';
import { range } from '@ip/common';
import { bool, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Signal, Struct, UInt } from '@ip/hdl';
import type { Config } from '../config.js';

/** A word of a packet, whose `adr` is the second byte of the start row. */
export const packetWord = (c: Config): ReturnType<typeof atlanticWord> =>
  atlanticWord({ width: 8 * c.bytes, addressWidth: 8 });

export const sequenceNumber = uint(4);

export const message = struct({ value: uint(8), kind: uint(2) });
export type Message = Struct<{ value: UInt; kind: UInt }>;

/** What one end tells the other in each training sequence. */
export const status = struct({
  isReady: bool,
  isFresh: bool,
  heardFresh: bool,
  holds: bool,
  oldest: sequenceNumber,
});
export type Status = ReturnType<typeof status.of>;

/** A value on the clocks on which `valid` is high. It cannot wait. */
export interface Event<S extends Signal> {
  readonly valid: Bool;
  readonly value: S;
}

/** The top byte first. */
export const bytesOf = (word: UInt): UInt[] =>
  range(word.width / 8).map((n) => word.slice(word.width - 8 * n - 1, word.width - 8 * n - 8));

/** A builder whose registers are reset on each clock on which `isOn` is low. */
export const onlyWhile = (m: Builder, isOn: Bool): Builder => m.in(m.domain.withReset(isOn.not()));

/** High on every `count`th hit with no miss between; `count` is a power of two. */
export function inARow(
  m: Builder,
  name: string,
  count: number,
  { hit, miss }: { hit: Bool; miss: Bool },
): Bool {
  const run = m.reg(`${name}_run`, uintUpTo(count - 1), { reset: 0 });
  m.when(hit, () => run.next(run.addWrap(1)));
  m.when(miss, () => run.next(0));
  return m.name(name, hit.and(miss.not()).and(run.all()));
}
