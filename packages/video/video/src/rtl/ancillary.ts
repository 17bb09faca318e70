import { streamOf, type Stream } from '@ip/blocks';
import { allOf, type Bool, type Builder } from '@ip/hdl';
import { packetTypes } from '../events.js';
import { packetTypeOf, type Beat } from './beats.js';

export interface HeldAncillary {
  readonly others: Stream<Beat>;
  /** High for a clock when an ancillary packet is next: time to work out the control packet. */
  readonly asks: Bool;
  /** From the clock after that until `isAnswered`. */
  readonly isAsking: Bool;
}

/**
 * Holds each ancillary packet until the core has had its turn to send a control packet. `isIdle`
 * says that all earlier packets, and then that one, have gone to the output.
 */
export function holdAncillary(
  m: Builder,
  packets: Stream<Beat>,
  { isIdle, isAnswered }: Record<'isIdle' | 'isAnswered', Bool>,
): HeldAncillary {
  const scope = m.scope('ancillary');
  const state = scope.fsm('state', ['passing', 'asking', 'answered']);
  const { valid, payload } = packets;
  const isNext = payload.isHeader.and(packetTypeOf(payload).eq(packetTypes.ancillary));
  const { asks, mayPass } = scope.named({
    asks: allOf([valid, isNext, isIdle, state.eq('passing')]),
    mayPass: isNext.not().or(state.eq('answered').and(isIdle)),
  });
  const others = streamOf(scope, 'others', { valid: valid.and(mayPass), payload });
  packets.ready.set(others.ready.and(mayPass));
  m.switch(state, {
    passing: () => m.when(asks, () => state.next('asking')),
    asking: () => m.when(isAnswered, () => state.next('answered')),
    answered: () => m.when(others.fire, () => state.next('passing')),
  });
  return { others, asks, isAsking: state.eq('asking') };
}
