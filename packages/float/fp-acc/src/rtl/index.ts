import { range } from '@ip/common';
import type { OperatorPorts } from '@ip/float';
import { bool, pack, pipeline, reg, uint } from '@ip/hdl';
import type { Bool, Builder, Inside, UInt, Wire } from '@ip/hdl';
import type { Accumulation, Term, Total } from '../params.js';
import type { Schedule } from './schedule.js';
import { addToChunk, align, chunkEdges, convert, heldWidth } from './stages.js';
import type { Aligned, Saved } from './stages.js';

export type AccPorts = OperatorPorts<Pick<Term, 'x'>, Pick<Total, 'r'>>;

/** Adds a term on every clock. A carry between chunks waits a clock, so none travels far. */
function accumulate(m: Builder, config: Accumulation, edges: number[], term: Aligned): Saved {
  const { chunks, carries, xo, xu } = m.regs({
    chunks: reg(uint(heldWidth(config)), { reset: 0 }),
    carries: reg(uint(edges.length - 2), { reset: 0 }),
    xo: reg(bool, { reset: false }),
    xu: reg(bool, { reset: false }),
  });
  const continues = m.name('continues', term.n.not());
  const addend = m.name('addend', term.units.extend(chunks));

  const sums = range(edges.length - 1).map((index) => {
    const [high, low] = [edges[index + 1]! - 1, edges[index]!];
    const carry = index === 0 ? bool.of(false) : carries.bit(index - 1);
    const sum = addToChunk(term.n, chunks.slice(high, low), addend.slice(high, low), carry);
    return m.name(`chunk${index}`, sum);
  });
  chunks.next(pack(sums.map((sum) => sum.truncate(sum.width - 1))));
  carries.next(pack(sums.slice(0, -1).map((sum) => sum.msb)));
  xo.next(term.xo.or(xo.and(continues)));
  xu.next(term.xu.or(xu.and(continues)));

  return {
    chunks,
    carries,
    xo,
    xu,
    n: m.delay('n', term.n, { reset: false }),
    rm: m.delay('rm', term.rm, { reset: 0 }),
    invalid: m.delay('invalid', term.invalid, { reset: false }),
  };
}

export function rtl(
  top: Builder,
  io: Inside<AccPorts>,
  config: Accumulation & { readonly schedule: Schedule },
): void {
  const { alignClocks, chunkWidth, convertClocks } = config.schedule;
  const m = io.en === undefined ? top : top.in(top.domain.withEnable(io.en));
  const edges = chunkEdges(config, chunkWidth);
  const inputs = {
    x: io.x,
    n: (io.n as UInt).msb,
    rm: (io.rm as UInt | undefined) ?? uint(0).zero,
  };

  // After a reset the first pipeline gives zeros, which add nothing.
  const term = pipeline(m, 'align', { inputs, latency: alignClocks, clears: true }, (m, given) =>
    align(m, config, given),
  );
  const saved = accumulate(m.scope('sum'), config, edges, term);
  const total = pipeline(
    m,
    'convert',
    { inputs: saved, latency: convertClocks, clears: true },
    (m, given) => convert(m, config, edges, given),
  );

  // A wrap shows only once the carries are added in, so this flag is held last.
  const hadWrapped = m.reg('had_wrapped', bool, { reset: false });
  const ao = m.name('has_wrapped', total.wraps.or(hadWrapped.and(total.n.not())));
  hadWrapped.next(ao);

  const outputs: Readonly<Record<string, UInt | Bool>> = { ...total, ao };
  for (const name of Object.keys(config.signature.outputs)) {
    (io[name] as Wire<UInt>).set(outputs[name]!.bits);
  }
}
