import { streamOf, type Stream } from '@ip/blocks';
import { bool, type Bool, type Builder, type Signal } from '@ip/hdl';
import type { Harness } from './harness.js';

/** The same beats with random idles between them. A beat once offered stays offered. */
export function withIdles<S extends Signal>(h: Harness, name: string, beats: Stream<S>): Stream<S> {
  const offered = h.m.reg(`${name}_offered`, bool, { reset: false });
  const isOpen = h.m.name(`${name}_open`, offered.or(h.stall(`${name}_idle`).not()));
  const gapped = streamOf(h.m, name, { valid: beats.valid.and(isOpen), payload: beats.payload });

  beats.ready.set(gapped.ready.and(isOpen));
  offered.next(gapped.valid.and(gapped.ready.not()));
  h.busy(beats.valid.and(isOpen.not()));
  return gapped;
}

/** Takes beats with random stalls, checking the stream's rules. High when one moves. */
export function takeWithStalls(h: Harness, name: string, beats: Stream<Signal>): Bool {
  beats.ready.set(h.stall(`${name}_stall`).not());
  checkStream(h.m, name, beats);
  h.busy(beats.valid);
  return beats.fire;
}

/** Fails the simulation if a beat is withdrawn or changed before it has moved. */
export function checkStream(
  m: Builder,
  name: string,
  { valid, ready, payload }: { valid: Bool; ready: Bool; payload: Signal },
): void {
  const waited = m.delay(`${name}_waited`, valid.and(ready.not()), { reset: false });
  const earlier = m.delay(`${name}_earlier`, payload);
  m.when(waited, () => {
    m.assert(valid, `${name}: valid fell before the beat moved`);
    m.assert(payload.eq(earlier), `${name}: the payload changed before the beat moved`);
  });
}
