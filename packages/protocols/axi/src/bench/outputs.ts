import type { Harness } from '@ip/bench';
import { counter, delayLine } from '@ip/blocks';
import { bool, type Bool, type Builder, type UInt } from '@ip/hdl';
import { checkAxiStream } from '../stream/checker.js';
import type { AxiStreamReceiver } from '../stream/ports.js';
import { fromAxi } from '../wrapper/beats.js';
import { packFields } from '../wrapper/layout.js';
import type { Piece, Pins } from '../wrapper/lines.js';
import type { StreamPlan } from '../wrapper/stream-plan.js';
import { isOverAfter } from '../wrapper/timer.js';
import type { Bridge } from './bridge.js';

export interface Intake {
  /** A beat enters the wrapper on this clock. */
  readonly enters: Bool;
  /** The most clocks for which the core works on after that. */
  readonly drainClocks: number;
}

/**
 * Random stalls seldom fill a FIFO, as the input idles just as often. So now and then the output
 * is held until the input has stopped and all that was under way has arrived.
 */
function isHeldUp(m: Builder, depth: number, moves: Bool, intake: Intake): Bool {
  const isHeld = m.reg('is_held', bool, { reset: false });
  const starts = moves.and(counter(m, 'beats', { modulus: 4 * depth, enable: moves }).value.eq(0));
  const isStill = isOverAfter(m, 'still', intake.drainClocks, {
    restart: intake.enters.or(starts),
  });
  isHeld.next(starts.or(isHeld.and(isStill.not())));
  return isHeld;
}

function readiness(h: Harness, plan: StreamPlan, moves: Bool, pins: Pins, intake: Intake): Bool {
  const m = h.m.scope(`${plan.name}_bridge`);
  if (plan.ready !== undefined) {
    const ready = pins.read(plan.ready).any();
    return plan.readyLatency === 0 ? ready : m.delay('was_ready', ready, { reset: false });
  }
  if (plan.buffer === undefined) return bool.of(true);
  const stalls = h.stall(`${plan.name}_stall`);
  if (stalls.constant === 0n) return bool.of(true);
  return stalls.or(isHeldUp(m, plan.buffer.depth, moves, intake)).not();
}

/** A piece that the core shows late is shown as late, and then holds. */
function shown(m: Builder, piece: Piece, value: UInt, moves: Bool): UInt {
  if (piece.delay === 0) return value;
  const held = m.reg(`${piece.name}_held`, value.type, { reset: 0 });
  m.when(moves, () => held.next(value));
  return delayLine(m, piece.name, held, { depth: piece.delay - 1, start: 'reset' });
}

/** Carries the beats of an AXI stream to the pins of its output bundle, on the same clock. */
export function outputBridge(
  h: Harness,
  plan: StreamPlan,
  port: AxiStreamReceiver,
  { pins, intake }: { pins: Pins; intake: Intake },
): Bridge {
  const m = h.m.scope(`${plan.name}_bridge`);
  const { fire, beat } = port;
  port.accept(readiness(h, plan, fire, pins, intake));
  checkAxiStream(h.m, plan.name, port);
  // A bench that drives a ready pin knows of its own stalls, and may stop a source for good.
  h.busy(plan.ready === undefined ? port.valid : fire);

  const showsEarly = plan.ready !== undefined && plan.readyLatency === 0;
  if (plan.valid) pins.write(plan.valid, showsEarly ? port.valid : fire);
  const values = fromAxi(m, plan, fire, beat);
  for (const [piece, value] of values) pins.write(piece, shown(m, piece, value, fire));

  const isPadded = beat.data.eq(packFields(plan.data, (piece) => values.get(piece)!));
  m.assert(isPadded.or(fire.not()), `${plan.name}: the padding of tdata is wrong`);
  return { domain: plan.domain, fire, isBusy: port.valid, finish: () => undefined };
}
