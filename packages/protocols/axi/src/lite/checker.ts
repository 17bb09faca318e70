import { mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { checkChannel } from '../channel.js';
import { axiResponses, type AxiLiteLink } from './ports.js';

/** How many beats of a channel have been taken on earlier clocks and have no reply yet. */
function unanswered(m: Builder, name: string, taken: Bool, answered: Bool): UInt {
  const count = m.reg(name, uint(16), { reset: 0 });
  m.when(taken.xor(answered), () => count.next(mux(taken, count.addWrap(1), count.subWrap(1))));
  return count;
}

/**
 * Fails the simulation when either end of a link breaks a rule. It drives nothing. High while a
 * command has been taken and has no reply.
 */
export function checkAxiLite(outer: Builder, name: string, link: AxiLiteLink): Bool {
  const { aw, w, b, ar, r } = link;
  for (const [channel, lines] of Object.entries({ aw, w, b, ar, r })) {
    checkChannel(outer, `${name}_${channel}`, lines);
  }

  const m = outer.scope(name);
  const hasAddress = unanswered(m, 'write_addresses', aw.fire, b.fire).ne(0);
  const hasData = unanswered(m, 'write_words', w.fire, b.fire).ne(0);
  const hasRead = unanswered(m, 'read_addresses', ar.fire, r.fire).ne(0);
  const exclusive = `${name}: the response is EXOKAY, which AXI4-Lite does not have`;
  m.when(b.valid, () => {
    m.assert(
      hasAddress.and(hasData),
      `${name}: bvalid came before its address and data were taken`,
    );
    m.assert(b.payload.resp.ne(axiResponses.exclusiveOkay), exclusive);
  });
  m.when(r.valid, () => {
    m.assert(hasRead, `${name}: rvalid came before its address was taken`);
    m.assert(r.payload.resp.ne(axiResponses.exclusiveOkay), exclusive);
  });
  return hasAddress.or(hasData).or(hasRead);
}
