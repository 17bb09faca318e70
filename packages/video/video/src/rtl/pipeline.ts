import { streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, struct, uint, vec } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt } from '@ip/hdl';
import type { SampleBeat } from './beats.js';

/** `value`, after so many of the builder's enabled clocks. */
export function delayed<S extends Signal>(m: Builder, name: string, value: S, clocks: number): S {
  return range(clocks).reduce((earlier, stage) => m.delay(`${name}${stage + 1}`, earlier), value);
}

/**
 * A pipeline that stalls as a whole. `build` gets a builder whose registers, RAMs and `pipeline`s
 * freeze together, and must return its result exactly `latency` registers later.
 */
export function stallable<In extends Signal, Out extends Signal>(
  m: Builder,
  name: string,
  { input, latency }: { input: Stream<In>; latency: number },
  build: (stages: Builder, payload: In) => Out,
): Stream<Out> {
  const scope = m.scope(name);
  const advances = scope.wire('advances', bool);
  const stages = scope.in(m.domain.withEnable(advances));
  const valid = range(latency).reduce(
    (earlier: Bool, stage) => stages.delay(`valid${stage + 1}`, earlier, { reset: false }),
    input.valid,
  );
  const output = streamOf(m, name, { valid, payload: build(stages, input.payload) });
  advances.set(output.ready.or(valid.not()));
  input.ready.set(advances);
  return output;
}

/** The same for beats of samples: `build` gives the new symbols, and `isLast` follows by itself. */
export function samplePipeline(
  m: Builder,
  name: string,
  options: { input: Stream<SampleBeat>; latency: number },
  build: (stages: Builder, symbols: readonly UInt[]) => readonly UInt[],
): Stream<SampleBeat> {
  return stallable(m, name, options, (stages, beat) => {
    const symbols = build(stages, beat.symbols.items);
    const isLast = delayed(stages, 'is_last', beat.isLast, options.latency);
    const type = vec(uint(symbols[0]!.width), symbols.length);
    return struct({ symbols: type, isLast: bool }).of({ symbols, isLast });
  });
}
