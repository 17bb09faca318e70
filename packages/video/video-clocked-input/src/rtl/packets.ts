import { ceilDiv, range } from '@ip/common';
import { anyOf, bool, mux, pack, reg, select, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import { controlNibbles, packetTypes, type StreamFormat } from '@ip/video';
import { nibbles } from '../events.js';
import type { ClockedInputConfig } from '../params.js';
import { findAncillary, noAncillary } from './ancillary.js';
import type { Video } from './decode.js';
import type { Fields } from './fields.js';
import { waitForHeading } from './waiting.js';

/** Beats at the pace of the video, which nothing can hold up. */
export interface RawBeats {
  readonly valid: Bool;
  readonly beat: Struct<{ data: UInt; isHeader: Bool }>;
  /** The beat is a control packet's header. */
  readonly isControl: Bool;
  /** The packet under way has no more beats. */
  readonly closes: Bool;
}

/** The beats of a control packet, and the header that follows it. */
export const headingBeats = ({ parallel }: StreamFormat): number =>
  ceilDiv(controlNibbles, parallel) + 2;

interface Heading {
  readonly begins: Bool;
  readonly isAncillary: Bool;
  readonly skipsControl: Bool;
}

function controlOf(
  m: Builder,
  video: Video,
  fields: Fields,
  config: ClockedInputConfig,
  begins: Bool,
): { isF1: Bool; symbols: UInt[] } {
  const { isF1, isField, isKnown } = m.regs({
    isF1: reg(bool),
    isField: reg(bool),
    isKnown: reg(bool),
  });
  m.when(begins, () => {
    isF1.next(video.f);
    isField.next(video.f.or(mux(fields.hasPrevious, fields.isF1, config.interlaced)));
    isKnown.next(fields.hasWidth.and(mux(video.f, fields.hasHeights[1], fields.hasHeights[0])));
  });
  const usualHeight = mux(isF1, uint(16).of(config.heightF1 ?? config.height), config.height);
  const height = mux(isKnown, mux(isF1, fields.heights[1], fields.heights[0]), usualHeight);
  const interlace = mux(isField, mux(isF1, uint(4).of(nibbles.f1), nibbles.f0), nibbles.frame);
  const nibblesOf = (value: UInt): UInt[] => [12, 8, 4, 0].map((low) => value.slice(low + 3, low));
  const width = mux(isKnown, fields.width, config.width);
  return { isF1, symbols: [...nibblesOf(width), ...nibblesOf(height), interlace] };
}

function sendHeading(
  m: Builder,
  format: StreamFormat,
  symbols: readonly UInt[],
  given: Heading,
): Record<'isOn' | 'valid' | 'isFirst' | 'isLast', Bool> & { data: UInt } {
  const { bits, parallel } = format;
  const last = headingBeats(format) - 1;
  const { isOn, step, isAncillary, skipsControl } = m.regs({
    isOn: reg(bool, { reset: false }),
    step: reg(uintUpTo(last)),
    isAncillary: reg(bool),
    skipsControl: reg(bool),
  });
  const isLast = m.name('is_last', step.eq(last));
  isOn.next(given.begins.or(isOn.and(isLast.not())));
  step.next(mux(isOn, step.addWrap(1), 0));
  m.when(given.begins, () => {
    isAncillary.next(given.isAncillary);
    skipsControl.next(given.skipsControl);
  });

  const beat = (row: readonly UInt[]): UInt =>
    pack(range(parallel).map((lane) => row[lane]?.extend(bits) ?? uint(bits).zero));
  const data = select(step, [
    beat([uint(4).of(packetTypes.control)]),
    ...range(last - 1).map((index) => beat(symbols.slice(index * parallel))),
    beat([mux(isAncillary, uint(4).of(packetTypes.ancillary), packetTypes.video)]),
  ]);
  const valid = m.name('valid', isOn.and(isLast.or(skipsControl.not())));
  return { isOn, valid, data, isFirst: step.eq(0), isLast };
}

/** Puts words into beats: whole, or one at a time for ancillary packets and switched planes. */
function gather(
  m: Builder,
  video: Video,
  config: ClockedInputConfig,
  { isSample, subsample, isWord }: { isSample: Bool; subsample: UInt; isWord: Bool },
): { valid: Bool; data: UInt } {
  const last = config.format.parallel - 1;
  const isSwitched = video.isSequential.and(config.layoutSwitching);
  let wordLane = uint(2).zero;
  if (config.extractAncillary && last > 0) {
    const lane = m.reg('word_lane', uint(2), { reset: 0 });
    m.when(isWord, () => lane.next(mux(lane.eq(last), 0, lane.addWrap(1))));
    m.when(video.leavesBlanking.or(video.isLocked.not()), () => lane.next(0));
    wordLane = lane;
  }
  const { isSerial, lane } = m.named({
    isSerial: isWord.or(isSample.and(isSwitched)),
    lane: mux(isWord, wordLane, subsample),
  });
  const isWhole = m.name('is_whole', isSample.and(isSwitched.not()));
  const symbols = video.symbols.items.map((symbol, index) => {
    if (!config.extractAncillary && !config.layoutSwitching)
      return m.delay(`symbol${index}`, symbol);
    const held = m.reg(`symbol${index}`, symbol.type);
    m.when(isWhole, () => held.next(symbol))
      .elseWhen(isSerial.and(lane.eq(index)), () => held.next(video.word))
      .elseWhen(isSerial.and(lane.eq(0)), () => held.next(0));
    return held;
  });
  const isRest = video.leavesBlanking.and(wordLane.ne(0));
  const isFull = anyOf([isWhole, isSerial.and(lane.eq(last)), isRest]);
  return { valid: m.delay('valid', isFull, { reset: false }), data: pack(symbols) };
}

/** Whether a field with the F of now would be sent. Go counts only at a field of the set order. */
function isWantedOf(
  video: Video,
  fields: Fields,
  order: string,
  { go, isOn }: Record<'go' | 'isOn', Bool>,
): Bool {
  if (order === 'any') return go;
  if (order === 'f0') return mux(video.f, isOn, go);
  return mux(video.f, go, isOn.and(fields.isF1));
}

/** Makes the packets of each field. */
export function makePackets(
  m: Builder,
  video: Video,
  fields: Fields,
  { config, go }: { config: ClockedInputConfig; go: Bool },
): RawBeats & { isOn: Bool } {
  const { format } = config;
  const { isOn, isAnnounced } = m.regs({
    isOn: reg(bool, { reset: false }),
    isAnnounced: reg(bool, { reset: false }),
  });
  const isWanted = m.name('is_wanted', isWantedOf(video, fields, config.fieldOrder, { go, isOn }));
  const ancillary = config.extractAncillary
    ? findAncillary(m.scope('ancillary'), video, isWanted.or(isAnnounced))
    : noAncillary;
  const announces = m.name('announces', ancillary.begins.and(isAnnounced.not()));
  const begins = m.name('begins', announces.or(fields.starts.and(isWanted)));
  const isLost = video.isLocked.not();
  m.when(fields.starts, () => isOn.next(isWanted));
  m.when(announces, () => isAnnounced.next(true));
  m.when(fields.starts.or(isLost), () => isAnnounced.next(false));
  m.when(isLost, () => isOn.next(false));

  // An ancillary packet needs a control packet before it, which is sent again if F then changes.
  const control = controlOf(m.scope('control'), video, fields, config, begins);
  const heading = sendHeading(m.scope('heading'), format, control.symbols, {
    begins,
    isAncillary: announces,
    skipsControl: isAnnounced.and(control.isF1.eq(video.f)).and(config.extractAncillary),
  });

  const isSample = video.isActive.and(mux(fields.starts, isWanted, isOn.and(fields.isInField)));
  const gathered = gather(m.scope('beat'), video, config, {
    isSample: m.name('is_sample', isSample),
    subsample: fields.subsample,
    isWord: ancillary.isWord,
  });
  const ends = anyOf([fields.ends, isLost, fields.starts.and(isWanted.not())]);
  const content = waitForHeading(
    m.scope('waiting'),
    { ...gathered, closes: m.delay('closes', ends, { reset: false }) },
    { begins, isOn: heading.isOn, clocks: headingBeats(format) },
  );

  const data = mux(heading.valid, heading.data, content.data);
  const isHeader = heading.valid.and(heading.isFirst.or(heading.isLast));
  return {
    valid: heading.valid.or(content.valid),
    beat: struct({ data: data.type, isHeader: bool }).of({ data, isHeader }),
    isControl: heading.valid.and(heading.isFirst),
    closes: content.closes,
    isOn,
  };
}
