import { rom, simpleRam } from '@ip/blocks';
import { range } from '@ip/common';
import {
  anyOf,
  bool,
  mux,
  select,
  sint,
  uintUpTo,
  type Bool,
  type Builder,
  type Domain,
  type SInt,
  type UInt,
} from '@ip/hdl';
import { isStructuralZero, type FirConfig } from '../config.js';
import { ramStyle } from './plan.js';
import type { FirInside } from './ports.js';

/** From this many words up, taps that can change are kept in RAM. */
export const leastRamWords = 16;

/** The access that is on the bus, decoded. */
export interface BusWrite {
  readonly domain: Domain;
  readonly enable: Bool;
  readonly bank: UInt;
  readonly word: UInt;
  readonly data: SInt;
  /** The register that holds a tap, which is made on first use. */
  register(bank: number, word: number): SInt;
}

function decode(
  m: Builder,
  address: UInt,
  { baseAddress, banks, words }: FirConfig,
): { isTap: Bool; index: UInt; bank: UInt; word: UInt } {
  const count = banks.length * words;
  const { index } = m.named({ index: address.subWrap(baseAddress).resize(uintUpTo(count - 1)) });
  const isTap = address.ge(baseAddress).and(address.le(baseAddress + count - 1));

  const [bankType, wordType] = [uintUpTo(banks.length - 1), uintUpTo(words - 1)];
  const bank = range(banks.length).reduce(
    (lower: UInt, candidate) => mux(index.ge(candidate * words), bankType.of(candidate), lower),
    bankType.zero,
  );
  const starts = banks.map((_, candidate) => wordType.of(wordType.wrap(BigInt(candidate * words))));
  const word = index.resize(wordType).subWrap(select(bank, starts));
  return { index, ...m.named({ isTap, bank, word }) };
}

/** Serves the coefficient bus. Returns its writes, if it has any. */
export function coefficientBus(
  m: Builder,
  io: FirInside,
  config: FirConfig,
  tapsAreInRam: boolean,
): BusWrite | undefined {
  const { banks, words, coefficientWidth } = config;
  const type = sint(coefficientWidth);
  const { isTap, index, bank, word } = decode(m, io.coeff_in_address!, config);
  const isWrite = io.coeff_in_we ?? bool.of(false);
  const data = io.coeff_in_data?.truncate(type) ?? type.zero;
  const zeroWords = range(words).filter((tap) => isStructuralZero(config, tap));
  const isZeroWord = anyOf(zeroWords.map((tap) => word.eq(tap)));
  const { enable } = m.named({ enable: isWrite.and(isTap).and(isZeroWord.not()) });

  // Neither reset touches the taps: they have only a value at power-up.
  const initial = banks.flatMap((taps) => taps.slice(0, words));
  const registers = new Map<number, SInt>();
  const register = (bankIndex: number, tap: number): SInt => {
    const at = bankIndex * words + tap;
    if (isStructuralZero(config, tap)) return type.zero;
    if (!registers.has(at)) {
      const held = m.reg(`bank${bankIndex}_tap${tap}`, type, { initial: initial[at] });
      m.when(enable.and(index.eq(at)), () => held.next(data));
      registers.set(at, held);
    }
    return registers.get(at)!;
  };

  const readBack = (reads: Bool): SInt => {
    const [depth, read] = [initial.length, { address: index, enable: reads }];
    const style = ramStyle(config, depth * coefficientWidth);
    if (!config.isWritable) return rom(m, 'copy', { type, words: initial, ...read });
    if (tapsAreInRam) {
      const write = { address: index, data, enable };
      return simpleRam(m, 'copy', { depth, write, read, initial, style });
    }
    const all = range(depth).map((at) => register(Math.floor(at / words), at % words));
    return m.delay('reply', select(index, all));
  };

  if (config.isReadable) {
    const { reads } = m.named({ reads: isTap.and(isWrite.not()) });
    io.coeff_out_valid!.set(m.delay('replying', reads, { reset: false }));
    io.coeff_out_data!.set(readBack(reads).extend(io.coeff_out_data!));
  }
  return config.isWritable ? { domain: m.domain, enable, bank, word, data, register } : undefined;
}
