import { clog2, range } from '@ip/common';
import { bool, mux, pack, struct, uint } from '@ip/hdl';
import type { Bool, Struct, StructType, UInt } from '@ip/hdl';
import { formatOf, type AtlanticOptions } from './options.js';

// An interface would not pass for the record that a struct needs.
type WordFields = Record<'dat' | 'mty' | 'par' | 'adr', UInt> & Record<'sop' | 'eop' | 'err', Bool>;

/** Without a port, `mty`, `par` and `adr` have no bits, `sop` and `eop` read true and `err` false. */
export type AtlanticWord = Struct<WordFields>;

export type WordLine = keyof WordFields;

/** The type of a link's words. */
export function atlanticWord(options: AtlanticOptions): StructType<WordFields> {
  const { width, bytes, packets, parity, addressWidth } = formatOf(options);
  return struct<WordFields>({
    dat: uint(width),
    sop: bool,
    eop: bool,
    mty: uint(packets ? clog2(bytes) : 0),
    err: bool,
    par: uint(parity === 'none' ? 0 : 1),
    adr: uint(addressWidth),
  });
}

/** The fields of a word that have a port. */
export function wordLines(options: AtlanticOptions): WordLine[] {
  const { packets, error } = formatOf(options);
  const { fields } = atlanticWord(options);
  const absent = [...(packets ? [] : ['sop', 'eop']), ...(error === 'none' ? ['err'] : [])];
  const lines = Object.keys(fields) as WordLine[];
  return lines.filter((line) => fields[line].width > 0 && !absent.includes(line));
}

/** What the fields with no port read as. */
export const absentLines = { sop: true, eop: true, mty: 0, err: false, par: 0, adr: 0 } as const;

/** Whether the word's parity is wrong or, in flag form, is said to have been. */
export function hasParityError({ parity = 'none' }: AtlanticOptions, word: AtlanticWord): Bool {
  if (parity === 'none') return bool.of(false);
  if (parity === 'flag') return word.par.bit(0);
  return pack([word.dat, word.par])
    .parity()
    .xor(parity === 'odd');
}

/** The `par` that goes with `dat`: a wrong one, or a raised flag, while `isBad`. */
export function parityFor({ parity = 'none' }: AtlanticOptions, dat: UInt, isBad: Bool): UInt {
  if (parity === 'none') return uint(0).zero;
  if (parity === 'flag') return isBad.bits;
  return isBad.xor(dat.parity()).xor(parity === 'odd').bits;
}

/** A word with the parity and the address width of another link of the same width. */
export function recodeWord(
  word: AtlanticWord,
  from: AtlanticOptions,
  to: AtlanticOptions,
): AtlanticWord {
  const { dat, sop, eop, mty, err } = word;
  const keepsParity = (from.parity ?? 'none') === (to.parity ?? 'none');
  const par = keepsParity ? word.par : parityFor(to, dat, hasParityError(from, word));
  const adr = word.adr.resize(to.addressWidth ?? 0);
  return atlanticWord(to).of({ dat, sop, eop, mty, err, par, adr });
}

/** `dat` with zeros in the low bytes that `mty` calls unused. */
export function usedBytes({ dat, mty }: AtlanticWord): UInt {
  const count = dat.width / 8;
  const bytes = range(count).map((lane) => {
    const byte = dat.slice(8 * lane + 7, 8 * lane);
    const canBeUnused = lane < count - 1 && mty.width > 0;
    return canBeUnused ? mux(atLeast(mty, lane + 1), 0, byte) : byte;
  });
  return pack(bytes);
}

/** The same word with its unused bytes zeroed. A parity error stays one. */
export function zeroUnused(options: AtlanticOptions, word: AtlanticWord): AtlanticWord {
  const dat = usedBytes(word);
  return word.with({ dat, par: parityFor(options, dat, hasParityError(options, word)) });
}

/** `value >= bound` in plain gates, which are smaller than the carry chain that `>=` becomes. */
export function atLeast(value: UInt, bound: number): Bool {
  if (bound <= 0 || bound >= 2 ** value.width) return bool.of(bound <= 0);
  return value
    .toBools()
    .reduce(
      (below, bit, index) => ((bound >> index) & 1 ? bit.and(below) : bit.or(below)),
      bool.of(true),
    );
}
