import { range } from '@ip/common';
import {
  bool,
  defineModule,
  mux,
  output,
  reg,
  select,
  typeOf,
  uintUpTo,
  type Bool,
  type Builder,
  type Signal,
  type Type,
  type UInt,
} from '@ip/hdl';
import { checkStyle, type RamStyle } from './attributes.js';
import { counter } from './counter.js';
import { simpleRam } from './ram.js';
import { requireCount } from './require.js';
import { sink, source, type Stream, type StreamTarget } from './stream.js';

export interface FifoOptions {
  readonly depth: number;
  readonly style?: RamStyle;
}

export interface Fifo<S extends Signal> {
  readonly output: Stream<S>;
  /** Beats taken in and not yet given out, from a register. */
  readonly level: UInt;
}

type FifoParams = Required<FifoOptions> & { readonly type: Type };

function isInRegisters({ depth, style = 'auto' }: FifoOptions): boolean {
  // Two beats are under way in a RAM, so at a depth of 2 it could not take a beat a clock.
  return style === 'registers' || depth <= (style === 'auto' ? 4 : 2);
}

/** Clocks from the edge that takes a beat into an empty FIFO to the edge that can take it out. */
export function fifoLatency(options: FifoOptions): number {
  return isInRegisters(options) ? 1 : 2;
}

function storeInRegisters(
  m: Builder,
  push: Stream<Signal>,
  pop: StreamTarget<Signal>,
  { depth, isEmpty }: { depth: number; isEmpty: Bool },
): void {
  const tail = counter(m, 'tail', { modulus: depth, enable: push.fire }).value;
  const head = counter(m, 'head', { modulus: depth, enable: pop.fire }).value;
  const slots = range(depth).map((index) => {
    const slot = m.reg(`slot${index}`, push.payload.type);
    m.when(push.fire.and(tail.eq(index)), () => slot.next(push.payload));
    return slot;
  });
  pop.drive({ valid: isEmpty.not(), payload: select(head, slots) });
}

function storeInRam(
  m: Builder,
  push: Stream<Signal>,
  pop: StreamTarget<Signal>,
  { depth, style }: FifoOptions,
): void {
  const { fetching } = m.wires({ fetching: bool });
  const tail = counter(m, 'tail', { modulus: depth, enable: push.fire }).value;
  const head = counter(m, 'head', { modulus: depth, enable: fetching }).value;
  const { showing } = m.regs({ showing: reg(bool, { reset: false }) });

  // The read register holds one of the beats, so the RAM never fills and equal addresses mean empty.
  const { isStored, hasRoom } = m.named({
    isStored: head.ne(tail),
    hasRoom: showing.not().or(pop.ready),
  });
  fetching.set(isStored.and(hasRoom));
  m.when(hasRoom, () => showing.next(isStored));

  const payload = simpleRam(m, 'ram', {
    depth,
    write: { address: tail, data: push.payload, enable: push.fire },
    read: { address: head, enable: fetching },
    style,
  });
  pop.drive({ valid: showing, payload });
}

const fifoModule = defineModule({
  name: 'fifo',
  doc: 'A show-ahead FIFO.',
  ports: ({ type, depth }: FifoParams) => ({
    push: sink(type),
    pop: source(type),
    level: output(uintUpTo(depth)),
  }),
  rtl(m, { push, pop, level }, p) {
    const { count, full } = m.regs({
      count: reg(level.type, { reset: 0 }),
      full: reg(bool, { reset: false }),
    });
    m.when(push.fire.xor(pop.fire), () => {
      // Adding all ones counts down, so one adder serves both ways.
      count.next(count.addWrap(mux(pop.fire, count.type.max, count.type.of(1))));
      full.next(push.fire.and(count.eq(p.depth - 1)));
    });
    push.ready.set(full.not());
    level.set(count);

    if (isInRegisters(p)) storeInRegisters(m, push, pop, { ...p, isEmpty: count.eq(0) });
    else storeInRam(m, push, pop, p);
  },
});

/**
 * A show-ahead FIFO of exactly `depth` beats (2 or more) that moves a beat a clock. `input.ready`
 * comes from a register. Up to 4 beats live in registers and more in RAM, unless `style` says
 * otherwise; {@link fifoLatency} gives the latency.
 */
export function fifo<S extends Signal>(
  m: Builder,
  name: string,
  input: Stream<S>,
  { depth, style = 'auto' }: FifoOptions,
): Fifo<S> {
  requireCount(`FIFO ${name}: depth`, depth, 2);
  checkStyle(`FIFO ${name}`, style);
  const type = typeOf(input.payload);
  const { push, pop, level } = m.instance(name, fifoModule, { type, depth, style });
  push.connect(input);
  return { output: pop.map((payload) => payload.as(type)), level };
}
