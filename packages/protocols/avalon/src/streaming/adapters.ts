import { streamOf, type Stream } from '@ip/blocks';
import { bool, mux, reg, type Builder, type Signal } from '@ip/hdl';
import { avalonBeat, type AvalonBeat } from './options.js';
import type { AvalonReceiver, AvalonSender } from './ports.js';

function receiveLate<S extends Signal>(
  m: Builder,
  name: string,
  port: AvalonReceiver<S>,
): Stream<AvalonBeat<S>> {
  const scope = m.scope(name);
  const { awake, holding, held } = scope.regs({
    awake: reg(bool, { reset: false }),
    holding: reg(bool, { reset: false }),
    held: reg(avalonBeat(port.options)),
  });
  const offer = scope.named({
    offered: holding.or(port.fire),
    beat: mux(holding, held, port.beat),
  });
  const beats = streamOf(scope, 'beats', { valid: offer.offered, payload: offer.beat });

  // Ready promises a place on the next clock, which it cannot do in reset.
  const { stalled } = scope.named({ stalled: beats.valid.and(beats.ready.not()) });
  port.ready.set(awake.and(stalled.not()));
  awake.next(true);
  holding.next(stalled);
  m.when(holding.not(), () => held.next(port.beat));
  return beats;
}

/**
 * The beats that arrive at a port, with no latency and at full rate. Ready latency 1 costs a
 * register for one beat. With no ready port, a beat that is not taken at once fails the simulation.
 */
export function receive<S extends Signal>(
  m: Builder,
  name: string,
  port: AvalonReceiver<S>,
): Stream<AvalonBeat<S>> {
  if (port.options.readyLatency === 1) return receiveLate(m, name, port);

  const beats = streamOf(m, `${name}_beats`, { valid: port.valid, payload: port.beat });
  if (port.options.ready === false) {
    m.assert(beats.ready.or(beats.valid.not()), `${name}: a beat was lost, as it could not wait`);
  } else {
    port.ready.set(beats.ready);
  }
  return beats;
}

/** Sends beats out of a port, with no latency and at full rate. */
export function send<S extends Signal>(
  m: Builder,
  name: string,
  port: AvalonSender<S>,
  beats: Stream<AvalonBeat<S>>,
): void {
  const valid = port.options.readyLatency === 1 ? beats.valid.and(port.accepts) : beats.valid;
  port.drive({ valid, beat: m.name(`${name}_beat`, beats.payload) });
  beats.ready.set(port.accepts);
}
