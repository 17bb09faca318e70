// Designs that feed themselves from memories, so that a simulator has only to clock them.
import { Random, range } from '@ip/common';
import { fir } from '@ip/fir';
import { defineModule, elaborate, mux, output, reduceTree, sint, uint } from '@ip/hdl';

const depth = 4096;

/** Full-scale taps with no symmetry or zeros, which is the hardest case. */
export function firParams(taps) {
  const random = new Random(1);
  return {
    coefficients: range(taps).map(() => random.int(-32_768, 32_767)),
    coefficientScaling: 'none',
    coefficientWidth: 16,
    inputWidth: 16,
  };
}

/** `body` turns a stream of random words into a result, which goes to a memory and a checksum. */
function workload(name, type, body) {
  const random = new Random(1);
  const definition = defineModule({
    name,
    domains: () => ({ main: { clock: 'clk', reset: { name: 'reset', async: true } } }),
    ports: () => ({ checksum: output(uint(64)) }),
    rtl(m, io) {
      const initial = range(depth).map(() => type.wrap(random.bits(type.width)));
      const source = m.memory('source', { type, depth, initial });
      const address = m.reg('address', source.addressType, { reset: 0 });
      address.next(address.addWrap(1));

      const result = body(m, source.read({ address, initial: 0 }), address, random);
      const capture = m.memory('capture', { type: result.type, depth, initial: [] });
      capture.write({ address, data: result });
      const earlier = capture.read({ address: address.not(), duringWrite: 'old', initial: 0 });
      const sum = m.reg('sum', uint(64), { reset: 0 });
      sum.next(sum.addWrap(earlier.bits.resize(64)));
      io.checksum.set(sum);
    },
  });
  return elaborate(definition);
}

/** The FIR core, with 16-bit data and taps, taking a sample on every clock. */
export function firCore(taps) {
  return workload('top', sint(16), (m, sample) => {
    const filter = m.instance('filter', fir.configure(firParams(taps)).module());
    const marks = { sop: true, eop: true, channel: 0, error: 0, empty: 0 };
    filter.ast_sink.drive({ valid: true, beat: { data: [{ sample, bank: 0 }], ...marks } });
    return mux(filter.ast_source.valid, filter.ast_source.beat.data.at(0), 0);
  });
}

/** The path metrics of a 64-state Viterbi decoder. */
export function addCompareSelect() {
  return workload('acs', uint(16), (m, symbols, _, random) => {
    const costs = range(4).map((at) => symbols.slice(4 * at + 3, 4 * at).extend(10));
    const metrics = range(64).map((state) => m.reg(`metric${state}`, uint(10), { reset: 0 }));
    metrics.forEach((metric, state) => {
      const code = random.int(0, 3);
      const upper = metrics[state >> 1].addWrap(costs[code]);
      const lower = metrics[32 + (state >> 1)].addWrap(costs[3 - code]);
      metric.next(mux(upper.subWrap(lower).msb, upper, lower));
    });
    return metrics[0];
  });
}

/** 32 units with a memory and a multiplier each, of which one works at a time. */
export function mostlyIdle() {
  return workload('idle', uint(32), (m, word, address) => {
    const totals = range(32).map((index) => {
      const unit = m.in(m.domain.withEnable(address.slice(11, 7).eq(index))).scope(`unit${index}`);
      const table = unit.memory('table', { type: uint(32), depth: 256, initial: [] });
      const total = unit.reg('total', uint(32), { reset: 0 });
      const entry = table.read({ address: word.slice(7, 0), duringWrite: 'old', initial: 0 });
      const product = unit.delay('product', entry.mul(word), { initial: 0 });
      total.next(total.addWrap(product.slice(47, 16)));
      table.write({ address: word.slice(15, 8), data: total.xor(word) });
      return total;
    });
    return reduceTree(totals, (a, b) => a.xor(b));
  });
}
