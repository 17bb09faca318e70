import { orNoise } from '@ip/avalon';
import { withIdles, type Harness } from '@ip/bench';
import { streamOf, type StreamTarget } from '@ip/blocks';
import { anyOf, bool, mux, typeOf, type Bool, type Signal, type Value } from '@ip/hdl';
import type { AxiAccess, AxiOutcome } from './adapters.js';
import { checkAxiLite } from './checker.js';
import type { AxiLiteMaster } from './ports.js';

/** Sends one beat for each access, after a random wait of the channel's own. */
function sendOnce<S extends Signal>(
  h: Harness,
  name: string,
  channel: StreamTarget<S>,
  beat: { valid: Bool; payload: Value<S> },
  isOver: Bool,
): void {
  const isSent = h.m.reg(`${name}_sent`, bool, { reset: false });
  isSent.next(isSent.or(channel.fire).and(isOver.not()));
  const once = streamOf(h.m, `${name}_once`, {
    valid: beat.valid.and(isSent.not()),
    payload: typeOf<S>(channel.payload).of(beat.payload),
  });
  const { valid, ready, payload } = withIdles(h, `${name}_gapped`, once);
  channel.drive({ valid, payload: orNoise(h, name, valid, payload) });
  ready.set(channel.ready);
}

/**
 * A master that carries out one access at a time, with the rule checker. Address and data go in
 * either order, replies are stalled at random, and idle lines carry noise.
 */
export function driveAxiLite(
  h: Harness,
  name: string,
  port: AxiLiteMaster,
  access: AxiAccess,
): AxiOutcome {
  const { aw, w, b, ar, r } = port;
  const isAwake = h.m.delay(`${name}_awake`, bool.of(true), { reset: false });
  const valid = access.valid.and(isAwake);
  const [writes, reads] = [valid.and(access.isWrite), valid.and(access.isWrite.not())];
  const address = { addr: access.address, prot: 0 };
  const word = { data: access.data, strb: access.strobes };

  const done = h.m.name(`${name}_done`, b.fire.or(r.fire));
  sendOnce(h, `${name}_aw_out`, aw, { valid: writes, payload: address }, done);
  sendOnce(h, `${name}_w_out`, w, { valid: writes, payload: word }, done);
  sendOnce(h, `${name}_ar_out`, ar, { valid: reads, payload: address }, done);
  b.ready.set(h.stall(`${name}_b_stall`).not());
  r.ready.set(h.stall(`${name}_r_stall`).not());

  const owesReply = checkAxiLite(h.m, name, port);
  h.assertAtEnd(owesReply.not(), `${name}: a command has no reply`);
  h.busy(anyOf([aw.fire, w.fire, ar.fire, b.valid, r.valid]));
  return { done, data: r.payload.data, response: mux(b.valid, b.payload.resp, r.payload.resp) };
}
