// From the words of one port to its rows.
import { atLeast, type AtlanticWord } from '@ip/atlantic';
import { registerStage, streamOf, type Stream } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { bool, concat, mux, reg, select, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, StructType, UInt } from '@ip/hdl';
import { crcStart, crcStep, crcStepPartial, crcTrailer, type CrcSpec } from '@ip/line-coding';
import { packetCrcs } from '../../codes.js';
import type { Config, Port } from '../../config.js';
import { bytesOf } from '../parts.js';

type RowFields = Record<'isStart' | 'isEnd' | 'isBad', Bool> &
  Record<'header' | 'dat' | 'filled', UInt>;

/** `filled` counts the packet's bytes from the start of the row on; the rest of it is padding. */
export type PortRow = Struct<RowFields>;

const maxCrcBytes = 4;

export const portRow = ({ bytes }: Config): StructType<RowFields> =>
  struct<RowFields>({
    isStart: bool,
    isEnd: bool,
    isBad: bool,
    header: uint(8),
    dat: uint(8 * bytes),
    filled: uintUpTo(bytes + maxCrcBytes),
  });

/** The rows of each packet, with room for the CRC. Words outside a packet are dropped. */
function layOut(
  m: Builder,
  c: Config,
  words: Stream<AtlanticWord>,
  crcBytes: number,
): Stream<PortRow> {
  const [type, word] = [portRow(c), words.payload];
  const count = type.zero.filled.type;
  const { isInPayload, isSpilling, isEnding, isFirst, isBad, spill } = m.regs({
    isInPayload: reg(bool, { reset: false }),
    isSpilling: reg(bool, { reset: false }),
    isEnding: reg(bool, { reset: false }),
    isFirst: reg(bool),
    isBad: reg(bool),
    spill: reg(uintUpTo(crcBytes)),
  });
  const isClosing = isSpilling.or(isEnding);
  const ofWord = count.of(c.bytes + crcBytes).subWrap(mux(word.eop, word.mty, 0).extend(count));
  const { isStart, isCut, filled } = m.named({
    isStart: isInPayload.or(isClosing).not(),
    isCut: isInPayload.and(word.sop).and(isFirst.not()),
    filled: mux(isSpilling, spill.extend(count), ofWord),
  });
  const rows = streamOf(m, 'rows', {
    valid: isClosing.or(words.valid.and(isInPayload.or(word.sop))),
    payload: type.of({
      isStart,
      isEnd: isEnding.or(isCut),
      isBad: isBad.or(isCut),
      header: word.adr,
      dat: word.dat,
      filled,
    }),
  });
  const takesWord = isInPayload.and(isCut.not());
  words.ready.set(mux(isStart, word.sop.not(), takesWord.and(rows.ready)));

  m.when(rows.fire, () => {
    const isLastData = isSpilling.or(takesWord.and(word.eop));
    const spills = crcBytes === 0 ? bool.of(false) : atLeast(filled, c.bytes + 1);
    isFirst.next(isStart);
    isInPayload.next(isStart.or(takesWord.and(word.eop.not())));
    isSpilling.next(isLastData.and(spills));
    isEnding.next(isLastData.and(spills.not()));
    isBad.next(isStart.not().and(isBad.or(takesWord.and(word.err))));
    spill.next(filled.subWrap(c.bytes).truncate(spill.type));
  });
  return rows;
}

/** Puts the CRC in its room, a clock later. */
function addCrc(m: Builder, c: Config, rows: Stream<PortRow>, spec: CrcSpec): Stream<PortRow> {
  const crcBytes = spec.width / 8;
  const { isStart, isEnd, header, dat, filled } = rows.payload;
  const crc = m.reg('crc', uint(spec.width));
  const unused = filled.type.of(c.bytes + crcBytes).subWrap(filled);
  m.when(rows.fire, () => {
    m.when(isStart, () => crc.next(crcStep(spec, crcStart(spec), header))).elseWhen(
      isEnd.not().and(atLeast(filled, crcBytes + 1)),
      () => crc.next(crcStepPartial(spec, crc, dat, m.name('unused', unused))),
    );
  });

  return registerStage(m, 'summed', rows).map((row) => {
    // Turned once, each of the CRC's bytes is in line with every place where it may belong.
    const trailer = bytesOf(crcTrailer(spec, crc));
    const turns = range(crcBytes).map((turn) =>
      concat(...range(crcBytes).map((n) => trailer[(n - turn + crcBytes) % crcBytes]!)),
    );
    const turned = bytesOf(m.name('turned', select(row.filled.truncate(clog2(crcBytes)), turns)));
    const bytes = bytesOf(row.dat).map((byte, n) =>
      mux(atLeast(row.filled, n + crcBytes + 1), byte, turned[n % crcBytes]!),
    );
    return row.with({ dat: concat(...bytes) });
  });
}

/** A reset of `m` abandons the packet that is under way. */
export function framePackets(
  m: Builder,
  c: Config,
  port: Port,
  words: Stream<AtlanticWord>,
): Stream<PortRow> {
  const spec = packetCrcs[port.txCrc];
  const rows = layOut(m, c, words, port.txCrc / 8);
  return spec === undefined ? rows : addCrc(m, c, rows, spec);
}
