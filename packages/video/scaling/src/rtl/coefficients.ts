import { rom, simpleRam } from '@ip/blocks';
import { bitsFor, range } from '@ip/common';
import { bool, IntType, mux, struct, uintUpTo, vec } from '@ip/hdl';
import type { Bool, Builder, Int, Struct, Type, UInt, Vec } from '@ip/hdl';
import { isAtMost } from '@ip/video';
import { storedPhases, type TableFilter } from '../scaling.js';
import { times } from './numbers.js';

/** What the registers say of a direction's table. */
export interface TableWrite {
  /** The other three are to be stored on this clock. */
  readonly commits: Bool;
  readonly bank: UInt;
  readonly phase: UInt;
  readonly taps: readonly UInt[];
}

/** Where a phase is kept. */
export type Place = Struct<{ address: UInt; isMirrored: Bool }>;

const depthOf = (filter: TableFilter): number => filter.banks * storedPhases(filter);

function addressOf(filter: TableFilter, bank: UInt, phase: UInt): UInt {
  const type = uintUpTo(depthOf(filter) - 1);
  const start = times(bank.resize(uintUpTo(filter.banks - 1)), storedPhases(filter));
  return start.resize(type).addWrap(phase.resize(uintUpTo(storedPhases(filter) - 1)).resize(type));
}

export function placeOf(filter: TableFilter, bank: UInt, phase: UInt): Place {
  const isMirrored = isAtMost(phase, storedPhases(filter) - 1)
    .not()
    .and(filter.isSymmetric);
  // Symmetric tables have a power of two of phases, so a phase's partner is its negative.
  const address = addressOf(filter, bank, mux(isMirrored, phase.type.zero.subWrap(phase), phase));
  return struct({ address: address.type, isMirrored: bool }).of({ address, isMirrored });
}

/** The taps of a phase. A table that never changes takes only the bits that its values need. */
export function phaseType(
  { table, format, taps }: TableFilter,
  isWritable: boolean,
): Type<Vec<Int>> {
  const needed = table
    .flat()
    .reduce((most, tap) => Math.max(most, bitsFor(BigInt(tap), format.signed)), 1);
  return vec(new IntType(isWritable ? format.width : needed, format.signed), taps);
}

export function unmirrored(taps: Vec<Int>, isMirrored: Bool): Vec<Int> {
  return mux(isMirrored, taps.items.toReversed(), taps);
}

/** Every bank of a table, a phase a word. The word comes a clock after its address. */
export function tableMemory(
  m: Builder,
  filter: TableFilter,
  { read, write }: { read: { address: UInt; enable: Bool }; write: TableWrite | undefined },
): Vec<Int> {
  const type = phaseType(filter, write !== undefined);
  const words = range(filter.banks).flatMap(() => filter.table.slice(0, storedPhases(filter)));
  if (write === undefined) return rom(m, 'table', { type, words, ...read });

  const tapType = new IntType(filter.format.width, filter.format.signed);
  const taps = write.taps.slice(0, filter.taps).map((bits) => bits.truncate(tapType).as(tapType));
  const exists = isAtMost(write.bank, filter.banks - 1).and(
    isAtMost(write.phase, storedPhases(filter) - 1),
  );
  return simpleRam(m, 'table', {
    depth: depthOf(filter),
    initial: words,
    write: {
      address: addressOf(filter, write.bank, write.phase),
      data: type.of(taps),
      enable: write.commits.and(exists),
    },
    read,
  });
}
