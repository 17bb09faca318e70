// The stream's side of the FIFO.
import { streamOf, type Stream } from '@ip/blocks';
import { anyOf, bool, mux, pack, select, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import { lumaLane } from '@ip/raster';
import { packetTypeOf, packetTypes, type Beat, type Decoder } from '@ip/video';
import type { ClockedOutputConfig } from '../params.js';

/**
 * A word of the FIFO: samples, with `mark` on a packet's last; or else an ancillary word on the Y
 * symbol or, with `mark`, a field's header.
 */
export type Word = Struct<{ data: UInt; isSample: Bool; mark: Bool }>;

/** The low bits of a header's data. `epoch` changes with each change of mode. */
export const headerType = struct({ isField: bool, isF1: bool, epoch: bool });

/** The words of ancillary packets, one at a time. Other packets are dropped. */
function ancillaryWords(m: Builder, others: Stream<Beat>): Stream<UInt> {
  const { symbols, isHeader, isLast } = others.payload;
  const last = symbols.items.length - 1;
  const isAncillary = m.reg('is_ancillary', bool, { reset: false });
  const lane = m.reg('lane', uintUpTo(last), { reset: 0 });
  const { isWord, word } = m.named({
    isWord: isAncillary.and(isHeader.not()),
    word: select(lane, symbols.items),
  });
  // A checksum has one of its two top bits set, so zeros after it only fill the beat.
  const isFiller = isLast.and(lane.ne(0)).and(word.shr(8).eq(0));
  const words = streamOf(m, 'words', {
    valid: others.valid.and(isWord).and(isFiller.not()),
    payload: word,
  });
  const isLastLane = lane.eq(last);
  others.ready.set(isWord.not().or(words.ready.and(isLastLane)));
  m.when(others.fire, () => {
    m.when(isHeader, () =>
      isAncillary.next(packetTypeOf(others.payload).eq(packetTypes.ancillary)),
    );
  });
  if (last === 0) return words;
  m.when(others.valid.and(isWord).and(words.ready), () => {
    lane.next(mux(isLastLane, 0, lane.addWrap(1)));
  });
  return words;
}

export function writeWords(
  m: Builder,
  decoder: Decoder,
  config: ClockedOutputConfig,
  { mayStart, epoch }: { mayStart: Bool; epoch: Bool },
): Stream<Word> {
  const { samples, others, field, isOpen, isWaiting } = decoder;
  const ancillary = config.insertsAncillary
    ? ancillaryWords(m.scope('ancillary'), others)
    : undefined;
  if (ancillary === undefined) others.ready.set(true);

  const luma = lumaLane(config.wiring);
  const symbols = samples.payload.symbols.items.map((symbol, lane) =>
    lane === luma && ancillary !== undefined ? mux(isOpen, symbol, ancillary.payload) : symbol,
  );
  const header = headerType.of({
    isField: field.interlace.bit(3),
    isF1: field.interlace.bit(2),
    epoch,
  });
  const plain = pack(symbols);
  // With one progressive mode, no one reads what a header says.
  const isHeader = isWaiting.and(config.runtimeControl || config.interlaced);
  const low = mux(isHeader, header.bits, plain.truncate(headerType.width));
  const data = pack([low, plain.shr(headerType.width)]);

  const starts = m.name('starts', isWaiting.and(mayStart));
  const words = streamOf(m, 'words', {
    valid: anyOf([starts, samples.valid, ancillary?.valid ?? bool.of(false)]),
    payload: struct({ data: uint(data.width), isSample: bool, mark: bool }).of({
      data,
      isSample: isOpen,
      mark: mux(isOpen, samples.payload.isLast, isWaiting),
    }),
  });
  samples.ready.set(words.ready);
  ancillary?.ready.set(words.ready);
  decoder.start.set(starts.and(words.ready));
  const wasInFrame = m.delay('was_in_frame', decoder.start.or(isOpen), { reset: false });
  decoder.finish.set(wasInFrame.and(isOpen.not()));
  return words;
}
