import { simulateHarness } from '@ip/bench';
import { bool, defineModule, input, uint } from '@ip/hdl';

const nothing = defineModule({ name: 'nothing', ports: () => ({ unused: input(bool) }), rtl() {} });

/** Feeds `build` a row a clock, and gives its outputs for each row, `latency` clocks later. */
export function through(widths, rows, latency, build, seed = 1) {
  const columns = Object.fromEntries(Object.entries(widths).map(([key, n]) => [key, uint(n)]));
  const connect = (h, dut) => {
    dut.unused.set(false);
    const fed = h.feed('rows', columns);
    fed.ready.set(true);
    const m = h.m.in(h.m.domain.withEnable(fed.valid));
    let isDue = bool.of(true);
    for (let n = 0; n < latency; n++) isDue = m.delay(`due${n}`, isDue, { reset: false });
    h.capture('results', fed.valid.and(isDue), build(m, fed.payload, h));
  };
  const spec = { dut: nothing, params: undefined, quietClocks: 4, seed, connect };
  return simulateHarness(spec, { rows: [...rows, ...Array(latency).fill(rows.at(-1))] }).results;
}

/** Values of `size` bits each as one number, the first lowest. */
export const joined = (values, size) =>
  values.reduceRight((all, value) => (all << BigInt(size)) | BigInt(value), 0n);

export const chunks = (items, size) =>
  Array.from({ length: Math.floor(items.length / size) }, (_, n) =>
    items.slice(n * size, n * size + size),
  );
