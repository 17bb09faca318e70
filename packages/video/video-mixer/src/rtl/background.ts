import { registerStage, streamOf, type Stream } from '@ip/blocks';
import { bool, type Builder, type UInt } from '@ip/hdl';
import { padWithZeros, rasterCounter, type Frame, type StreamFormat } from '@ip/video';
import { mixedBeatType, type MixedBeat } from './beat.js';

export interface Background extends Pick<Frame, 'samples' | 'isActive' | 'isOpen'> {
  readonly format: StreamFormat;
  readonly width: UInt;
  readonly height: UInt;
}

/** Whole rows of the background, marked with where each layer begins. One clock of latency. */
export function scanBackground(
  m: Builder,
  background: Background,
  corners: readonly Record<'x' | 'y', UInt>[],
): Stream<MixedBeat> {
  const { format, width, height, isActive, isOpen } = background;
  const padded = padWithZeros(m, 'padded', background);
  const size = { width, height, sequence: format.sequence };
  const at = rasterCounter(m, 'at', size, { clear: isActive.not(), step: padded.fire });
  const hasEnded = padded.payload.isLast.or(isOpen.not());
  const isLast = m.name('is_last', at.endsFrame.or(at.endsRow.and(hasEnded)));
  const isDone = m.reg('is_done', bool, { reset: false });
  isDone.next(isActive.and(isDone.or(padded.fire.and(isLast))));

  const opens = corners.map(({ x, y }, index) => {
    const wasReached = m.reg(`was_top${index + 1}_reached`, bool);
    const isReached = wasReached.or(at.y.eq(y));
    wasReached.next(isActive.and(isReached));
    return isReached.and(at.x.eq(x));
  });
  const beats = streamOf(m, 'marked', {
    valid: padded.valid.and(isDone.not()),
    payload: mixedBeatType(format, corners.length + 1).of({
      symbols: padded.payload.symbols,
      endsRow: at.endsRow,
      isLast,
      opens,
    }),
  });
  padded.ready.set(beats.ready.and(isDone.not()));
  return registerStage(m, 'scanned', beats);
}
