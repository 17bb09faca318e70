import { streamOf, type Stream } from '@ip/blocks';
import type { Builder } from '@ip/hdl';
import type { AxiBeat, AxiStreamReceiver } from './ports.js';

/**
 * The beats that arrive at a port, with no latency and at full rate. With no `tready`, a beat that
 * is not taken at once fails the simulation.
 */
export function receiveAxiStream(
  m: Builder,
  name: string,
  port: AxiStreamReceiver,
): Stream<AxiBeat> {
  const beats = streamOf(m, `${name}_beats`, { valid: port.valid, payload: port.beat });
  if (port.options.ready === false) {
    m.assert(beats.ready.or(beats.valid.not()), `${name}: a beat was lost, as it could not wait`);
  } else {
    port.accept(beats.ready);
  }
  return beats;
}
