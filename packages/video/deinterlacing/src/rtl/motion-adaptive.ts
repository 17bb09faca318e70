import type { Stream } from '@ip/blocks';
import { allOf, bool, mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { SampleBeat } from '@ip/video';
import { places, type Method, type Place } from '../method.js';
import { columnOf, type Column, type FieldSource } from './column.js';
import { highQualityPixel } from './high-quality.js';
import { motionOf, motionSteps } from './motion.js';
import { gapOf, pixelOf, sumOf, type Pixel } from './numbers.js';
import { gatherPixels, scatterPixels } from './pixels.js';
import { scanFrame, type Scan } from './scan.js';
import { standardPixel } from './standard.js';
import { historyOf, offer, type History } from './steps.js';
import type { Override, Surround } from './surround.js';

/** All but the streams must hold while `isActive`. */
export interface MotionOptions {
  /** High through a frame, and low for a clock or more between two. */
  readonly isActive: Bool;
  readonly isF1: Bool;
  readonly width: UInt;
  /** The current field, and the three before it. */
  readonly fields: readonly Stream<SampleBeat>[];
  /** While it is low, only the current field is taken, and no motion is given. */
  readonly hasHistory?: Bool;
  /** For motion bleed: a sample for each missing pixel. */
  readonly stored?: FieldSource;
  /** The frame was made before, so its motion is the stored one, and none is given. */
  readonly isRepeat?: Bool;
  readonly override?: Override;
  /** Weaves the previous field with the current one or, if `isLate`, with the one before it. */
  readonly film?: { readonly isOn: Bool; readonly isLate: Bool };
}

export interface MotionResult {
  readonly samples: Stream<SampleBeat>;
  /** With `stored`: what is to take its place. */
  readonly motion: Stream<SampleBeat> | undefined;
  /** On each clock, a part of the summed differences between the current field and the last like it. */
  readonly difference: UInt;
}

/** Steps from taking a pixel to the `Surround` that has it. */
export const columnSteps = 2;

function columnsOf(
  m: Builder,
  method: Method,
  options: MotionOptions,
  { scan, step }: { scan: Scan; step: Bool },
): Column[] {
  const { isLoading, isPriming, isMissing } = scan;
  const ofMissing = { lines: 0, advances: isMissing };
  const wide = { lines: 2, advances: isMissing.or(isPriming) };
  const isFine = method.algorithm === 'highQuality';
  const shapes = [
    { name: 'current', lines: isFine ? 3 : 1, advances: isLoading },
    { name: 'previous', ...(isFine ? wide : ofMissing) },
    { name: 'old', lines: 1, advances: isLoading.and(isPriming.not()) },
    { name: 'oldest', ...(isFine ? wide : ofMissing) },
  ];
  const shared = { scan, step, depth: method.width, clear: options.isActive.not() };
  const columns = shapes.map(({ name, ...shape }, age) => {
    const scope = m.scope(name);
    const samples = gatherPixels(scope, method.format, options.fields[age]!);
    const isPresent = age === 0 ? undefined : options.hasHistory;
    return columnOf(scope, { samples, isPresent }, { ...shared, ...shape });
  });
  if (options.stored === undefined) return columns;
  return [...columns, columnOf(m.scope('stored'), options.stored, { ...shared, ...ofMissing })];
}

function surroundOf(
  stages: Builder,
  scan: Scan,
  columns: readonly Column[],
  { film }: MotionOptions,
): Surround {
  const tags = historyOf(stages, 'tag', scan.tag);
  const tag: Surround['tag'] = (steps) => tags(steps + columnSteps);
  const rows = new Map<Place, History<Pixel>>();
  const at = (place: Place): History<Pixel> => {
    const [age, down] = places[place];
    const column = columns[age]!.rows;
    if (!rows.has(place)) {
      const history = historyOf(stages, place, column[(column.length - 1 - down) / 2]!);
      rows.set(place, (steps) => history(steps + 1));
    }
    return rows.get(place)!;
  };
  const { isOn, isLate } = film ?? { isOn: bool.of(false), isLate: bool.of(false) };
  const known = mux(isOn.and(isLate), at('oldAbove')(0), at('above')(0));
  const fixed = historyOf(stages, 'fixed', mux(tag(0).isKnown, known, at('still')(0)));
  return { tag, at, fixed, isFixed: (steps) => tag(steps).isKnown.or(isOn) };
}

/** Makes a frame from four fields, at a beat a clock. The fields are read during every other row. */
export function adaptToMotion(m: Builder, method: Method, options: MotionOptions): MotionResult {
  const { isActive, isF1, width, override } = options;
  const { hasHistory = bool.of(true), isRepeat = bool.of(false) } = options;
  const isFine = method.algorithm === 'highQuality';
  const { step, endsField } = m.wires({ step: bool, endsField: bool });
  const stages = m.in(m.domain.withEnable(step));
  const scan = scanFrame(m.scope('scan'), {
    ...{ width, mostWidth: method.width, sequence: 1, lookahead: Number(isFine) },
    ...{ isF1, clear: isActive.not(), step, endsField },
  });
  const columns = columnsOf(m, method, options, { scan, step });
  endsField.set(columns[0]!.takesLast);

  const surround = surroundOf(stages, scan, columns, options);
  const { tag, at } = surround;
  const shown = historyOf(stages, 'is_shown', scan.tag.isShown, { reset: false });
  const isShown = (steps: number): Bool => shown(steps + columnSteps);
  const storedRow = columns[4]?.rows[0]!.at(0);
  const stored = storedRow && historyOf(stages, 'stored', stages.delay('stored', storedRow));
  const motion = motionOf(stages, method, surround, { hasHistory, stored, isRepeat });
  const { value: symbols, steps } = isFine
    ? highQualityPixel(stages, method, surround, motion)
    : standardPixel(stages, method, surround, { motion, override });

  const isLast = tag(steps).endsFrame;
  const pixels = offer(m, 'pixels', { symbols, isLast }, { step, isNext: isShown(steps - 1) });
  const isMotionNext = allOf([
    isShown(motionSteps - 1),
    tag(motionSteps - 1).isKnown.not(),
    hasHistory.and(isRepeat.not()),
  ]);
  const motions =
    stored &&
    offer(
      m,
      'motions',
      { symbols: pixelOf([motion]), isLast: tag(motionSteps).endsMissing },
      { step, isNext: isMotionNext },
    );
  const hasRoom = pixels.hasRoom.and(motions?.hasRoom ?? true);
  step.set(allOf([isActive, hasRoom, ...columns.map(({ isReady }) => isReady)]));

  const gaps = at('above')(0).items.map((sample, plane) =>
    gapOf(sample, at('oldAbove')(0).at(plane)),
  );
  const gap = stages.delay('known_gaps', pixelOf(gaps));
  const isCounted = allOf([step, isShown(1), tag(1).isKnown]);
  return {
    samples: scatterPixels(m.scope('output'), method.format, pixels.samples),
    motion: motions?.samples,
    difference: m.delay('difference', mux(isCounted, sumOf(gap.items), 0)),
  };
}
