import { bool, defineModule, type Builder, type Signal, type Type } from '@ip/hdl';
import { shareCount } from './gray-counter.js';
import { requireCount } from './require.js';
import {
  crossingDomains,
  crossingPorts,
  crossThrough,
  linkSides,
  type CrossedStream,
} from './stream-crossing.js';
import type { Stream } from './stream.js';
import type { CrossingOptions } from './synchronizers.js';

const handshakeModule = defineModule({
  name: 'handshake',
  doc: 'Carries one word at a time between two clocks.',
  domains: () => crossingDomains,
  ports: ({ type }: { type: Type; stages: number }) => crossingPorts(type),
  rtl(m, io, { type, stages }) {
    const { push, pop } = io;
    const [write, read] = linkSides(m, io, stages);

    const { copying } = m.wires({ copying: bool });
    const sent = shareCount('sent', [write, read], { width: 1, step: push.fire, stages });
    const copied = shareCount('copied', [read, write], { width: 1, step: copying, stages });

    const held = write.m.reg('held', type);
    push.ready.set(write.clearing.not().and(sent.near.eq(copied.far)));
    m.when(push.fire, () => held.next(push.payload));

    const copy = read.m.reg('copy', type, { crossing: 'data' });
    const showing = read.m.reg('showing', bool);
    const hasRoom = m.name('has_room', showing.not().or(pop.ready));
    copying.set(read.clearing.not().and(sent.far.ne(copied.near)).and(hasRoom));
    m.when(copying, () => copy.next(held));
    m.when(hasRoom.or(read.clearing), () => showing.next(copying));
    pop.drive({ valid: showing.and(read.clearing.not()), payload: copy });
  },
});

/**
 * Carries words to another clock one at a time, in two registers and no RAM. A word can leave on
 * the receiving clock's edge `stages + 2` or the next, and one round trip takes about `stages + 1`
 * clocks of each side. Resets cross as in `dualClockFifo`.
 */
export function synchronizeWord<S extends Signal>(
  m: Builder,
  name: string,
  input: Stream<S>,
  { from = m.domain, to = m.domain, stages = 2 }: CrossingOptions,
): CrossedStream<S> {
  requireCount(`synchronizer ${name}: stages`, stages, 2);
  const params = { type: input.payload.type, stages };
  return crossThrough(m.instance(name, handshakeModule, params, { write: from, read: to }), input);
}
