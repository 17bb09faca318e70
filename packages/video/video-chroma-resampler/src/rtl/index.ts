import type { Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt } from '@ip/hdl';
import { boundedSize, countUpTo, padWithZeros, pipelineFrames, processFrames } from '@ip/video';
import type { FieldSignals, RasterSize, SampleBeat, VideoIo } from '@ip/video';
import { cadenceOf, takingSteps } from '../cadence.js';
import type { ChromaResamplerConfig } from '../params.js';
import { from444, horizontalLag, to444 } from './horizontal.js';
import { gathered, scattered } from './patterns.js';
import { slotsOf, type Pixels, type Place, type Slots } from './slots.js';
import { completePairs, from420, from420Lag, to420 } from './vertical.js';

/** The slots by which the output follows the input, in a frame of the largest width. */
export function totalLag(config: ChromaResamplerConfig): number {
  return (config.inputFormat === '420' ? config.width + from420Lag : 0) + horizontalLag(config);
}

type SizeSignals = Readonly<Record<'width' | 'height', UInt>>;

interface Scan {
  /** Whether this step takes an input beat, and whether it ends a slot. */
  readonly takes: Bool;
  readonly endsSlot: Bool;
  readonly place: Place;
}

/** Counts steps through the frame, and on until the output has ended. */
function scan(
  m: Builder,
  { width, height }: SizeSignals,
  control: Record<'clear' | 'step', Bool>,
  config: ChromaResamplerConfig,
): Scan {
  const cadence = cadenceOf(config);
  const { stepsInSlot } = cadence;
  const { clear, step } = control;
  const phase = countUpTo(m, 'phase', 2 * stepsInSlot, control);
  const isAt = (steps: readonly number[]): Bool => anyOf(steps.map((at) => phase.value.eq(at)));
  const pair = countUpTo(m, 'pair', width.shr(1), { clear, step: step.and(phase.isLast) });
  const endsRow = m.name('ends_row', allOf([step, phase.isLast, pair.isLast]));
  const row = countUpTo(m, 'row', height, { clear, step: endsRow });

  const isFed = m.reg('is_fed', bool);
  isFed.next(clear.not().and(isFed.or(endsRow.and(row.isLast))));
  return {
    takes: m.name('takes', isAt(takingSteps(cadence)).and(isFed.not())),
    endsSlot: m.name('ends_slot', isAt([stepsInSlot - 1, 2 * stepsInSlot - 1])),
    place: {
      isOddColumn: m.name('is_odd_column', isAt(range(stepsInSlot).map((at) => stepsInSlot + at))),
      isOddRow: row.value.bit(0),
      inFirstPair: pair.value.eq(0),
      inLastPair: pair.isLast,
      isLive: isFed.not(),
      inLastRow: row.isLast,
    },
  };
}

/** The output's pattern, and the lag of its last pixel. */
function converted(
  slots: Slots,
  arriving: Pixels,
  config: ChromaResamplerConfig,
): { pattern: UInt[]; lag: number } {
  const { inputFormat, outputFormat, width } = config;
  let pixels = arriving;
  if (inputFormat === '444') pixels = from444(slots, pixels, config);
  if (outputFormat === '444') pixels = to444(slots, pixels, config);
  const { chroma, luma, lag } = pixels;
  const pattern = outputFormat === '420' ? to420(slots, pixels, width / 2) : [...chroma, luma];
  return { pattern, lag };
}

/** Where pixels come from: a beat is taken on each step that the scan says. */
type Source = (slots: Slots) => { beats: Pick<Stream<Signal>, 'valid' | 'ready'>; pixels: Pixels };

function resampled(
  m: Builder,
  { isActive, size, source }: { isActive: Bool; size: SizeSignals; source: Source },
  config: ChromaResamplerConfig,
): Stream<SampleBeat> {
  const step = m.wire('step', bool);
  const at = scan(m.scope('at'), size, { clear: isActive.not(), step }, config);
  const slots = slotsOf(m.in(m.domain.withEnable(step.and(at.endsSlot))), at.place);
  const { beats, pixels } = source(slots);
  const { pattern, lag } = converted(slots, pixels, config);

  const { isLive, isOddColumn, inLastPair, inLastRow } = slots.placeAt(lag);
  const isWhole = isOddColumn.or(config.outputFormat !== '420');
  const samples = scattered(m.scope('scatter'), pattern, config.links.outputs[0]!.format, {
    step,
    loads: m.name('loads', allOf([at.endsSlot, isLive, isWhole])),
    isLast: allOf([isOddColumn, inLastPair, inLastRow]),
  });
  const mayStep = m.name('may_step', isActive.and(samples.valid.not().or(samples.ready)));
  beats.ready.set(mayStep.and(at.takes));
  step.set(mayStep.and(beats.valid.or(at.takes.not())));
  return samples;
}

function sizeOf(
  m: Builder,
  field: FieldSignals,
  config: ChromaResamplerConfig,
): SizeSignals & { isDropped: Bool } {
  const { width, height, fits } = boundedSize(m, field, config);
  const isOdd = width.bit(0).or(height.bit(0).and(config.pairsRows));
  return { width, height, isDropped: fits.not().or(isOdd) };
}

/** The output is a row behind, so the next frame comes in while the last row leaves. */
function rtlFrom420(m: Builder, io: VideoIo, config: ChromaResamplerConfig): void {
  const { format } = io.inputs[0]!;
  const shapeOf = (field: FieldSignals): RasterSize & { isDropped: Bool } => {
    const { width, height, isDropped } = sizeOf(m, field, config);
    return { width: width.shr(1), height, sequence: format.sequence, isDropped };
  };
  pipelineFrames(m, io, { size: config, shapeOf }, (frames) => {
    // An input frame cannot end before its output has begun, so its size is still there to copy.
    const between = m.in(m.domain.withEnable(frames.isSending.not()));
    const kept = (side: keyof SizeSignals): UInt =>
      between.delay(`output_${side}`, frames.field[side].truncate(uintUpTo(config[side])));
    const source: Source = (slots) => {
      const beats = completePairs(m.scope('pairs'), {
        frames,
        symbols: gathered(m.scope('gather'), frames.samples, format),
        pairs: config.width / 2,
        isOddRow: slots.placeAt(0).isOddRow,
      });
      return { beats, pixels: from420(slots, beats.payload) };
    };
    const size = { width: kept('width'), height: kept('height') };
    return resampled(m.scope('resampler'), { isActive: frames.isSending, size, source }, config);
  });
}

export function rtl(m: Builder, io: VideoIo, config: ChromaResamplerConfig): void {
  if (config.inputFormat === '420') return rtlFrom420(m, io, config);
  processFrames(m, io, { size: config }, (frame) => {
    const { isDropped, ...size } = sizeOf(m, frame.field, config);
    const source: Source = () => {
      const beats = padWithZeros(m, 'padded', frame);
      const symbols = gathered(m.scope('gather'), beats, io.inputs[0]!.format);
      return { beats, pixels: { luma: symbols.at(-1)!, chroma: symbols.slice(0, -1), lag: 0 } };
    };
    const { isActive } = frame;
    const samples = resampled(m.scope('resampler'), { isActive, size, source }, config);
    return { samples, isDropped };
  });
}
