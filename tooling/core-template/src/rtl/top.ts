import { sink, source } from '@ip/blocks';
import { bool, reg, sint, type Builder, type Inside } from '@ip/hdl';
import type { Config } from '../params.js';

export function ports({ sample, sum }: Config) {
  return { samples: sink(sint(sample.width)), sums: source(sint(sum.width)) };
}

export type Ports = ReturnType<typeof ports>;

export function rtl(m: Builder, { samples, sums }: Inside<Ports>, { sum }: Config): void {
  const { running, full } = m.regs({
    running: reg(sint(sum.width), { reset: 0 }),
    full: reg(bool, { reset: false }),
  });

  // A sum that leaves on this clock frees its place, so the core runs at full rate.
  samples.ready.set(full.not().or(sums.ready));
  sums.drive({ valid: full, payload: running });

  m.when(samples.fire, () => running.next(running.addWrap(samples.payload.extend(running))));
  m.when(samples.ready, () => full.next(samples.valid));
}
