import { Mismatch, takeWithStalls, withIdles } from '@ip/bench';
import { range, toBigInts, type IntArray } from '@ip/common';
import type { Bench, Codec } from '@ip/core';
import type { Config, Params } from './params.js';
import type { Ports } from './rtl/top.js';

function codec(): Codec<IntArray, IntArray> {
  let owed = 0;
  return {
    encode(samples) {
      owed += samples.length;
      return { input: { sample: samples } };
    },
    decode({ output }) {
      owed -= output!.sum!.length;
      return output!.sum!;
    },
    finish() {
      if (owed !== 0) throw new Mismatch(`the count of sums is off by ${-owed}`);
    },
  };
}

export const bench: Bench<Params, Config, Ports, IntArray, IntArray> = {
  connect(h, { samples, sums }, config) {
    const rows = withIdles(h, 'samples', h.feed('input', { sample: config.sample }));
    samples.connect(rows.map((row) => row.sample.asSigned()));
    h.mark('input', samples.fire);

    const moves = takeWithStalls(h, 'sums', sums);
    h.capture('output', moves, { sum: sums.payload });
    h.mark('output', moves);
  },
  quietClocks: () => 2,
  codec,
  stimulus: ({ sample }, random) => [range(300).map(() => random.value(sample))],
  lines: (output) => output.flatMap((sums) => toBigInts(sums).map(String)),
  randomParams: (random) => ({ width: random.int(2, 32), growth: random.int(0, 32) }),
};
