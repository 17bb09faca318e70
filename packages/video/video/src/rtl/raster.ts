import { streamOf, type Stream } from '@ip/blocks';
import { bool, mux, typeOf, uintUpTo, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { SampleBeat } from './beats.js';
import type { Frame } from './frames.js';

export interface RasterSize {
  /** In colour patterns. Neither may be 0, and both must hold through the frame. */
  readonly width: UInt | number;
  readonly height: UInt | number;
  /** Beats in a pattern. */
  readonly sequence: number;
}

/** Where a beat lies in its frame. Each `ends` flag is high on just the last beat of its unit. */
export interface Raster {
  readonly beat: UInt;
  readonly x: UInt;
  readonly y: UInt;
  readonly isLastColumn: Bool;
  readonly isLastRow: Bool;
  readonly endsPattern: Bool;
  readonly endsRow: Bool;
  readonly endsFrame: Bool;
}

/** Counts from 0 to one less than `count`, and round again. */
export function countUpTo(
  m: Builder,
  name: string,
  count: UInt | number,
  { clear, step }: { clear: Bool; step: Bool },
): { value: UInt; isLast: Bool } {
  const type = typeof count === 'number' ? uintUpTo(count - 1) : count.type;
  if (type.width === 0) return { value: type.zero, isLast: bool.of(true) };
  const value = m.reg(name, type);
  const following = value.addWrap(1);
  const isLast = m.name(
    `${name}_is_last`,
    typeof count === 'number' ? value.eq(count - 1) : following.eq(count),
  );
  m.when(clear.or(step), () => value.next(mux(clear.or(isLast), 0, following)));
  return { value, isLast };
}

/** Follows the beats of a frame. `clear` must be high at some time before the first. */
export function rasterCounter(
  m: Builder,
  name: string,
  { width, height, sequence }: RasterSize,
  { clear, step }: { clear: Bool; step: Bool },
): Raster {
  const scope = m.scope(name);
  const beat = countUpTo(scope, 'beat', sequence, { clear, step });
  const x = countUpTo(scope, 'x', width, { clear, step: step.and(beat.isLast) });
  const endsRow = scope.name('ends_row', beat.isLast.and(x.isLast));
  const y = countUpTo(scope, 'y', height, { clear, step: step.and(endsRow) });
  const endsFrame = scope.name('ends_frame', endsRow.and(y.isLast));
  return {
    beat: beat.value,
    x: x.value,
    y: y.value,
    isLastColumn: x.isLast,
    isLastRow: y.isLast,
    endsPattern: beat.isLast,
    endsRow,
    endsFrame,
  };
}

/** The frame's samples, and then zeros for as long as it is active. `isLast` is the input's. */
export function padWithZeros(
  m: Builder,
  name: string,
  { samples, isActive, isOpen }: Pick<Frame, 'samples' | 'isActive' | 'isOpen'>,
): Stream<SampleBeat> {
  const padded = streamOf(m, name, {
    valid: samples.valid.or(isActive.and(isOpen.not())),
    payload: mux(isOpen, samples.payload, typeOf(samples.payload).zero),
  });
  samples.ready.set(padded.ready);
  return padded;
}

/** Exactly a frame of this size, with no latency: zeros pad a short one, and surplus is left. */
export function fitFrame(
  m: Builder,
  name: string,
  frame: Pick<Frame, 'samples' | 'isActive' | 'isOpen'>,
  size: RasterSize,
): { samples: Stream<SampleBeat>; at: Raster } {
  const scope = m.scope(name);
  const padded = padWithZeros(scope, 'padded', frame);
  const isDone = scope.reg('is_done', bool, { reset: false });
  const at = rasterCounter(m, name, size, { clear: frame.isActive.not(), step: padded.fire });
  const samples = streamOf(m, name, {
    valid: padded.valid.and(isDone.not()),
    payload: padded.payload.with({ isLast: at.endsFrame }),
  });
  padded.ready.set(samples.ready.and(isDone.not()));
  isDone.next(frame.isActive.and(isDone.or(padded.fire.and(at.endsFrame))));
  return { samples, at };
}
