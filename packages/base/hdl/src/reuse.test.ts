import { Simulator } from '@ip/sim';
import { expect, it } from 'vitest';
import { defineModule, elaborate, emitVerilog, input, output, uint } from './index.js';
import { pipeline, planPipeline } from './index.js';

const byte = uint(8);

it('plans a pipeline once, and builds what `pipeline` builds each time', () => {
  let traces = 0;
  const body = (_, { a }) => (traces++, { q: a.mul(a).truncate(8).addWrap(a) });
  const verilogOf = (build) => {
    const ports = () => ({ a: input(byte), q: output(byte) });
    const rtl = (m, { a, q }) => q.set(build(m, 'second', { a: build(m, 'first', { a }).q }).q);
    return emitVerilog(elaborate(defineModule({ name: 'top', ports, rtl })));
  };
  const planned = verilogOf(planPipeline({ a: byte }, { latency: 2 }, body));
  expect(traces).toBe(1);
  expect(planned).toEqual(
    verilogOf((m, name, inputs) => pipeline(m, name, { inputs, latency: 2 }, body)),
  );
});

it('starts an instance from its reset values where there is no reset, if asked', () => {
  const counter = defineModule({
    name: 'counter',
    ports: () => ({ q: output(byte) }),
    rtl(m, { q }) {
      const count = m.reg('count', byte, { reset: 41 });
      count.next(count.addWrap(1));
      q.set(count);
    },
  });
  const top = defineModule({
    name: 'top',
    domains: () => ({ main: { clock: 'clk' } }),
    ports: counter.ports,
    rtl(m, { q }, asks) {
      const inner = asks ? m.in(m.domain.withResetAtPowerUp()) : m;
      q.set(inner.instance('counter', counter, undefined).q);
    },
  });
  const simulator = new Simulator(elaborate(top, true));
  simulator.step();
  expect(simulator.peek('q')).toBe(42n);
  expect(() => elaborate(top, false)).toThrow('its domain has no reset');
});
