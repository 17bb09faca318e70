import { orNoise } from '@ip/avalon';
import { withIdles, type Harness } from '@ip/bench';
import type { Stream } from '@ip/blocks';
import { bool, type Bool } from '@ip/hdl';
import { checkAxiStream, type AxiStreamRules } from './checker.js';
import type { AxiBeat, AxiStreamReceiver, AxiStreamSender } from './ports.js';

/**
 * Sends beats to a port with random idles, and noise on the other lines while `tvalid` is low.
 * High when a beat moves.
 */
export function driveAxiStream(
  h: Harness,
  name: string,
  port: AxiStreamSender,
  beats: Stream<AxiBeat>,
  rules: AxiStreamRules = {},
): Bool {
  const gapped = withIdles(h, `${name}_gapped`, beats);
  const isAwake = h.m.delay(`${name}_awake`, bool.of(true), { reset: false });
  const valid = gapped.valid.and(isAwake);
  port.drive({ valid, beat: orNoise(h, name, valid, gapped.payload) });
  gapped.ready.set(port.ready.and(isAwake));

  checkAxiStream(h.m, name, port, rules);
  h.busy(port.fire);
  return port.fire;
}

/** Takes beats from a port with random stalls, checking its rules. High when a beat moves. */
export function monitorAxiStream(
  h: Harness,
  name: string,
  port: AxiStreamReceiver,
  rules: AxiStreamRules = {},
): Bool {
  if (port.options.ready !== false) port.accept(h.stall(`${name}_stall`).not());
  checkAxiStream(h.m, name, port, rules);
  h.busy(port.valid);
  return port.fire;
}
