import { streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, bool, mux, vec, type Bool, type Builder } from '@ip/hdl';
import { countUpTo, delayed, sampleBeatType, stallable, type SampleBeat } from '@ip/video';
import { horizontalLatency } from '../latency.js';
import type { Scaling } from '../scaling.js';
import { operands422, type HorizontalBeat, type Operands } from './chroma.js';
import { applyFilter } from './filter.js';
import type { Column } from './vertical.js';
import type { WeightedStep } from './weights.js';
import { slide } from './window.js';

/** The windows of the planes in sequence go round a ring, whose first place feeds the filter. */
function operands444(
  m: Builder,
  stages: Builder,
  scaling: Scaling,
  beat: HorizontalBeat,
): Operands[] {
  const { taps } = scaling.method.horizontal;
  const { shifts, takes, isFirst } = beat.step.action;
  const weights = stages.delay('weights', beat.step.weights);
  return beat.symbols.map((sample, lane) => {
    const ring = range(scaling.format.sequence).map((place) =>
      m.reg(`lane${lane}_window${place}`, vec(sample.type, taps)),
    );
    const window = slide(ring.at(-1)!.items, taps, { shifts, takes, sample, fills: isFirst });
    m.when(beat.moves, () => ring.forEach((kept, place) => kept.next(ring[place - 1] ?? window)));
    return { window: ring[0]!.items, weights };
  });
}

export interface HorizontalOptions {
  readonly steps: Stream<WeightedStep>;
  readonly column: Column;
  readonly isActive: Bool;
}

/** Filters along each row, a beat of a step a clock. `wantsColumn` does not wait for a valid one. */
export function horizontalStage(
  m: Builder,
  scaling: Scaling,
  { steps, column, isActive }: HorizontalOptions,
): { samples: Stream<SampleBeat>; wantsColumn: Bool } {
  const { action } = steps.payload;
  const isFed = m.name('is_fed', steps.valid.and(column.valid.or(action.takes.not())));
  const emitted = streamOf(m, 'emitted', { valid: isFed.and(action.emits), payload: action });
  const moves = m.name('moves', isFed.and(emitted.ready));
  const plane = countUpTo(m, 'plane', scaling.format.sequence, {
    clear: isActive.not(),
    step: moves,
  });
  steps.ready.set(moves.and(plane.isLast));

  const wasFinal = m.reg('was_final', bool);
  const isFinal = m.name('is_final', mux(action.takes, column.isFinal, wasFinal));
  m.when(moves, () => wasFinal.next(isFinal));

  const latency = horizontalLatency(scaling);
  const beat = { step: steps.payload, symbols: column.symbols, moves, isLastOfPixel: plane.isLast };
  const samples = stallable(m, 'filter', { input: emitted, latency }, (stages) => {
    const lanes = (scaling.is422 ? operands422 : operands444)(m, stages, scaling, beat);
    return sampleBeatType(scaling.format).of({
      symbols: lanes.map((operands, lane) =>
        applyFilter(stages.scope(`lane${lane}`), scaling, 'horizontal', operands),
      ),
      isLast: delayed(
        stages,
        'is_last',
        allOf([isFinal, action.isLastOutput, plane.isLast]),
        latency,
      ),
    });
  });
  return { samples, wantsColumn: allOf([steps.valid, action.takes, emitted.ready]) };
}
