// The two clocks of a clocked core, and what passes between them.
import type { AvalonStOptions } from '@ip/avalon';
import { dualClockFifo, fifo, streamOf, synchronizeReset, synchronizeWord } from '@ip/blocks';
import type { Stream } from '@ip/blocks';
import { bool, inDomain, input, output, struct, typeOf } from '@ip/hdl';
import type {
  Bool,
  Builder,
  DomainSpecs,
  PortSpec,
  Signal,
  Struct,
  Type,
  UInt,
  Wire,
} from '@ip/hdl';
import { streamOptions, type StreamFormat } from '@ip/video';

interface Clocking {
  readonly sameClock: boolean;
}

export const streamPins = { clock: 'is_clk', reset: 'rst' } as const;

export function clockedDomains({ sameClock }: Clocking): DomainSpecs {
  const main = { clock: streamPins.clock, reset: { name: streamPins.reset, async: true } };
  return sameClock ? { main } : { main, vid: { clock: 'vid_clk' } };
}

function onVideoClock<I, O>({ sameClock }: Clocking, port: PortSpec<I, O>): PortSpec<I, O> {
  return sameClock ? port : inDomain('vid', port);
}

export function videoInput<S extends Signal>(
  clocking: Clocking,
  type: Type<S>,
): PortSpec<S, Wire<S>> {
  return onVideoClock(clocking, input(type));
}

export function videoOutput<S extends Signal>(
  clocking: Clocking,
  type: Type<S>,
): PortSpec<Wire<S>, S> {
  return onVideoClock(clocking, output(type));
}

export function clockedStream(format: StreamFormat): AvalonStOptions<UInt> {
  return { ...streamOptions(format), names: { sop: 'sop', eop: 'eop' } };
}

/** The builder of the video's clock, which takes its reset from the stream's. */
export function videoSide(m: Builder, { sameClock }: Clocking): Builder {
  if (sameClock) return m;
  const vid = m.in('vid');
  const reset = synchronizeReset(vid, 'vid_reset', m.domain.inReset);
  return m.in(vid.domain.withReset(reset, { async: true }));
}

export interface Sides {
  readonly from: Builder;
  readonly to: Builder;
}

export interface BeatQueue<S extends Signal> {
  readonly output: Stream<S>;
  readonly inputLevel: UInt;
  readonly outputLevel: UInt;
}

export function queueBetween<S extends Signal>(
  { from, to }: Sides,
  input: Stream<S>,
  depth: number,
): BeatQueue<S> {
  if (!from.domain.sharesClockWith(to.domain)) {
    return dualClockFifo(from, 'fifo', input, { depth, to: to.domain });
  }
  const { output, level } = fifo(from, 'fifo', input, { depth });
  return { output, inputLevel: level, outputLevel: level };
}

/** Signals as one struct. */
export function together<F extends Record<string, Signal>>(signals: F): Struct<F> {
  const types = Object.entries(signals).map(([name, signal]) => [name, typeOf(signal)] as const);
  return struct(Object.fromEntries(types)).of(signals) as unknown as Struct<F>;
}

/**
 * Keeps a copy of `levels` on the other clock, whose bits change together, and gives a pulse there
 * for each of `events`. Events that come within one round trip may merge.
 */
export function mirror<S extends Signal, E extends string = never>(
  { from, to }: Sides,
  name: string,
  levels: S,
  events = {} as Readonly<Record<E, Bool>>,
): { levels: S; events: Record<E, Bool> } {
  if (from.domain.sharesClockWith(to.domain)) return { levels, events };
  const each = <T>(make: (key: E) => T): Record<E, T> =>
    Object.fromEntries(Object.keys(events).map((key) => [key, make(key as E)])) as Record<E, T>;

  const pending = each((key) => from.scope(name).reg(key, bool, { reset: false }));
  const type = struct({ levels: typeOf(levels), events: struct(each(() => bool)) });
  const payload = type.of({ levels, events: pending });
  const sent = streamOf(from, `${name}_sent`, { valid: bool.of(true), payload });
  each((key) => pending[key].next(events[key].or(pending[key].and(sent.ready.not()))));

  const { output } = synchronizeWord(from, name, sent, { to: to.domain });
  output.ready.set(true);
  const copy = to.reg(`${name}_copy`, levels.bits.type, { reset: 0 });
  to.when(output.valid, () => copy.next(output.payload.levels.bits));
  const arrived = output.payload.events as unknown as Record<E, Bool>;
  const pulses = each((key) =>
    to.scope(name).delay(`${key}_arrived`, output.valid.and(arrived[key]), { reset: false }),
  );
  return { levels: copy.as(typeOf(levels)), events: pulses };
}
