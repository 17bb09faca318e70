import { allOf, anyOf, bool, reg, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { ClockedOutputConfig } from '../params.js';
import { fixedLineCounter, lineCounter, type LineCounter, type Steps } from './line-counter.js';
import { runLine, type LinePlace } from './line.js';
import type { Plan } from './plan.js';

export interface RasterControl {
  /** While it is low, the raster waits at the start of its lead-in line. */
  readonly isRunning: Bool;
  /** At a line's end: the next is the lead-in, which stands for the last line before F0. */
  readonly restarts: Bool;
  /** That restart begins a new raster, whose lead-in has a vertical sync for the receiver. */
  readonly isAfresh: Bool;
  /** The clocks in this line. */
  readonly lineEnd: UInt;
}

/** What kind of line the raster is on. */
interface FramePlace {
  readonly isBeforePicture: Bool;
  readonly isPicture: Bool;
  readonly isFirstRow: Bool;
  readonly isLastRow: Bool;
  /** It is the last row before the plain vertical blanking. */
  readonly endsPlain: Bool;
  /** It is in F1's picture, or in the blanking after it. */
  readonly isOfF1: Bool;
  readonly f: Bool;
  readonly v: Bool;
  readonly vRises: Bool;
  readonly isSyncLine: Bool;
  readonly takesAncillary: Bool;
}

/** Where the raster is, a clock before the pins show it. */
export interface Raster extends LinePlace, LineCounter, FramePlace {
  readonly vSync: Bool;
  /** The next clock is the first of F0's vertical sync. */
  readonly startsFrame: Bool;
}

function runFrame(m: Builder, plan: Plan, lines: LineCounter, steps: Steps): FramePlace {
  const { isAt, precedes, isLastLine } = lines;
  const state = m.regs({
    isPicture: reg(bool),
    isFirstRow: reg(bool),
    isOfF1: reg(bool),
    f: reg(bool),
    v: reg(bool),
    isSyncLine: reg(bool),
    takesAncillary: reg(bool),
  });
  const { isPicture, isFirstRow, isOfF1, f, v, isSyncLine, takesAncillary } = state;
  const withFields = (holds: Bool): Bool => plan.interlaced.and(holds);
  const { isBeforeF1, endsPlain } = m.named({
    isBeforeF1: withFields(isAt(plan.f1Start)),
    endsPlain: isAt(plan.pictureEnd),
  });
  const edges = m.named({
    isLastRow: endsPlain.or(withFields(isAt(plan.f0End))),
    isBeforePicture: isLastLine.or(isBeforeF1),
    vRises: endsPlain.or(withFields(precedes(plan.f0VRising))),
  });
  const { isLastRow, isBeforePicture, vRises } = edges;
  const { hasPictureNext, syncStarts, syncEnds, ancillaryStarts } = m.named({
    hasPictureNext: isBeforePicture.or(isPicture.and(isLastRow.not())),
    syncStarts: isAt(plan.vSyncStart).or(withFields(isAt(plan.f0SyncStart))),
    syncEnds: isAt(plan.vSyncEnd).or(withFields(isAt(plan.f0SyncEnd))),
    ancillaryStarts: precedes(plan.ancillaryLine).or(withFields(precedes(plan.f0AncillaryLine))),
  });

  m.when(steps.endsLine, () => {
    isFirstRow.next(isBeforePicture);
    isPicture.next(hasPictureNext);
    isOfF1.next(isBeforeF1.or(isOfF1.and(isLastLine.not())));
    v.next(v.or(vRises).and(isBeforePicture.not()));
    f.next(withFields(f.or(precedes(plan.fieldRising)).and(precedes(plan.fieldFalling).not())));
    isSyncLine.next(anyOf([isSyncLine, syncStarts]).and(syncEnds.not()));
    takesAncillary.next(takesAncillary.or(ancillaryStarts).and(hasPictureNext.not()));
    m.when(steps.restarts, () => {
      for (const each of [v, takesAncillary]) each.next(true);
      for (const each of [isPicture, isFirstRow, isOfF1, f, isSyncLine]) each.next(false);
    });
  });
  return { ...state, ...edges, endsPlain };
}

export function runRaster(
  m: Builder,
  plan: Plan,
  config: ClockedOutputConfig,
  control: RasterControl,
): Raster {
  const isStopped = control.isRunning.not();
  const line = runLine(m, plan, config.planes, control);
  const steps = {
    endsLine: line.endsLine,
    restarts: m.name('restarts', control.restarts.or(isStopped)),
  };
  const lines = config.runtimeControl
    ? lineCounter(m, plan, steps)
    : fixedLineCounter(m, config.mode, plan, steps);
  const frame = runFrame(m, plan, lines, steps);
  const vSync = m.reg('v_sync', bool);
  const isAfresh = m.reg('is_afresh', bool);
  m.when(line.endsLine, () => isAfresh.next(control.isAfresh.or(isStopped)));
  m.when(line.startsHSync, () => vSync.next(frame.isSyncLine.or(isAfresh)));
  m.when(isStopped, () => vSync.next(false));

  const syncRises = config.wiring.isEmbedded
    ? allOf([line.endsLine, steps.restarts.not(), frame.vRises, frame.v.not()])
    : allOf([line.startsHSync, frame.isSyncLine, vSync.not()]);
  const startsFrame = m.name('starts_frame', syncRises.and(frame.isOfF1.not()));
  return { ...line, ...lines, ...frame, vSync, startsFrame };
}
