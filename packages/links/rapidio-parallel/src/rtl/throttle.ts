import { streamOf, synchronizeWord } from '@ip/blocks';
import { bool, mux, struct, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Config } from '../config.js';
import type { Classified } from './classify.js';

/** Throttles add up, to at most 4095 idles. */
const idleCount = uint(12);
const codes = { longest: 10, drift: 14, stop: 15 };

/** First stop pacing, if so; then add the idles. */
const order = struct({ stops: bool, idles: idleCount });
type Order = typeof order.zero;

function withThrottle({ stops, idles }: Order, isThrottle: Bool, code: UInt): Order {
  const power = mux(code.le(codes.longest), idleCount.of(1).shiftLeft(code), 0);
  const asked = mux(isThrottle, power.or(code.eq(codes.drift).bits.extend(idleCount)), 0);
  const isStop = isThrottle.and(code.eq(codes.stop));
  return order.of({
    stops: stops.or(isStop),
    idles: mux(isStop, 0, idles.add(asked).saturate(idleCount.width)),
  });
}

/** High on the transmit clock while pacing idles are owed. It crosses in as few clocks as it can. */
export function pace(
  { rx, tx }: { rx: Builder; tx: Builder },
  c: Config,
  words: readonly Classified[],
  { isOn, hasIdle }: { isOn: Bool; hasIdle: Bool },
): Bool {
  const waiting = rx.reg('waiting', order, { reset: order.zero });
  const gathered = words.reduce<Order>((before, { isSymbol, symbol }, n) => {
    const isThrottle = isOn.and(isSymbol).and(symbol.isControl('throttle'));
    return rx.name(`order${n}`, withThrottle(before, isThrottle, symbol.b));
  }, waiting);
  const orders = streamOf(rx, 'orders', { valid: gathered.bits.any(), payload: gathered });
  const { output } = synchronizeWord(rx, 'crossing', orders, { to: tx.domain });
  waiting.next(mux(orders.ready, order.zero, gathered));
  output.ready.set(true);

  const owed = tx.reg('owed', idleCount, { reset: 0 });
  const left = mux(owed.ge(c.columns), owed.subWrap(c.columns), 0);
  const { stops, idles } = output.payload;
  const more = mux(stops, 0, left).add(idles).saturate(idleCount.width);
  owed.next(mux(hasIdle, mux(output.valid, more, left), 0));
  return owed.any();
}
