import { withIdles, type Harness } from '@ip/bench';
import type { Stream } from '@ip/blocks';
import type { Bool, Signal } from '@ip/hdl';
import { orNoise } from '../noise.js';
import { checkAvalonSt, type AvalonStRules } from './checker.js';
import type { AvalonBeat } from './options.js';
import type { AvalonReceiver, AvalonSender } from './ports.js';

/**
 * Sends beats to a port with random idles, and noise on the other lines while valid is low. With
 * `earlyValid` it holds valid high while it waits, even at ready latency 1. High when a beat moves.
 */
export function driveAvalonSt<S extends Signal>(
  h: Harness,
  name: string,
  port: AvalonSender<S>,
  beats: Stream<AvalonBeat<S>>,
  rules: AvalonStRules = {},
): Bool {
  const gapped = withIdles(h, `${name}_gapped`, beats);
  const waitsForReady = port.options.readyLatency === 1 && rules.earlyValid !== true;
  const valid = waitsForReady ? gapped.valid.and(port.accepts) : gapped.valid;
  port.drive({ valid, beat: orNoise(h, name, valid, gapped.payload) });
  gapped.ready.set(port.accepts);

  checkAvalonSt(h.m, name, port, rules);
  h.busy(port.fire);
  return port.fire;
}

/** Takes beats from a port with random stalls, checking its rules. High when a beat moves. */
export function monitorAvalonSt<S extends Signal>(
  h: Harness,
  name: string,
  port: AvalonReceiver<S>,
  rules: AvalonStRules = {},
): Bool {
  if (port.options.ready !== false) port.ready.set(h.stall(`${name}_stall`).not());
  // At ready latency 1, a sender that is held up looks like one that has nothing to send.
  if (port.options.readyLatency === 1) h.mayHoldUp(port.accepts.not());

  checkAvalonSt(h.m, name, port, rules);
  h.busy(port.valid);
  return port.fire;
}
