import { bool, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';

export interface SyncInputs {
  /** While it is low the outputs are too, and they begin again after a vertical sync. */
  readonly isEnabled: Bool;
  /** The next clock is the first of F0's vertical sync. */
  readonly isSync: Bool;
  readonly totalSamples: UInt;
  /** Clocks in a sample, less one. */
  readonly lastSubsample: UInt;
  readonly sofSample: UInt;
  readonly sofSubsample: UInt;
  readonly sofLine: UInt;
  readonly divider: UInt;
}

export interface SyncSignals {
  /** High for a line, so that any clock can see it rise. */
  readonly sof: Bool;
  readonly sofLocked: Bool;
  readonly divided: Bool;
}

/** The start of frame, a clock after its place in the raster, and a divided clock aligned to it. */
export function syncOutputs(m: Builder, inputs: SyncInputs): SyncSignals {
  const { isEnabled, isSync } = inputs;
  const state = m.regs({
    isCounting: reg(bool, { reset: false }),
    subsample: reg(uint(2), { reset: 0 }),
    sample: reg(uint(16), { reset: 0 }),
    line: reg(uint(16), { reset: 0 }),
    sincePulse: reg(uint(16), { reset: 0 }),
    sof: reg(bool, { reset: false }),
    sofLocked: reg(bool, { reset: false }),
    divided: reg(bool, { reset: false }),
  });
  const { isCounting, subsample, sample, line, sincePulse, sof, sofLocked, divided } = state;

  const nextSample = m.name('next_sample', sample.addWrap(1));
  subsample.next(subsample.addWrap(1));
  m.when(subsample.eq(inputs.lastSubsample), () => {
    subsample.next(0);
    sample.next(nextSample);
    m.when(nextSample.eq(inputs.totalSamples), () => {
      sample.next(0);
      line.next(line.addWrap(1));
    });
  });
  m.when(isSync, () => {
    isCounting.next(true);
    for (const counter of [subsample, sample, line]) counter.next(0);
  });

  divided.next(false);
  m.when(isCounting.and(subsample.eq(inputs.sofSubsample)), () => {
    const isAtSample = m.name('is_at_sample', sample.eq(inputs.sofSample));
    const isStart = m.name('is_start', isAtSample.and(line.eq(inputs.sofLine)));
    const pulses = m.name('pulses', isStart.or(sofLocked.and(sincePulse.eq(inputs.divider))));
    sincePulse.next(mux(pulses, 0, sincePulse.addWrap(1)));
    divided.next(pulses);
    m.when(isAtSample, () => sof.next(isStart));
    m.when(isStart, () => sofLocked.next(true));
  });
  m.when(isEnabled.not(), () => {
    for (const flag of [isCounting, sof, sofLocked, divided]) flag.next(false);
  });
  return { sof, sofLocked, divided };
}
