import type { Stream } from '@ip/blocks';
import { bool, type Builder } from '@ip/hdl';
import { padWithZeros, processFrames, type SampleBeat, type VideoIo } from '@ip/video';
import { lookahead } from '../latency.js';
import type { ScalerConfig } from '../registers.js';
import type { Direction, Scaling } from '../scaling.js';
import type { TableWrite } from './coefficients.js';
import { horizontalStage } from './horizontal.js';
import { settled, times } from './numbers.js';
import { overlapFrames, type ScaledFrame } from './overlap.js';
import { ratioOf, type Lengths } from './ratio.js';
import { schedule, type Step } from './schedule.js';
import { frameSettings, outputField, serveScalerRegisters, tableWrite } from './settings.js';
import { verticalStage } from './vertical.js';
import { withWeights } from './weights.js';

type TableWrites = Record<Direction, TableWrite | undefined>;

/** A frame's samples, scaled. All that is under way is cleared between frames. */
function scale(
  outer: Builder,
  scaling: Scaling,
  frame: ScaledFrame,
  writes: TableWrites,
): Stream<SampleBeat> {
  const { settings, supply, isActive } = frame;
  const clear = outer.name('is_between_frames', isActive.not());
  const m = outer.in(outer.domain.withReset(clear));
  const stepsOf = (direction: Direction, lengths: Lengths): Stream<Step> => {
    const [scope, filter] = [m.scope(`${direction}_plan`), scaling.method[direction]];
    const isAcross = direction === 'horizontal';
    return schedule(scope, {
      filter,
      lengths,
      ratio: ratioOf(scope, scaling, filter, lengths),
      lookahead: lookahead(scaling, direction),
      repeats: isAcross,
      hasChroma: isAcross && scaling.is422,
      clear,
    });
  };
  const plans = {
    horizontal: stepsOf('horizontal', { from: settings.inputWidth, to: settings.outputWidth }),
    vertical: stepsOf('vertical', { from: settings.inputHeight, to: settings.outputHeight }),
  };
  const controls = {
    horizontal: { bank: settings.horizontalBank, write: writes.horizontal },
    vertical: { bank: settings.verticalBank, write: writes.vertical },
  };
  const steps = withWeights(m, scaling, plans, { controls, isActive });

  const advances = m.wire('wants_column', bool);
  const rowBeats = settled(m, 'row_beats', times(settings.inputWidth, scaling.format.sequence));
  const column = verticalStage(m.scope('vertical'), scaling, {
    steps: steps.vertical,
    supply,
    rowBeats,
    advances,
    isActive,
  });
  const { samples, wantsColumn } = horizontalStage(m.scope('horizontal'), scaling, {
    steps: steps.horizontal,
    column,
    isActive,
  });
  advances.set(wantsColumn);
  return samples;
}

export function scalerRtl(m: Builder, io: VideoIo, config: ScalerConfig): void {
  const { scaling } = config;
  const registers = serveScalerRegisters(m, io, config);
  const writes = {
    horizontal: tableWrite(m, config, registers, 'horizontal'),
    vertical: tableWrite(m, config, registers, 'vertical'),
  };
  if (scaling.overlapsFrames) {
    return overlapFrames(m, io, { scaling, registers }, (frame) =>
      scale(m, scaling, frame, writes),
    );
  }
  const options = { registers, size: scaling.input, replacesControl: true, announces: true };
  processFrames(m, io, options, (frame) => {
    const { field, isActive, isOpen } = frame;
    const latch: typeof frame.latch = (name, value) => frame.latch(name, value);
    const { settings, isDropped } = frameSettings(m, scaling, { registers, field, latch });
    const supply = { samples: padWithZeros(m, 'padded', frame), isPadding: isOpen.not() };
    const samples = scale(m, scaling, { settings, supply, isActive }, writes);
    return { samples, field: outputField(settings), isDropped };
  });
}
