import { serveRegisters } from '@ip/avalon';
import { streamOf, type Stream } from '@ip/blocks';
import { allOf, bool, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { boundedSize, countUpTo, padWithZeros, processFrames } from '@ip/video';
import type { Frame, SampleBeat, VideoIo } from '@ip/video';
import { fieldCodes, type InterlacerConfig } from './params.js';

type SizeSignals = Readonly<Record<'width' | 'height', UInt>>;

/** Whether the frame gives an F1. It is decided as the frame starts. */
function chooseField(
  m: Builder,
  frame: Frame,
  { width, height, makesField }: SizeSignals & { makesField: Bool },
  config: InterlacerConfig,
): Bool {
  const { starts, field } = frame;
  const { wasF1, madeField, lastWidth, lastHeight } = m.regs({
    wasF1: reg(bool),
    madeField: reg(bool, { reset: false }),
    lastWidth: reg(width.type),
    lastHeight: reg(height.type),
  });
  const { follows, isForced } = m.named({
    follows: allOf([madeField, width.eq(lastWidth), height.eq(lastHeight)]),
    isForced: field.interlace.shr(1).eq(0).and(config.controlOverride),
  });
  const inTurn = mux(follows, wasF1.not(), bool.of(config.initialField === 'f1'));
  const isF1 = m.name('is_f1', mux(isForced, field.interlace.bit(0), inTurn));
  m.when(starts, () => {
    wasF1.next(isF1);
    madeField.next(makesField);
    lastWidth.next(width);
    lastHeight.next(height);
  });
  return frame.latch('is_f1', isF1);
}

/** The rows of one field, whose size is given, or with `isPassed` every sample as it came. */
function keepRows(
  m: Builder,
  frame: Frame,
  { width, height, isF1, isPassed }: SizeSignals & Record<'isF1' | 'isPassed', Bool>,
  sequence: number,
): Stream<SampleBeat> {
  const beats = padWithZeros(m, 'padded', frame);
  const { isKeptRow, isPadding } = m.regs({ isKeptRow: reg(bool), isPadding: reg(bool) });
  const clear = frame.isActive.not();
  const beat = countUpTo(m, 'beat', sequence, { clear, step: beats.fire });
  const endsPixel = m.name('ends_pixel', beats.fire.and(beat.isLast));
  const column = countUpTo(m, 'column', width, { clear, step: endsPixel });
  const endsRow = m.name('ends_row', endsPixel.and(column.isLast));
  const row = countUpTo(m, 'row', height, { clear, step: endsRow.and(isKeptRow) });
  m.when(clear, () => isKeptRow.next(isF1.not())).elseWhen(endsRow, () =>
    isKeptRow.next(isKeptRow.not()),
  );

  // If the input ends in a dropped row, the end of packet still needs a pixel to carry it.
  const hasEnded = m.name('has_ended', beats.payload.isLast.or(frame.isOpen.not()));
  isPadding.next(frame.isActive.and(isPadding.or(endsPixel.and(hasEnded))));
  const { isSent, endsField } = m.named({
    isSent: isPassed.or(isKeptRow).or(isPadding),
    endsField: beat.isLast.and(hasEnded.or(column.isLast.and(row.isLast))),
  });
  const samples = streamOf(m, 'kept', {
    valid: beats.valid.and(isSent),
    payload: beats.payload.with({ isLast: mux(isPassed, hasEnded, endsField) }),
  });
  beats.ready.set(samples.ready.or(isSent.not()));
  return samples;
}

export function rtl(m: Builder, io: VideoIo, config: InterlacerConfig): void {
  const registers = config.map && serveRegisters(m, 'control', io.buses[0]!, config.map);

  const options = { registers, size: config, replacesControl: true, announces: true };
  processFrames(m, io, options, (frame) => {
    const { field } = frame;
    const { width, height, fits } = boundedSize(m, field, config);
    const isInterlaced = field.interlace.msb;
    const isTurnedOff = registers?.progressive.passes ?? bool.of(false);
    const passes = isInterlaced.and(config.passthrough).or(isInterlaced.not().and(isTurnedOff));
    const makesField = m.name('makes_field', allOf([fits, isInterlaced.not(), isTurnedOff.not()]));
    const isPassed = frame.latch('is_passed', passes);
    const isUsable = frame.latch('is_usable', makesField);

    const isF1 = chooseField(m.scope('order'), frame, { width, height, makesField }, config);
    const rows = m.delay('rows', height.add(isF1.not().bits).shr(1));
    const kept = { width, height: rows, isF1, isPassed };
    const code = mux(isF1, uint(4).of(fieldCodes[1]), fieldCodes[0]);
    return {
      samples: keepRows(m, frame, kept, config.planesInSequence),
      field: {
        width: mux(isPassed, field.width, width.extend(field.width)),
        height: mux(isPassed, field.height, rows.extend(field.height)),
        interlace: mux(isPassed, field.interlace, code),
      },
      isDropped: isPassed.or(isUsable.and(rows.ne(0))).not(),
      isEmpty: isPassed.and(frame.isOpen.not()),
      setupClocks: 1,
    };
  });
}
