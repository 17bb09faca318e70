import { simpleRam, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, mux, typeOf, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt, Vec } from '@ip/hdl';
import { countUpTo, delayed, type SampleBeat } from '@ip/video';
import { verticalLatency } from '../latency.js';
import { windowLines, type Scaling } from '../scaling.js';
import { applyFilter } from './filter.js';
import { countOf } from './numbers.js';
import type { WeightedStep } from './weights.js';
import { slide } from './window.js';

/** The first rows of a frame, taken in ahead of it. */
export interface Preload {
  /** The rows' samples at an address, top first, a clock later. */
  read(address: UInt, enable: Bool): readonly Vec<UInt>[];
  /** Told on the clock that they are last read. */
  release(isDone: Bool): void;
  /** The packet had ended early by the end of these rows, or by the start of the last. */
  readonly hasPadded: Bool;
  readonly isStarved: Bool;
}

/** A frame's samples, and then zeros for as long as they are asked for. */
export interface Supply {
  readonly samples: Stream<SampleBeat>;
  readonly isPadding: Bool;
  readonly preload?: Preload;
}

/** A beat of a row that has been filtered down its columns. */
export interface Column {
  readonly valid: Bool;
  readonly symbols: readonly UInt[];
  /** It belongs to the frame's last row. */
  readonly isFinal: Bool;
}

export interface VerticalOptions {
  readonly steps: Stream<WeightedStep>;
  readonly supply: Supply;
  readonly rowBeats: UInt;
  /** The whole stage moves on this clock, and its column is taken. */
  readonly advances: Bool;
  readonly isActive: Bool;
}

export const rowAddressType = ({ input, format }: Scaling): UInt['type'] =>
  uintUpTo(input.width * format.sequence - 1);

/** Whether the window has had a row that began after an early end of packet. */
function starvation(
  m: Builder,
  { supply, isActive }: VerticalOptions,
  { moves, takes, startsRow }: { moves: Bool; takes: Bool; startsRow: Bool },
): Bool {
  const [hasPadded, wasStarved] = [m.reg('has_padded', bool), m.reg('was_starved', bool)];
  const isPadded = hasPadded.or(takes.and(supply.isPadding));
  const isStarved = m.name('is_starved', wasStarved.or(startsRow.and(isPadded)));
  m.when(isActive.not(), () => {
    hasPadded.next(supply.preload?.hasPadded ?? false);
    wasStarved.next(supply.preload?.isStarved ?? false);
  }).elseWhen(moves, () => {
    hasPadded.next(isPadded);
    wasStarved.next(isStarved);
  });
  return isStarved;
}

/**
 * Each step is a pass along the line memories, which hold the window: a beat is read from each,
 * moved up a line if the step shifts, and written back. So no multiplexer has to pick lines.
 */
export function verticalStage(m: Builder, scaling: Scaling, options: VerticalOptions): Column {
  const { steps, supply, advances, isActive } = options;
  const { samples, preload } = supply;
  const { action, weights } = steps.payload;
  const stages = m.in(m.domain.withEnable(advances));
  const mustWait = m.wire('must_wait', bool);
  const isFirstPass = m.reg('is_first_pass', bool, { reset: true });

  const isPreloaded = action.isLeading.and(preload !== undefined);
  const { shifts, takes, isSkipped } = m.named({
    shifts: action.shifts.and(isPreloaded.not()),
    takes: action.takes.and(isPreloaded.not()),
    isSkipped: isPreloaded.and(action.emits.not()),
  });
  const canMove = allOf([isActive, advances, steps.valid, isSkipped.or(mustWait).not()]);
  const moves = m.name('moves', canMove.and(samples.valid.or(takes.not())));
  const beat = countUpTo(m, 'beat', countOf(options.rowBeats), {
    clear: isActive.not(),
    step: moves,
  });
  const address = beat.value.resize(rowAddressType(scaling));
  const endsPass = m.name('ends_pass', moves.and(beat.isLast));
  samples.ready.set(canMove.and(takes));
  steps.ready.set(isSkipped.or(endsPass));
  m.when(endsPass, () => isFirstPass.next(false));
  preload?.release(endsPass.and(isFirstPass));

  const read = {
    valid: stages.delay('read_valid', moves, { reset: false }),
    address: stages.delay('read_address', address),
    shifts: stages.delay('read_shifts', shifts),
    takes: stages.delay('read_takes', takes),
    isFirst: stages.delay('read_is_first', isFirstPass),
    sample: stages.delay('read_sample', samples.payload.symbols),
  };
  // In a row of one beat, the next pass would read the word that is being written.
  mustWait.set(allOf([bool.of(scaling.hasRuntimeSize), read.valid, options.rowBeats.eq(1)]));

  const lines = range(windowLines(scaling)).map((line) =>
    m.wire(`line${line}_data`, typeOf(read.sample)),
  );
  const firstRows = preload?.read(address, moves.and(isFirstPass));
  const kept = lines.map((data, line) => {
    const word = simpleRam(m, `line${line}`, {
      depth: scaling.input.width * scaling.format.sequence,
      write: { address: read.address, data, enable: allOf([isActive, advances, read.valid]) },
      read: { address, enable: moves },
    });
    if (firstRows === undefined) return word;
    return mux(read.isFirst, firstRows[Math.max(firstRows.length - lines.length + line, 0)]!, word);
  });
  const { taps } = scaling.method.vertical;
  const window = slide(kept, taps, { ...read, fills: read.isFirst.and(preload === undefined) });
  lines.forEach((data, line) => data.set(window[taps - lines.length + line]!));

  const operands = window.map((row, tap) => stages.delay(`tap${tap}`, row));
  const rowWeights = delayed(stages, 'weights', weights, 2);
  const symbols = range(scaling.format.parallel).map((lane) =>
    applyFilter(stages.scope(`lane${lane}`), scaling, 'vertical', {
      window: operands.map((row) => row.at(lane)),
      weights: rowWeights,
    }),
  );

  const startsRow = shifts.and(beat.value.eq(0));
  const isStarved = scaling.endsShort ? [starvation(m, options, { moves, takes, startsRow })] : [];
  const latency = verticalLatency(scaling);
  const valid = range(latency).reduce(
    (earlier: Bool, stage) => stages.delay(`valid${stage + 1}`, earlier, { reset: false }),
    moves.and(action.emits),
  );
  const isFinal = delayed(stages, 'is_final', anyOf([action.isLastOutput, ...isStarved]), latency);
  return { valid, symbols, isFinal };
}
