import { sink, source } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, defineModule, inDomain, input, output, sint, uint } from '@ip/hdl';
import { expect, it } from 'vitest';
import { buildHarness, HarnessRun, simulateHarness, takeWithStalls, withIdles } from './index.js';

/** One register stage that doubles its input, or one of several broken ones. */
const doubler = defineModule({
  name: 'doubler',
  ports: () => ({ numbers: sink(sint(70)), doubles: source(sint(71)) }),
  rtl(m, { numbers, doubles }, fault) {
    const valid = m.reg('valid', bool, { reset: false });
    const held = m.reg('held', sint(71));
    numbers.ready.set(fault === 'deaf' ? false : valid.not().or(doubles.ready));
    m.when(fault === 'drops' || numbers.ready, () => valid.next(numbers.fire));
    m.when(fault === 'changes' || numbers.fire, () => held.next(numbers.payload.shl(1)));
    doubles.drive({ valid, payload: held });
  },
});

const harnessFor = (fault, traffic = {}) => ({
  dut: doubler,
  params: fault,
  quietClocks: 2,
  ...traffic,
  connect(h, dut) {
    const rows = withIdles(h, 'numbers', h.feed('input', { value: sint(70) }));
    dut.numbers.connect(rows.map((row) => row.value));
    h.capture('output', takeWithStalls(h, 'doubles', dut.doubles), { value: dut.doubles.payload });
  },
});

const rowsOf = (count) => range(count).map((index) => ({ value: BigInt(index - 50) << 50n }));

it.each([0, 0.5, 0.99])('carries more rows than its rings hold, at a stall of %d', (stall) => {
  const input = rowsOf(stall > 0.9 ? 200 : 10_000);
  const { output } = simulateHarness(harnessFor(undefined, { stall }), { input });
  expect(output).toEqual(input.map(({ value }) => ({ value: 2n * value })));
});

it('takes the same clocks however the rows are split, and more with stalls', () => {
  const clocks = (stall, size) => {
    const run = new HarnessRun(buildHarness(harnessFor(undefined, { stall })));
    for (let sent = 0; sent < 600; sent += size) {
      Array.from(run.push({ input: { value: new Int16Array(size) } }));
    }
    Array.from(run.finish());
    return run.simulator.cycle();
  };
  expect(clocks(0.5, 1)).toBe(clocks(0.5, 600));
  expect(clocks(0, 3)).toBeLessThan(630);
  expect(clocks(0.5, 600)).toBeGreaterThan(1200);
});

it.each([
  ['deaf', /stopped taking input/],
  ['drops', /doubles: valid fell before the beat moved/],
  ['changes', /doubles: the payload changed/],
])('catches a design that is %s', (fault, message) => {
  const options = harnessFor(fault, { stall: 0.5 });
  expect(() => simulateHarness(options, { input: rowsOf(100) })).toThrow(message);
});

it('waits for feeds on a much faster and a much slower clock', () => {
  const wires = defineModule({
    name: 'wires',
    domains: () => ({ near: 'inherited', far: 'inherited' }),
    ports: () => ({ a: inDomain('far', input(uint(8))), b: inDomain('far', output(uint(8))) }),
    rtl: (_, io) => io.b.set(io.a),
  });
  const connect = (h, dut) => {
    const rows = h.in('far').feed('input', { value: uint(8) });
    rows.ready.set(true);
    dut.a.set(rows.payload.value);
    h.in('far').capture('output', rows.valid, { value: dut.b });
  };
  const sent = range(200).map((value) => ({ value: BigInt(value) }));
  for (const far of [1, 97]) {
    const options = { dut: wires, quietClocks: 20, periods: { far }, connect };
    expect(simulateHarness(options, { input: sent }).output).toEqual(sent);
  }
});

it('refuses a stall that would never let a beat through', () => {
  expect(() => buildHarness(harnessFor(undefined, { stall: 1 }))).toThrow('from 0 to 0.99');
});

it('checks a rule for the end of a run then, and no sooner', () => {
  const options = harnessFor(undefined, { stall: 0.5 });
  const connect = (h, dut) => {
    options.connect(h, dut);
    const isOdd = h.m.reg('is_odd', bool, { reset: false });
    h.m.when(dut.doubles.fire, () => isOdd.next(isOdd.not()));
    h.assertAtEnd(isOdd.not(), 'a pair was left open');
  };
  const run = (count) => simulateHarness({ ...options, connect }, { input: rowsOf(count) });
  expect(run(6).output).toHaveLength(6);
  expect(() => run(7)).toThrow('a pair was left open');
});
