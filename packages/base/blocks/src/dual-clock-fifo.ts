import { clog2 } from '@ip/common';
import {
  bool,
  defineModule,
  inDomain,
  mux,
  output,
  uint,
  uintUpTo,
  type Builder,
  type Signal,
  type Type,
  type UInt,
} from '@ip/hdl';
import { checkStyle, type RamStyle } from './attributes.js';
import type { FifoOptions } from './fifo.js';
import { shareCount } from './gray-counter.js';
import type { LinkedSide } from './linked-reset.js';
import { simpleRam } from './ram.js';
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

export interface DualClockFifo<S extends Signal> extends CrossedStream<S> {
  /** On the sending side: never fewer beats than are inside, and `depth` when full. */
  readonly inputLevel: UInt;
  /** On the receiving side: never more beats than are inside. */
  readonly outputLevel: UInt;
}

interface Params {
  readonly type: Type;
  readonly depth: number;
  readonly stages: number;
  readonly style: RamStyle;
}

/** Keeps the decoding of a Gray count out of the path to the flags. */
function registered({ m, clearing }: LinkedSide, name: string, count: UInt): UInt {
  return m.in(m.domain.withReset(clearing)).delay(name, count, { reset: 0 });
}

const fifoModule = defineModule({
  name: 'dual_clock_fifo',
  doc: 'A show-ahead FIFO between two clocks. A reset of either side empties it.',
  domains: () => crossingDomains,
  ports: ({ type, depth }: Params) => ({
    ...crossingPorts(type),
    write_level: inDomain('write', output(uintUpTo(depth))),
    read_level: inDomain('read', output(uintUpTo(depth))),
  }),
  rtl(m, io, { depth, stages, style }) {
    const { push, pop } = io;
    const [write, read] = linkSides(m, io, stages);

    // The counts have a bit more than an address, which tells full from empty.
    const addressWidth = clog2(depth);
    const width = addressWidth + 1;
    const pushed = shareCount('pushed', [write, read], { width, step: push.fire, stages });
    const popped = shareCount('popped', [read, write], { width, step: pop.fire, stages });
    const knownPushed = registered(read, 'pushed', pushed.far);
    const knownPopped = registered(write, 'popped', popped.far);

    const levelOn = ({ clearing }: LinkedSide, added: UInt, removed: UInt): UInt =>
      mux(clearing, 0, added.subWrap(removed).truncate(uintUpTo(depth)));
    io.write_level.set(levelOn(write, pushed.near, knownPopped));
    io.read_level.set(levelOn(read, knownPushed, popped.near));
    push.ready.set(write.clearing.not().and(pushed.near.ne(knownPopped.addWrap(depth))));

    // A beat keeps its place until it is popped, so the read register adds nothing to the depth.
    const fetcher = read.m.in(read.m.domain.withReset(read.clearing));
    const fetched = fetcher.reg('fetched', uint(width), { reset: 0 });
    const showing = fetcher.reg('showing', bool, { reset: false });
    const { isStored, hasRoom } = m.named({
      isStored: fetched.ne(knownPushed),
      hasRoom: showing.not().or(pop.ready),
    });
    const fetching = m.name('fetching', isStored.and(hasRoom));
    m.when(fetching, () => fetched.next(fetched.addWrap(1)));
    m.when(hasRoom, () => showing.next(isStored));

    const payload = simpleRam(write.m, 'ram', {
      depth: 2 ** addressWidth,
      write: { address: pushed.near.truncate(addressWidth), data: push.payload, enable: push.fire },
      read: { address: fetched.truncate(addressWidth), enable: fetching, domain: read.m.domain },
      style,
    });
    pop.drive({ valid: showing.and(read.clearing.not()), payload });
  },
});

/**
 * A show-ahead FIFO of exactly `depth` beats (2 or more) between two clocks, in a RAM of the next
 * power of two. A beat can leave on the receiving clock's edge `stages + 3` or the next, and from a
 * depth of `2 * stages + 9` the slower side moves a beat a clock.
 *
 * A reset of either side, even for one clock, empties it. That side stops at once, and the other
 * when the news has crossed: until then it still takes beats, which are dropped, or gives beats
 * from before the reset, in order.
 */
export function dualClockFifo<S extends Signal>(
  m: Builder,
  name: string,
  input: Stream<S>,
  options: FifoOptions & CrossingOptions,
): DualClockFifo<S> {
  const { depth, from = m.domain, to = m.domain, stages = 2, style = 'auto' } = options;
  requireCount(`FIFO ${name}: depth`, depth, 2);
  requireCount(`FIFO ${name}: stages`, stages, 2);
  checkStyle(`FIFO ${name}`, style);
  const params = { type: input.payload.type, depth, stages, style };
  const pins = m.instance(name, fifoModule, params, { write: from, read: to });
  return {
    ...crossThrough(pins, input),
    inputLevel: pins.write_level,
    outputLevel: pins.read_level,
  };
}
