import { counter, simpleRam, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, concat, select } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';

/** Counters like the digits of a number, the first the fastest. */
export function digits<Name extends string>(
  m: Builder,
  moduli: Record<Name, number>,
  step: Bool,
): Record<Name, { value: UInt; isLast: Bool }> & { wraps: Bool } {
  let carry = step;
  const counters = Object.entries<number>(moduli).map(([name, modulus]) => {
    const digit = counter(m, name, { modulus, enable: carry });
    carry = carry.and(digit.isLast);
    return [name, digit] as const;
  });
  const byName = Object.fromEntries(counters) as Record<Name, { value: UInt; isLast: Bool }>;
  return { ...byName, wraps: m.name('wraps', carry) };
}

/** Where a word is in every bank, from the slowest field to the fastest. */
export type Place = readonly UInt[];

export interface StoreOptions {
  readonly banks: number;
  /** Of the element that is being loaded. */
  readonly write: { readonly bank: UInt; readonly place: Place; readonly endsMatrix: Bool };
  readonly read: { readonly buffer: UInt; readonly place: Place; readonly enable: Bool };
  /** Frees the buffer that is being read, from the next clock. */
  readonly release: Bool;
}

export interface Store {
  /** A word from each bank, a clock after the read. */
  readonly words: readonly UInt[];
  isFull(buffer: UInt): Bool;
}

/** Two buffers for a matrix, in banks of RAM: one is loaded while the other is read. */
export function doubleBuffer(m: Builder, elements: Stream<UInt>, options: StoreOptions): Store {
  const { banks, write, read, release } = options;
  const loading = counter(m, 'loading', { modulus: 2, enable: write.endsMatrix }).value;
  const full = range(2).map((buffer) => {
    const flag = m.reg(`full${buffer}`, bool, { reset: false });
    m.when(write.endsMatrix.and(loading.eq(buffer)), () => flag.next(true));
    m.when(release.and(read.buffer.eq(buffer)), () => flag.next(false));
    return flag;
  });
  const isFull = (buffer: UInt): Bool => select<Bool>(buffer, full);
  elements.ready.set(isFull(loading).not());

  const { writeAddress, readAddress } = m.named({
    writeAddress: concat(loading, ...write.place),
    readAddress: concat(read.buffer, ...read.place),
  });
  const words = range(banks).map((bank) =>
    simpleRam(m, `bank${bank}`, {
      depth: 2 ** writeAddress.width,
      write: {
        address: writeAddress,
        data: elements.payload,
        enable: elements.fire.and(write.bank.eq(bank)),
      },
      read: { address: readAddress, enable: read.enable, used: bool.of(true) },
    }),
  );
  return { words, isFull };
}
