import { range } from '@ip/common';
import { bool, select, type Bool, type Builder, type Signal, type Type, type UInt } from '@ip/hdl';
import { formatOf, requireWhole, type AtlanticOptions } from '../options.js';
import { atLeast } from '../word.js';

export interface AddressCount {
  /** For interleaved packets: addresses from 0 to one below this each get their own state. */
  readonly addresses?: number | undefined;
}

/** A register, or the one of several that belongs to the address of the word at hand. */
export interface AddressState<S extends Signal> {
  readonly value: S;
  next(value: S): void;
}

export interface PerAddress {
  /** Low after reset. */
  flag(name: string): AddressState<Bool>;
  /** With no reset, unless a value is given. */
  number(name: string, type: Type<UInt>, reset?: number): AddressState<UInt>;
}

/** How many packets may be open at once. */
export function openPacketsOf(name: string, link: AtlanticOptions, addresses?: number): number {
  const { addressMode, addressWidth } = formatOf(link);
  if (addressMode === 'perPacket') {
    if (addresses === undefined) return 1;
    throw new RangeError(`Atlantic: ${name}: addresses needs interleaving`);
  }
  if (addresses === undefined) {
    throw new RangeError(`Atlantic: ${name} would mix interleaved packets; give addresses`);
  }
  requireWhole(`the addresses of ${name}`, addresses, 1, 2 ** addressWidth);
  return addresses;
}

/** Makes the state of a stage, once for each packet that may be open. */
export function perAddress(
  m: Builder,
  name: string,
  link: AtlanticOptions,
  { adr, valid, addresses }: { adr: UInt; valid: Bool } & AddressCount,
): PerAddress {
  const count = openPacketsOf(name, link, addresses);
  if (addresses !== undefined) {
    m.assert(valid.and(atLeast(adr, count)).not(), `${name}: adr is ${count} or more`);
  }

  function banked<S extends Signal>(
    label: string,
    make: (label: string) => S & { next(value: S): void },
  ): AddressState<S> {
    const regs = range(count).map((index) => make(count === 1 ? label : `${label}_at${index}`));
    if (count === 1) return { value: regs[0]!, next: (value) => regs[0]!.next(value) };
    return {
      value: m.name(label, select<S>(adr, regs)),
      next: (value) => regs.forEach((each, index) => m.when(adr.eq(index), () => each.next(value))),
    };
  }
  return {
    flag: (label) => banked<Bool>(label, (own) => m.reg(own, bool, { reset: false })),
    number: (label, type, reset) =>
      banked<UInt>(label, (own) => m.reg(own, type, reset === undefined ? {} : { reset })),
  };
}
