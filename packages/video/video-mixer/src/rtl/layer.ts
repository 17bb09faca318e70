import { streamOf, type Stream } from '@ip/blocks';
import { allOf, anyOf, bool, mux, reg, typeOf, type Bool, type Builder, type UInt } from '@ip/hdl';
import { countUpTo, delayed, stallable, type Decoder } from '@ip/video';
import type { MixedBeat } from './beat.js';
import { blend, cover, layerLatency } from './blend.js';

export interface Layer {
  /** 0 for the first over the background. */
  readonly index: number;
  readonly video: Decoder;
  readonly alpha: Decoder | undefined;
  readonly isShown: Bool;
  readonly width: UInt;
  readonly height: UInt;
}

export interface FrameState {
  /** Beats in a pixel. */
  readonly sequence: number;
  readonly isActive: Bool;
  /** The output frame has left, and what remains of each input is dropped. */
  readonly isDraining: Bool;
}

interface Walk {
  /** The layer lies over the beat that is offered from below. */
  readonly covers: Bool;
  /** The background's row has ended before the layer's, whose rest is being dropped. */
  readonly isSkipping: Bool;
  readonly hasSample: Bool;
}

/** Reads a layer and its alpha in step with the beats below. */
function walk(m: Builder, below: Stream<MixedBeat>, layer: Layer, frame: FrameState): Walk {
  const { video, alpha } = layer;
  const inputs = alpha === undefined ? [video] : [video, alpha];
  const { isInRow, isSkipping, isDone } = m.regs({
    isInRow: reg(bool),
    isSkipping: reg(bool, { reset: false }),
    isDone: reg(bool),
  });
  const opens = allOf([below.payload.opens.at(layer.index), layer.isShown, isDone.not()]);
  const { covers, hasSample, isExhausted } = m.named({
    covers: isInRow.or(opens),
    hasSample: allOf(inputs.map(({ samples, isOpen }) => samples.valid.or(isOpen.not()))),
    isExhausted: allOf(inputs.map(({ isOpen }) => isOpen.not())),
  });
  const step = m.name('step', below.fire.and(covers).or(isSkipping.and(hasSample)));

  const endsRow = m.wire('ends_row', bool);
  const clear = frame.isActive.not();
  const inRow = { clear: clear.or(endsRow), step };
  const beat = countUpTo(m, 'beat', frame.sequence, inRow);
  const endsPixel = m.name('ends_pixel', step.and(beat.isLast));
  const column = countUpTo(m, 'column', layer.width, { ...inRow, step: endsPixel });
  endsRow.set(endsPixel.and(column.isLast).or(isSkipping.and(isExhausted)));
  const row = countUpTo(m, 'row', layer.height, { clear, step: endsRow });

  const staysInRow = inRow.clear.not();
  isInRow.next(staysInRow.and(isInRow.or(step)));
  isSkipping.next(staysInRow.and(isSkipping.or(step.and(below.payload.endsRow))));
  isDone.next(frame.isActive.and(isDone.or(endsRow.and(row.isLast))));
  video.samples.ready.set(frame.isDraining.or(step));
  alpha?.samples.ready.set(frame.isDraining.or(endsPixel));
  return { covers, isSkipping, hasSample };
}

/** Zeros stand in for samples that a packet lacks, and for those that are not to be read. */
function symbolsOf({ samples, isOpen }: Decoder, isWanted: Bool): readonly UInt[] {
  const { symbols } = samples.payload;
  return mux(isOpen.and(isWanted), symbols, typeOf(symbols).zero).items;
}

/** One stage of the pipeline: the picture so far, with this layer on top. */
export function addLayer(
  m: Builder,
  below: Stream<MixedBeat>,
  layer: Layer,
  frame: FrameState,
): Stream<MixedBeat> {
  const { covers, isSkipping, hasSample } = walk(m, below, layer, frame);
  const mayMove = m.name('may_move', isSkipping.not().and(anyOf([covers.not(), hasSample])));
  const input = streamOf(m, 'joined', { valid: below.valid.and(mayMove), payload: below.payload });
  below.ready.set(input.ready.and(mayMove));

  const { video, alpha } = layer;
  const latency = alpha === undefined ? layerLatency.opaque : layerLatency.blended;
  return stallable(m, 'mixed', { input, latency }, (stages, beat) => {
    const overlay = { below: beat.symbols.items, above: symbolsOf(video, bool.of(true)), covers };
    const symbols =
      alpha === undefined
        ? cover(stages, overlay)
        : blend(stages, overlay, symbolsOf(alpha, covers)[0]!);
    const later = <S extends Bool | MixedBeat['opens']>(name: string, value: S): S =>
      delayed(stages, name, value, latency);
    return typeOf(beat).of({
      symbols,
      endsRow: later('ends_row', beat.endsRow),
      isLast: later('is_last', beat.isLast),
      opens: later('opens', beat.opens),
    });
  });
}
