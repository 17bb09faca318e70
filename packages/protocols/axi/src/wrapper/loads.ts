import { fifo, streamOf } from '@ip/blocks';
import { pack, type Bool, type Builder } from '@ip/hdl';
import type { AxiStreamReceiver } from '../stream/ports.js';
import { fieldOf, layOut } from './layout.js';
import type { Pins } from './lines.js';
import type { StreamPlan } from './stream-plan.js';
import { isOverAfter } from './timer.js';
import type { OutputContext } from './outputs.js';

interface Phases {
  readonly isGathering: Bool;
  readonly isLoading: Bool;
}

/** Passes each word as it comes. High when the last has gone. */
function passWords(plan: StreamPlan, port: AxiStreamReceiver, pins: Pins, phases: Phases): Bool {
  port.accept(phases.isLoading);
  pins.write(plan.valid!, port.fire);
  for (const field of plan.data) pins.write(field.piece, fieldOf(port.beat.data, field));
  return port.fire.and(port.beat.last);
}

/** Stores the packet, and passes it with no gap. Words past those that count are dropped. */
function replayWords(
  m: Builder,
  plan: StreamPlan,
  port: AxiStreamReceiver,
  pins: Pins,
  phases: Phases,
): Bool {
  port.accept(phases.isGathering);
  const payload = pack(plan.data.map((field) => fieldOf(port.beat.data, field)));
  const words = streamOf(m, 'words', { valid: port.fire, payload });
  const depth = Math.max(2, Number(plan.properties.gaplessWords));
  const { output } = fifo(m, 'store', words, { depth });

  output.ready.set(phases.isLoading);
  pins.write(plan.valid!, output.fire);
  const pieces = plan.data.map(({ piece }) => piece);
  for (const field of layOut(pieces, 1)) pins.write(field.piece, fieldOf(output.payload, field));
  return output.valid.not();
}

/**
 * Loads a packet once the core has finished with its earlier input, so that no result is spoilt.
 * Returns whether the core's other inputs may go on.
 */
export function wrapLoad(
  m: Builder,
  plan: StreamPlan,
  port: AxiStreamReceiver,
  { pins, isAwake, enters }: OutputContext,
): Bool {
  const { settleClocks, gaplessWords } = plan.properties;
  const isGapless = gaplessWords !== undefined;
  const state = m.fsm('state', ['idle', 'gathering', 'settling', 'starting', 'loading']);
  const phases = m.named({
    isGathering: state.eq('gathering'),
    isLoading: state.eq('loading').and(isAwake),
  });
  const isSettled = isOverAfter(m, 'settle', Number(settleClocks), { restart: enters });
  const isLoaded = isGapless
    ? replayWords(m, plan, port, pins, phases)
    : passWords(plan, port, pins, phases);
  if (plan.start) pins.write(plan.start, state.eq('starting').and(isAwake));

  m.switch(state, {
    idle: () =>
      m.when(port.valid.and(isAwake), () => state.next(isGapless ? 'gathering' : 'settling')),
    gathering: () => m.when(port.fire.and(port.beat.last), () => state.next('settling')),
    settling: () => m.when(isSettled, () => state.next('starting')),
    starting: () => state.next('loading'),
    loading: () => m.when(isLoaded, () => state.next('idle')),
  });
  return state.eq('idle');
}
