// Turns the phases of both schedules into what the filters multiply by.
import { registerStage, streamOf, type Stream } from '@ip/blocks';
import { allOf, bool, mux, struct, typeOf, uint, vec } from '@ip/hdl';
import type { Bool, Builder, Int, Struct, UInt, Vec } from '@ip/hdl';
import type { Direction, Scaling, TableFilter } from '../scaling.js';
import { placeOf, tableMemory, unmirrored, type Place, type TableWrite } from './coefficients.js';
import type { Action, Step } from './schedule.js';

/** The taps of a phase or, for a filter with no table, the phase alone. */
export type Weights = Vec<Int>;
export type WeightedStep = Struct<{ action: Action; weights: Weights; chromaWeights: Weights }>;
type PlacedStep = Struct<{ action: Action; place: Place; chromaPlace: Place }>;

export interface TableControl {
  /** It holds through a frame, and is one that exists. */
  readonly bank: UInt;
  readonly write: TableWrite | undefined;
}

interface Tables extends TableControl {
  readonly filter: TableFilter;
  readonly hasChroma: boolean;
  readonly isActive: Bool;
}

function weighted(
  action: Action,
  weights: Weights,
  chromaWeights: Weights = vec(uint(0), 1).zero,
): WeightedStep {
  const type = struct({
    action: typeOf(action),
    weights: typeOf(weights),
    chromaWeights: typeOf(chromaWeights),
  });
  return type.of({ action, weights, chromaWeights });
}

function placed(
  m: Builder,
  steps: Stream<Step>,
  { filter, bank, hasChroma }: Tables,
): Stream<PlacedStep> {
  const withPlaces = ({ action, phase, chromaPhase }: Step): PlacedStep => {
    const place = placeOf(filter, bank, phase);
    const chromaPlace = hasChroma ? placeOf(filter, bank, chromaPhase) : typeOf(place).zero;
    const type = struct({
      action: typeOf(action),
      place: typeOf(place),
      chromaPlace: typeOf(place),
    });
    return type.of({ action, place, chromaPlace });
  };
  return registerStage(m, 'placed', steps.map(withPlaces));
}

/** Only a step that emits has an address that is sure to exist. */
const needsTaps = (steps: Stream<PlacedStep>, { isActive }: Tables): Bool =>
  allOf([isActive, steps.valid, steps.payload.action.emits]);

/** The taps for each step that moves from `steps` into `held`, from a memory of their own. */
function tapsFor(
  m: Builder,
  which: 'place' | 'chromaPlace',
  { steps, held }: { steps: Stream<PlacedStep>; held: Stream<PlacedStep> },
  tables: Tables,
): Weights {
  const read = {
    address: steps.payload[which].address,
    enable: needsTaps(steps, tables).and(steps.ready),
  };
  return unmirrored(
    tableMemory(m, tables.filter, { read, write: tables.write }),
    held.payload[which].isMirrored,
  );
}

function lookUp(m: Builder, steps: Stream<PlacedStep>, tables: Tables): Stream<WeightedStep> {
  const held = registerStage(m, 'held', steps);
  const chroma = tables.hasChroma
    ? tapsFor(m.scope('chroma'), 'chromaPlace', { steps, held }, tables)
    : undefined;
  return held.map(({ action }) =>
    weighted(action, tapsFor(m, 'place', { steps, held }, tables), chroma),
  );
}

/**
 * Both directions read one port. A row needs its taps only once, so it borrows the port for a
 * clock, in which the pixels wait; their own taps are then read again.
 */
function lookUpShared(
  m: Builder,
  { horizontal: pixels, vertical: rows }: Record<Direction, Stream<PlacedStep>>,
  tables: Tables,
): Record<Direction, Stream<WeightedStep>> {
  const held = registerStage(m, 'held', pixels);
  const borrows = m.wire('borrows', bool);
  const isBorrowed = m.delay('is_borrowed', borrows, { reset: false });
  const placeFor = (steps: Stream<PlacedStep>): UInt => steps.payload.place.address;
  const read = {
    address: mux(borrows, placeFor(rows), mux(pixels.ready, placeFor(pixels), placeFor(held))),
    enable: mux(
      borrows,
      needsTaps(rows, tables),
      mux(pixels.ready, needsTaps(pixels, tables), needsTaps(held, tables)),
    ),
  };
  const word = tableMemory(m, tables.filter, { read, write: tables.write });
  const stepOf = ({ action, place }: PlacedStep, chroma?: Weights): WeightedStep =>
    weighted(action, unmirrored(word, place.isMirrored), chroma);

  const fetched = streamOf(m, 'fetched', { valid: isBorrowed, payload: stepOf(rows.payload) });
  const nextRow = registerStage(m, 'next_row', fetched);
  borrows.set(allOf([rows.valid, isBorrowed.not(), nextRow.valid.not()]));
  rows.ready.set(isBorrowed);

  const chroma = tables.hasChroma
    ? tapsFor(m.scope('chroma'), 'chromaPlace', { steps: pixels, held }, tables)
    : undefined;
  const horizontal = streamOf(m, 'pixels', {
    valid: held.valid.and(isBorrowed.not()),
    payload: stepOf(held.payload, chroma),
  });
  held.ready.set(horizontal.ready.and(isBorrowed.not()));
  return { horizontal, vertical: registerStage(m, 'row', nextRow) };
}

export function withWeights(
  m: Builder,
  { method, sharesTables, is422 }: Scaling,
  steps: Record<Direction, Stream<Step>>,
  { controls, isActive }: { controls: Record<Direction, TableControl>; isActive: Bool },
): Record<Direction, Stream<WeightedStep>> {
  if (method.kind !== 'polyphase') {
    const alone = (phase: UInt): Weights => vec(phase.type, 1).of([phase]);
    const bare = ({ action, phase, chromaPhase }: Step): WeightedStep =>
      weighted(action, alone(phase), alone(chromaPhase));
    return { horizontal: steps.horizontal.map(bare), vertical: steps.vertical.map(bare) };
  }
  const [across, down] = [m.scope('horizontal'), m.scope('vertical')];
  const columns = { ...controls.horizontal, filter: method.horizontal, hasChroma: is422, isActive };
  const rows = { ...controls.vertical, filter: method.vertical, hasChroma: false, isActive };
  const horizontal = placed(across, steps.horizontal, columns);
  const vertical = placed(down, steps.vertical, rows);
  if (sharesTables) return lookUpShared(m.scope('shared'), { horizontal, vertical }, columns);
  return {
    horizontal: lookUp(across, horizontal, columns),
    vertical: lookUp(down, vertical, rows),
  };
}
