import { serveRegisters } from '@ip/avalon';
import { streamOf } from '@ip/blocks';
import { allOf, anyOf, bool, mux, uintUpTo, type Bool, type Builder, type UInt } from '@ip/hdl';
import {
  boundedSize,
  countUpTo,
  padWithZeros,
  processFrames,
  rasterCounter,
  type VideoIo,
} from '@ip/video';
import type { ClipperConfig, Window } from './params.js';

/** The clocks that `windowAlong` takes. */
const setupClocks = 2;

interface Span {
  readonly start: UInt;
  readonly length: UInt;
  readonly isEmpty: Bool;
}

/** The part of `length` that is kept. */
function windowAlong(
  m: Builder,
  { length, near, far }: Record<'length' | 'near' | 'far', UInt>,
  { method }: ClipperConfig,
): Span {
  const isHuge = (setting: UInt): Bool => setting.shr(length.width).any();
  const [start, reach] = [near.truncate(length), far.truncate(length)];
  const rest = m.delay('rest', length.sub(start));
  const room = rest.bits.truncate(length);
  const excess = m.name('excess', room.sub(reach));
  const kept = m.delay(
    'kept',
    method === 'offsets'
      ? excess.bits.truncate(length)
      : mux(excess.msb.or(isHuge(far)), room, reach),
  );
  const isCrossed = excess.msb.or(isHuge(far)).and(method === 'offsets');
  const isOutside = m.delay('is_outside', anyOf([rest.msb, isHuge(near), isCrossed]));
  return { start, length: kept, isEmpty: isOutside.or(kept.eq(0)) };
}

/** Counts the kept places of a span. `opens` is high at its first, and `step` keeps one. */
function follow(
  m: Builder,
  length: UInt,
  { opens, step, clear }: Record<'opens' | 'step' | 'clear', Bool>,
): { isInside: Bool; isLast: Bool } {
  const { value, isLast } = countUpTo(m, 'passed', length, { clear, step });
  return { isInside: m.name('is_inside', opens.or(value.ne(0))), isLast };
}

export function rtl(m: Builder, io: VideoIo, config: ClipperConfig): void {
  const registers = config.map && serveRegisters(m, 'control', io.buses[0]!, config.map);

  const options = { registers, size: config, replacesControl: true, announces: true };
  processFrames(m, io, options, (frame) => {
    const { width, height, fits } = boundedSize(m, frame.field, config);
    const setting = (name: keyof Window, largest: number): UInt =>
      frame.latch(name, registers?.[name].value ?? uintUpTo(largest).of(config.window[name]));
    const columns = windowAlong(
      m.scope('columns'),
      { length: width, near: setting('left', config.width), far: setting('across', config.width) },
      config,
    );
    const rows = windowAlong(
      m.scope('rows'),
      { length: height, near: setting('top', config.height), far: setting('down', config.height) },
      config,
    );

    const beats = padWithZeros(m, 'padded', frame);
    const clear = frame.isActive.not();
    const size = { width, height, sequence: config.planesInSequence };
    const at = rasterCounter(m, 'at', size, { clear, step: beats.fire });

    // Once the input has ended, all is zeros, so there is no need to wait for the window.
    const endsPixel = beats.fire.and(at.endsPattern);
    const isPadding = m.reg('is_padding', bool);
    isPadding.next(frame.isActive.and(isPadding.or(endsPixel.and(frame.isOpen.not()))));
    const isKept = m.wire('is_kept', bool);
    const step = endsPixel.and(isKept);
    const column = follow(m.scope('column'), columns.length, {
      opens: at.x.eq(columns.start),
      step,
      clear,
    });
    const row = follow(m.scope('row'), rows.length, {
      opens: at.y.eq(rows.start),
      step: step.and(column.isLast),
      clear,
    });
    isKept.set(isPadding.or(column.isInside.and(row.isInside)));

    const samples = streamOf(m, 'kept', {
      valid: beats.valid.and(isKept),
      payload: beats.payload.with({ isLast: allOf([at.endsPattern, column.isLast, row.isLast]) }),
    });
    beats.ready.set(samples.ready.or(isKept.not()));
    return {
      samples,
      field: { ...frame.field, width: columns.length, height: rows.length },
      isDropped: anyOf([fits.not(), columns.isEmpty, rows.isEmpty]),
      setupClocks,
    };
  });
}
