import { range } from '@ip/common';
import { Simulator } from '@ip/sim';
import { expect } from 'vitest';

export const single = (value) => BigInt(new Uint32Array(Float32Array.of(value).buffer)[0]);

/** One set of f32 terms. */
export const setOf = (...values) =>
  values.map((value, index) => ({ x: single(value), n: BigInt(index === 0) }));

export function start(core) {
  const simulator = new Simulator(core.design());
  simulator.reset();
  const names = Object.keys(core.config.signature.outputs);
  const outputs = () => Object.fromEntries(names.map((name) => [name, simulator.peek(name)]));
  return { simulator, outputs };
}

/** The totals at the pins, a term a clock and each after the reported latency. The model agrees. */
export function totalsOf(core, terms) {
  const { simulator, outputs } = start(core);
  const { latency } = core.timing;
  const seen = range(terms.length + latency - 1).map((clock) => {
    simulator.poke(terms[clock] ?? { x: 0, n: 0 });
    simulator.step();
    return outputs();
  });
  const totals = seen.slice(latency - 1);
  expect(core.model().push(terms)).toEqual(totals);
  return totals;
}

export const highFlags = (total) => ['xo', 'xu', 'ao'].filter((name) => total[name] === 1n).join();
