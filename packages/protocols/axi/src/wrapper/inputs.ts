import { counter } from '@ip/blocks';
import type { Timing } from '@ip/core';
import { bool, mux, type Bool, type Builder } from '@ip/hdl';
import type { AxiStreamReceiver } from '../stream/ports.js';
import { fromAxi } from './beats.js';
import type { Pins } from './lines.js';
import type { StreamPlan } from './stream-plan.js';
import { isOverAfter } from './timer.js';

/**
 * Whether a beat now keeps to the throughput. The rest of a frame's `clocks` counts from the last of
 * its `beats`, since a core may start its work only then.
 */
function isDue(m: Builder, { beats, clocks }: Timing['throughput'], fire: Bool): Bool {
  if (clocks <= beats) return bool.of(true);
  const { isLast } = counter(m, 'slot', { modulus: beats, enable: fire });
  return isOverAfter(m, 'rest', clocks - beats + 1, { restart: fire.and(isLast) });
}

/** Passes a stream to the core with no latency, on the clocks when `isOpen` is high. */
export function wrapInput(
  m: Builder,
  plan: StreamPlan,
  port: AxiStreamReceiver,
  { pins, isOpen, timing }: { pins: Pins; isOpen: Bool; timing: Timing },
): void {
  const ready = plan.ready && pins.read(plan.ready).any();
  let accepts = ready ?? isDue(m, timing.throughput, port.fire);
  if (plan.readyLatency === 1) accepts = m.delay('was_ready', accepts, { reset: false });
  port.accept(accepts.and(isOpen));

  // At ready latency 0, a core may wait for valid before it raises ready.
  const showsEarly = ready !== undefined && plan.readyLatency === 0;
  if (plan.valid) pins.write(plan.valid, showsEarly ? port.valid.and(isOpen) : port.fire);
  if (plan.enable) pins.write(plan.enable, bool.of(true));

  // With no valid pin, every clock is an operation, and an accumulator would add what lay there.
  const isMeant = port.fire.or(plan.valid !== undefined || plan.properties.isPure === true);
  for (const [piece, value] of fromAxi(m, plan, port.fire, port.beat)) {
    pins.write(piece, mux(isMeant, value, 0));
  }
}
