// Sink -> intake -> (replay) -> trellis -> traceback -> output -> source. Only the output can
// stall: a step is let in when it has a place in the ring, and then runs to that place freely.
import { bool, uint, type Bool, type Builder } from '@ip/hdl';
import type { ViterbiConfig } from '../config.js';
import { estimator } from './estimator.js';
import { hybridTrellis } from './hybrid.js';
import { intake, intakeLatency } from './intake.js';
import { output } from './output.js';
import { parallelTrellis } from './parallel.js';
import { permits } from './permits.js';
import { planOf, type Plan } from './plan.js';
import { driveOutputs, noSidebands, readInputs, type ViterbiInside } from './ports.js';
import { replay, waitingPlaces } from './replay.js';
import { status } from './status.js';
import type { Flow, Step } from './step.js';
import { traceback } from './traceback.js';

/** The steps for the trellis, and `sink_rdy`. Tail-biting puts a store between the two. */
function admit(
  m: Builder,
  plan: Plan,
  arrivals: Flow<Step>,
  ring: { enable: Bool; isFreed: Bool },
): { steps: Flow<Step>; ready: Bool } {
  const period = plan.clocksPerStep;
  const forRing = { ...ring, period, places: plan.ring };
  const forSink = { isUsed: arrivals.valid, useDelay: 1 + intakeLatency };
  if (!plan.isTailBiting) {
    return { steps: arrivals, ready: permits(m.scope('ring'), { ...forRing, ...forSink }) };
  }

  const plays = m.wire('plays', bool);
  const { steps, isFreed } = replay(m.scope('replay'), plan, arrivals, plays);
  const isUsed = steps.valid.and(steps.payload.tag.isStored);
  plays.set(permits(m.scope('ring'), { ...forRing, isUsed, useDelay: 1 }));
  const forWaiting = { period, places: waitingPlaces, enable: true, isFreed };
  return { steps, ready: permits(m.scope('waiting'), { ...forWaiting, ...forSink }) };
}

export function rtl(m: Builder, io: ViterbiInside, config: ViterbiConfig): void {
  const plan = planOf(config);
  const pins = readInputs(config, io);
  const word = { valid: io.sink.fire, sop: io.sink.beat.sop, eop: io.sink.beat.eop };
  const { steps: arrivals, error } = intake(m.scope('intake'), plan, word, pins);

  const ring = m.scope('ring').wires({ enable: bool, isFreed: bool });
  const { steps, ready } = admit(m, plan, arrivals, ring);
  const trellis = (plan.isHybrid ? hybridTrellis : parallelTrellis)(m.scope('acs'), plan, steps);
  const { trace, hasRoom } = traceback(m.scope('trace'), plan, trellis);
  const out = output(m.scope('out'), plan, trace, io.source.ready);
  ring.enable.set(hasRoom);
  ring.isFreed.set(out.fetch.enable);

  const { leaving } = out;
  const shown = m.scope('shown');
  const show = (name: string, value: Bool): Bool =>
    shown.delay(name, leaving.valid.and(value), { reset: false });
  io.sink.ready.set(ready);
  io.source.drive({
    valid: show('valid', bool.of(true)),
    beat: { ...noSidebands, sop: show('sop', leaving.sop), eop: show('eop', leaving.eop) },
  });

  const clear = pins.ber_clear.any();
  io.error.set(error);
  driveOutputs(io, {
    decbit: show('bit', leaving.bit).bits,
    numerr: plan.hasEstimator
      ? estimator(m.scope('ber'), plan, { steps, output: out, clear })
      : uint(0).zero,
    ...status(m.scope('status'), plan, trellis.outcome),
  });
}
