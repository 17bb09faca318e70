// The methods that look for no motion.
import { streamOf, type Stream } from '@ip/blocks';
import { bool, mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import { rasterCounter, type SampleBeat } from '@ip/video';
import type { Method } from '../method.js';
import { columnOf } from './column.js';
import { pixelOf } from './numbers.js';
import { scanFrame } from './scan.js';
import { historyOf, offer } from './steps.js';

export interface SimpleOptions {
  /** High through a frame, and low for a clock or more between two. */
  readonly isActive: Bool;
  readonly isF1: Bool;
  readonly width: UInt;
  /** The current field and, to weave, the one before. Whole rows, ending with `isLast`. */
  readonly fields: readonly Stream<SampleBeat>[];
}

export const bobSteps = 2;

/** Doubles a field's rows, or fills between them, with one line memory. */
export function bob(m: Builder, method: Method, options: SimpleOptions): Stream<SampleBeat> {
  const { isActive, width } = options;
  const { sequence } = method.format;
  const duplicates = method.algorithm === 'bobDuplicate';
  const { step, endsField } = m.wires({ step: bool, endsField: bool });
  const stages = m.in(m.domain.withEnable(step));
  const clear = isActive.not();
  const scan = scanFrame(m.scope('scan'), {
    ...{ width, mostWidth: method.width, sequence, lookahead: 0 },
    ...{ isF1: options.isF1.or(duplicates), clear, step, endsField },
  });
  const column = columnOf(
    m.scope('current'),
    { samples: options.fields[0]! },
    { scan, lines: 1, depth: method.width * sequence, advances: scan.isLoading, clear, step },
  );
  endsField.set(column.takesLast);

  const tag = historyOf(stages, 'tag', scan.tag);
  const [below, above] = [column.rows[0]!, column.rows[1]!];
  const means = above.items.map((sample, lane) => sample.add(below.at(lane)).addWrap(1).shr(1));
  const filled = duplicates ? below : pixelOf(means);
  const symbols = stages.delay('symbols', mux(tag(1).isKnown, above, filled));
  const isNext = stages.delay('is_shown', scan.tag.isShown, { reset: false });
  const beats = offer(m, 'beats', { symbols, isLast: tag(bobSteps).endsFrame }, { step, isNext });
  step.set(isActive.and(beats.hasRoom).and(column.isReady));
  return beats.samples;
}

/** Takes rows from the two fields by turns, with no latency. */
export function weaveRows(m: Builder, method: Method, options: SimpleOptions): Stream<SampleBeat> {
  const { isActive, isF1, width } = options;
  const [current, previous] = [options.fields[0]!, options.fields[1]!];
  const step = m.wire('step', bool);
  const size = { width, height: 2, sequence: method.format.sequence };
  const { isLastRow: isOdd } = rasterCounter(m, 'at', size, { clear: isActive.not(), step });
  const isKnown = m.name('is_known', isOdd.eq(isF1));
  const beat = mux(isKnown, current.payload, previous.payload);
  const beats = streamOf(m, 'beats', {
    valid: isActive.and(mux(isKnown, current.valid, previous.valid)),
    payload: beat.with({ isLast: beat.isLast.and(isOdd) }),
  });
  step.set(beats.fire);
  current.ready.set(step.and(isKnown));
  previous.ready.set(step.and(isKnown.not()));
  return beats;
}

/** Sends a progressive frame past `build`, which gets the stream only while `passes` is low. */
export function unlessPassed(
  m: Builder,
  input: Stream<SampleBeat>,
  passes: Bool,
  build: (field: Stream<SampleBeat>) => Stream<SampleBeat>,
): Stream<SampleBeat> {
  const field = streamOf(m, 'field', {
    valid: input.valid.and(passes.not()),
    payload: input.payload,
  });
  const made = build(field);
  const output = streamOf(m, 'frame', {
    valid: mux(passes, input.valid, made.valid),
    payload: mux(passes, input.payload, made.payload),
  });
  made.ready.set(output.ready);
  input.ready.set(mux(passes, output.ready, field.ready));
  return output;
}
