// From the tokens of one port to its words.
import { atLeast, type AtlanticWord } from '@ip/atlantic';
import { counter } from '@ip/blocks';
import { ceilDiv, range } from '@ip/common';
import { anyOf, bool, concat, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { crcResidue, crcStart, crcStep, lookUp } from '@ip/line-coding';
import { codes, packetCrcs } from '../../codes.js';
import type { Config, Port } from '../../config.js';
import { packetWord, type Event } from '../parts.js';
import { headerOf, type Token } from './tokens.js';

export interface PortTokens {
  readonly token: Token;
  readonly starts: Bool;
  readonly isData: Bool;
  readonly ends: Bool;
  /** An open packet can no longer be finished. */
  readonly isCutOff: Bool;
  /** A data error of any port, which spoils an open packet. */
  readonly isSpoilt: Bool;
}

export interface Deframed {
  readonly word: Event<AtlanticWord>;
  readonly isOpen: Bool;
  readonly isError: Bool;
}

/** Whether the rows so far end with their own CRC, before `unused` bytes of padding. */
function checkCrc(m: Builder, c: Config, port: Port, tokens: PortTokens, unused: UInt): Bool {
  const spec = packetCrcs[port.rxCrc];
  if (spec === undefined) return bool.of(true);
  const crc = m.reg('crc', uint(spec.width));
  m.when(tokens.isData, () => crc.next(crcStep(spec, crc, tokens.token.dat)));
  m.when(tokens.starts, () => crc.next(crcStep(spec, crcStart(spec), headerOf(tokens.token))));

  // Summing the padding too, and expecting that, is cheaper than leaving it out.
  const residue = crc.type.of(crcResidue(spec));
  const afterPads = (count: number): UInt => {
    const pads = range(count % c.bytes).map(() => uint(8).of(codes.pad & 0xff));
    return pads.length === 0 ? residue : crcStep(spec, residue, concat(...pads));
  };
  return m.name('is_crc_good', crc.eq(lookUp(unused, crc.type, afterPads)));
}

/** High on a row that takes a priority packet past the maximum. */
function outgrows(m: Builder, c: Config, port: Port, { token, starts, isData }: PortTokens): Bool {
  if (port.name === 'regular') return bool.of(false);
  const most = c.priorityBytes + port.rxCrc / 8;
  const whole = Math.floor(most / c.bytes);
  const rows = counter(m, 'rows', { modulus: whole + 2, enable: isData, clear: starts });
  const fits = atLeast(token.unused, c.bytes - (most % c.bytes)).and(most % c.bytes !== 0);
  return m.name('outgrows', isData.and(rows.isLast.or(rows.value.eq(whole).and(fits.not()))));
}

export function deframe(m: Builder, c: Config, port: Port, tokens: PortTokens): Deframed {
  const { token, starts, isData, ends } = tokens;
  const crcBytes = port.rxCrc / 8;
  const crcRows = ceilDiv(crcBytes, c.bytes);
  const { isOpen, isBad, isFirst, header, unused, isLate, wasBad } = m.regs({
    isOpen: reg(bool, { reset: false }),
    isBad: reg(bool),
    isFirst: reg(bool),
    header: reg(uint(8)),
    unused: reg(token.unused.type),
    isLate: reg(bool, { reset: false }),
    wasBad: reg(bool),
  });
  // Only the end tells which row has the last byte, so the CRC's rows and one more are held back.
  const held = range(crcRows + 1).map((n) => m.reg(`held${n}`, token.dat.type));
  const areHeld = m.reg('are_held', uint(held.length), { reset: 0 });
  const tailOf = (pads: number): number => (pads % c.bytes) + crcBytes;
  const mty = lookUp(unused, unused.type, (pads) => tailOf(pads) % c.bytes);
  const isInOldest = lookUp(unused, bool, (pads) => tailOf(pads) >= crcRows * c.bytes);

  const isTooLong = isOpen.and(outgrows(m, c, port, tokens));
  const { breaks, closes, grows } = m.named({
    breaks: isTooLong.or(isOpen.and(starts.or(tokens.isCutOff))),
    closes: isOpen.and(ends),
    grows: isOpen.and(isData).and(isTooLong.not()),
  });
  const failsCrc = checkCrc(m, c, port, tokens, unused).not();
  const endsBad = m.name('ends_bad', anyOf([isBad, token.isError, token.flag, failsCrc]));
  const defers = m.name('defers', closes.and(isInOldest.not()).and(areHeld.bit(0)));
  const eop = m.name('is_last', anyOf([breaks, isLate, closes.and(defers.not())]));
  const shifts = m.name('shifts', grows.or(defers));
  // Noise can look like a start. So a packet that goes wrong early shows only if it has an end.
  const isWithheld = isFirst.and(breaks.or(grows.and(isBad.or(token.isError))));
  const emits = m.name('emits', areHeld.msb.and(shifts.or(eop)).and(isWithheld.not()));

  m.when(shifts, () => {
    held.forEach((row, n) => row.next(held[n - 1] ?? token.dat));
    areHeld.next(concat(areHeld, bool.of(true)).truncate(held.length));
  });
  m.when(eop, () => areHeld.next(0));
  m.when(grows, () => unused.next(token.unused));
  m.when(emits, () => isFirst.next(false));
  m.when(breaks.or(closes), () => isOpen.next(false));
  m.when(tokens.isSpoilt, () => isBad.next(true));
  isLate.next(defers);
  wasBad.next(endsBad);
  m.when(starts, () => {
    isOpen.next(true);
    isFirst.next(true);
    isBad.next(token.isError);
    header.next(headerOf(token));
    unused.next(0);
  });

  const word = packetWord(c).of({
    dat: held.at(-1)!,
    sop: isFirst,
    eop,
    mty: mux(eop.and(breaks.not()), mty, 0),
    err: eop.and(breaks.or(mux(isLate, wasBad, endsBad))),
    par: 0,
    adr: header,
  });
  const isEmpty = areHeld.msb.or(defers).not();
  return {
    word: { valid: m.delay('has_word', emits, { reset: false }), value: m.delay('word', word) },
    isOpen,
    isError: anyOf([
      breaks,
      isOpen.not().and(isData.or(ends)),
      grows.and(unused.any()),
      closes.and(token.flag.not()).and(failsCrc.or(isEmpty)),
    ]),
  };
}
