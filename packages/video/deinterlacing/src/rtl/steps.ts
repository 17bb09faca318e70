// A pipeline that moves one step at a time, so that a register holds a neighbouring pixel.
import { streamOf, type Stream } from '@ip/blocks';
import { bool, mux, struct, typeOf } from '@ip/hdl';
import type { Bool, Builder, RegOptions, Signal } from '@ip/hdl';
import type { SampleBeat } from '@ip/video';
import type { Pixel } from './numbers.js';

/** A value as it was any number of steps ago. Its registers are made when first asked for. */
export type History<S extends Signal> = (steps: number) => S;

export function historyOf<S extends Signal>(
  stages: Builder,
  name: string,
  value: S,
  options?: NoInfer<RegOptions<S>>,
): History<S> {
  const values = [value];
  return (steps) => {
    while (values.length <= steps) {
      values.push(stages.delay(`${name}${values.length}`, values.at(-1)!, options));
    }
    return values[steps]!;
  };
}

export interface Offer {
  readonly samples: Stream<SampleBeat>;
  /** A step would overwrite nothing that is still wanted. */
  readonly hasRoom: Bool;
}

/** Offers the register `symbols` after each step at which `isNext` is high. */
export function offer(
  m: Builder,
  name: string,
  { symbols, isLast }: { symbols: Pixel; isLast: Bool },
  { step, isNext }: { step: Bool; isNext: Bool },
): Offer {
  const isFull = m.reg(`${name}_is_full`, bool, { reset: false });
  const payload = struct({ symbols: typeOf(symbols), isLast: bool }).of({ symbols, isLast });
  const samples = streamOf(m, name, { valid: isFull, payload });
  isFull.next(mux(step, isNext, isFull.and(samples.ready.not())));
  return { samples, hasRoom: isFull.not().or(samples.ready) };
}
