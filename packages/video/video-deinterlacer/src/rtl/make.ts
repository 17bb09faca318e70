import type { Stream } from '@ip/blocks';
import { adaptToMotion, bob, keepMotion, weaveRows, type MotionOptions } from '@ip/deinterlacing';
import { bool, mux, type Bool, type Builder } from '@ip/hdl';
import type { SampleBeat, VideoMaster } from '@ip/video';
import type { DeinterlacerConfig } from '../derive.js';
import type { Job } from './job.js';

export interface MakeOptions extends Pick<MotionOptions, 'isActive' | 'fields' | 'override'> {
  readonly job: Job;
  readonly isRepeat: Bool;
  /** Begins the reading of the job's fields. */
  readonly start: Bool;
  readonly motionMasters: readonly VideoMaster[];
}

/** Whether motion has been stored, in this run, for the job's type of field. */
function hasMotion(m: Builder, { job, isRepeat, start }: MakeOptions): Bool {
  const isKept = job.isFresh.not().or(isRepeat);
  const [ofF0, ofF1] = [false, true].map((isF1) => {
    const wasStored = m.reg(`has_f${Number(isF1)}_motion`, bool, { reset: false });
    const isStored = wasStored.and(isKept);
    m.when(start, () => wasStored.next(isStored.or(job.isF1.eq(isF1))));
    return isStored;
  });
  return mux(job.isF1, ofF1!, ofF0!);
}

/** A frame from a job's fields, and whether its motion is all in memory. */
export function makeFrame(
  m: Builder,
  { method, span, plans }: DeinterlacerConfig,
  options: MakeOptions,
): { samples: Stream<SampleBeat>; isIdle: Bool } {
  const { job, isActive, fields, override, isRepeat, start } = options;
  const { isF1, width } = job;
  const shared = { isActive, isF1, width, fields };
  const isIdle = bool.of(true);
  if (span === 1) return { samples: bob(m, method, shared), isIdle };
  if (method.algorithm === 'weave') return { samples: weaveRows(m, method, shared), isIdle };
  if (plans?.motion === undefined)
    return { ...adaptToMotion(m, method, { ...shared, override }), isIdle };

  const [write, read] = options.motionMasters as [VideoMaster, VideoMaster];
  const memory = { plan: plans.motion, masters: { read, write }, start, isF1 };
  return keepMotion(
    m.scope('motion_store'),
    { ...memory, reads: hasMotion(m, options), writes: isRepeat.not() },
    (stored) => adaptToMotion(m, method, { ...shared, override, stored, isRepeat }),
  );
}
