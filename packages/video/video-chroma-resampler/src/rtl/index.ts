import { streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { boundedSize, countUpTo, padWithZeros, processFrames, sampleBeatType } from '@ip/video';
import type { Frame, SampleBeat, StreamFormat, VideoIo } from '@ip/video';
import { cadenceOf, takingSteps } from '../cadence.js';
import type { ChromaResamplerConfig } from '../params.js';
import { from444, horizontalLag, to444 } from './horizontal.js';
import { slotsOf, type Pixels, type Place, type Slots } from './slots.js';
import { from420, from420Lag, to420 } from './vertical.js';

/** The slots by which the output follows the input, in a frame of the largest width. */
export function totalLag(config: ChromaResamplerConfig): number {
  return (config.inputFormat === '420' ? config.width + from420Lag : 0) + horizontalLag(config);
}

interface Scan {
  /** Whether this step takes an input beat, and whether it ends a slot. */
  readonly takes: Bool;
  readonly endsSlot: Bool;
  readonly pair: UInt;
  readonly place: Place;
}

/** Counts steps through the frame, and on until the output has ended. */
function scan(
  m: Builder,
  { width, height }: Record<'width' | 'height', UInt>,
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
  const aRowLate = (): Pick<Place, 'isLive' | 'inLastRow'> => {
    const wasFeeding = m.reg('was_feeding', bool);
    m.when(clear.or(endsRow), () => wasFeeding.next(clear.or(isFed).not()));
    return { isLive: wasFeeding, inLastRow: isFed };
  };
  return {
    takes: m.name('takes', isAt(takingSteps(cadence)).and(isFed.not())),
    endsSlot: m.name('ends_slot', isAt([stepsInSlot - 1, 2 * stepsInSlot - 1])),
    pair: pair.value,
    place: {
      isOddColumn: m.name('is_odd_column', isAt(range(stepsInSlot).map((at) => stepsInSlot + at))),
      isOddRow: row.value.bit(0),
      inFirstPair: pair.value.eq(0),
      inLastPair: pair.isLast,
      ...(config.inputFormat === '420'
        ? aRowLate()
        : { isLive: isFed.not(), inLastRow: row.isLast }),
    },
  };
}

/** The symbols of a pattern, while its last beat is on offer. */
function gathered(m: Builder, beats: Stream<SampleBeat>, { sequence }: StreamFormat): UInt[] {
  const onBeats = m.in(m.domain.withEnable(beats.fire));
  const symbols = [...beats.payload.symbols.items];
  for (let age = 1; age < sequence; age++) {
    symbols.unshift(onBeats.delay(`earlier${age}`, symbols[0]!));
  }
  return symbols;
}

/** Sends a pattern that `loads`, a beat on each step. A step must wait until there is room. */
function scattered(
  m: Builder,
  pattern: readonly UInt[],
  format: StreamFormat,
  { step, loads, isLast }: Record<'step' | 'loads' | 'isLast', Bool>,
): Stream<SampleBeat> {
  const { isFull, later, holdsLast } = m.regs({
    isFull: reg(bool, { reset: false }),
    later: reg(uint(format.sequence - 1), { reset: 0 }),
    holdsLast: reg(bool),
  });
  const held = pattern.map((symbol, index) => m.reg(`symbol${index}`, symbol.type));
  const beats = streamOf(m, 'beats', {
    valid: isFull,
    payload: sampleBeatType(format).of({
      symbols: held.slice(0, format.parallel),
      isLast: holdsLast.and(later.any().not()),
    }),
  });
  isFull.next(mux(step, loads.or(later.any()), isFull.and(beats.ready.not())));
  m.when(step, () => {
    later.next(mux(loads, later.type.max, later.shr(1).extend(later)));
    m.when(loads, () => holdsLast.next(isLast));
    held.forEach((symbol, index) => {
      const [loaded, next] = [pattern[index]!, held[index + format.parallel]];
      symbol.next(next === undefined ? loaded : mux(loads, loaded, next));
    });
  });
  return beats;
}

/** The output's pattern, and the lag of its last pixel. */
function converted(
  slots: Slots,
  symbols: readonly UInt[],
  pair: UInt,
  config: ChromaResamplerConfig,
): { pattern: UInt[]; lag: number } {
  const { inputFormat, outputFormat } = config;
  const pairs = config.width / 2;
  let pixels: Pixels =
    inputFormat === '420'
      ? from420(slots, symbols, { pair, pairs })
      : { luma: symbols.at(-1)!, chroma: symbols.slice(0, -1), lag: 0 };
  if (inputFormat === '444') pixels = from444(slots, pixels, config);
  if (outputFormat === '444') pixels = to444(slots, pixels, config);
  const { chroma, luma, lag } = pixels;
  return { pattern: outputFormat === '420' ? to420(slots, pixels, pairs) : [...chroma, luma], lag };
}

function resampled(
  m: Builder,
  frame: Frame,
  size: Record<'width' | 'height', UInt>,
  config: ChromaResamplerConfig,
): Stream<SampleBeat> {
  const { inputs, outputs } = config.links;
  const step = m.wire('step', bool);
  const at = scan(m.scope('at'), size, { clear: frame.isActive.not(), step }, config);
  const beats = padWithZeros(m, 'padded', frame);
  const symbols = gathered(m.scope('gather'), beats, inputs[0]!.format);
  const slots = slotsOf(m.in(m.domain.withEnable(step.and(at.endsSlot))), at.place);
  const { pattern, lag } = converted(slots, symbols, at.pair, config);

  const { isLive, isOddColumn, inLastPair, inLastRow } = slots.placeAt(lag);
  const isWhole = isOddColumn.or(config.outputFormat !== '420');
  const samples = scattered(m.scope('scatter'), pattern, outputs[0]!.format, {
    step,
    loads: m.name('loads', allOf([at.endsSlot, isLive, isWhole])),
    isLast: allOf([isOddColumn, inLastPair, inLastRow]),
  });
  const hasRoom = m.name('has_room', samples.valid.not().or(samples.ready));
  beats.ready.set(hasRoom.and(at.takes));
  step.set(allOf([frame.isActive, hasRoom, beats.valid.or(at.takes.not())]));
  return samples;
}

export function rtl(m: Builder, io: VideoIo, config: ChromaResamplerConfig): void {
  processFrames(m, io, { size: config }, (frame) => {
    const { width, height, fits } = boundedSize(m, frame.field, config);
    const isOdd = width.bit(0).or(height.bit(0).and(config.pairsRows));
    return {
      samples: resampled(m.scope('resampler'), frame, { width, height }, config),
      isDropped: fits.not().or(isOdd),
    };
  });
}
