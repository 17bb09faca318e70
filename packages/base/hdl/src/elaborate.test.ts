import { describe, expect, it } from 'vitest';
import {
  bool,
  defineModule,
  DesignError,
  elaborate,
  inDomain,
  input,
  mux,
  output,
  portsOf,
  reg,
  sint,
  struct,
  uint,
} from './index.js';

const topWith = (rtl, extra = {}) =>
  defineModule({
    name: 'top',
    ports: () => ({ flag: input(bool), a: input(sint(8)), u: input(uint(8)) }),
    rtl,
    ...extra,
  });

/** The faults, with the line numbers blanked so that editing this file changes no snapshot. */
function faultsOf(rtl, extra) {
  try {
    elaborate(topWith(rtl, extra));
  } catch (error) {
    return error.message.replace(/elaborate\.test\.ts:\d+/g, 'HERE');
  }
  return 'no faults';
}

const inverter = defineModule({
  name: 'inverter',
  ports: () => ({ a: input(bool), y: output(bool) }),
  rtl: (_, io) => io.y.set(io.a.not()),
});

describe('faults', () => {
  it('point to the source line', () => {
    let line;
    const top = topWith((m, { a }) => {
      const sum = m.wire('sum', sint(8));
      line = Number(/elaborate\.test\.ts:(\d+)/.exec(new Error().stack)[1]) + 1;
      sum.set(a.add(a));
    });
    expect(() => elaborate(top)).toThrow(DesignError);
    expect(() => elaborate(top)).toThrow(`elaborate.test.ts:${line} top.sum is sint(8) but`);
  });

  it('of width and sign are all reported in one run, with their cures', () => {
    const faults = faultsOf((m, { a, u, flag }) => {
      const { acc } = m.regs({ acc: reg(sint(8), { reset: 128 }) });
      acc.next(acc.add(a));
      acc.next(a.truncate(4));
      acc.next(u);
      a.mul(u);
      u.addWrap(-1);
      u.slice(8, 0);
      a.extend(4);
      u.shiftLeft(a);
      mux(flag, a, 0.5);
      struct({ x: uint(2), y: bool }).of({ x: u, z: true });
    });
    expect(faults).toMatchInlineSnapshot(`
      "HERE top.acc is sint(8) but its reset value is given 128, which is outside -128 to 127
      HERE top.acc is sint(8) but is given sint(9); use truncate or saturate
      HERE top.acc is sint(8) but is given sint(4); use extend
      HERE top.acc is sint(8) but is given uint(8); use toSigned, asSigned or asUnsigned
      HERE in top: mul on sint(8) is given uint(8); use toSigned, asSigned or asUnsigned
      HERE in top: addWrap on uint(8) is given -1, which is outside 0 to 255
      HERE in top: uint(8) has no bits 8 to 0
      HERE in top: cannot extend sint(8) to 4 bits; use truncate or saturate
      HERE in top: a shift amount or an index must be unsigned; use asUnsigned
      HERE in top: mux of sint(8) is given 0.5
      HERE in top: struct(x: uint(2), y: bool) has no field z
      HERE in top: struct(x: uint(2), y: bool) its x is given uint(8); use truncate or saturate
      HERE in top: struct(x: uint(2), y: bool) its y is given undefined"
    `);
  });

  it('of driving name latches, double drivers and undriven values', () => {
    const faults = faultsOf((m, { flag, u }) => {
      const wires = m.wires({ latch: bool, twice: bool, floating: bool, partial: bool });
      m.when(flag, () => wires.latch.set(true));
      wires.twice.set(true);
      wires.twice.set(false);
      m.switch(u, { 0: () => wires.partial.set(true), 1: () => wires.partial.set(false) });
      m.reg('stuck', bool);
      m.memory('blank', { type: bool, depth: 2 });
      m.instance('loose', inverter);
    });
    expect(faults).toMatchInlineSnapshot(`
      "HERE top.twice has two drivers: here and at HERE
      HERE top.latch is not set in every case, which needs a latch; set a default first
      HERE top.floating is never set
      HERE top.partial is not set in every case, which needs a latch; set a default first
      HERE top.loose_a is never set
      HERE top.stuck is never given a next value
      HERE top.blank is never written and has no initial words"
    `);
  });

  it('are not raised by wires that every branch sets', () => {
    const faults = faultsOf((m, { flag, u }) => {
      const { nested, defaulted } = m.wires({ nested: uint(2), defaulted: bool });
      m.when(flag, () => nested.set(0)).otherwise(() =>
        m.switch(u.slice(0, 0), { 0: () => nested.set(1), 1: () => nested.set(2) }),
      );
      defaulted.set(false);
      m.when(flag, () => defaulted.set(true));
    });
    expect(faults).toBe('no faults');
  });

  it('show the whole path of a loop through an instance', () => {
    const faults = faultsOf((m) => {
      const gate = m.instance('gate', inverter);
      gate.a.set(m.name('back', gate.y));
    });
    expect(faults).toMatchInlineSnapshot(
      `"HERE combinational loop: top.gate.a -> top.gate.y -> top.gate_y -> top.back -> top.gate_a -> top.gate.a; put a register in it"`,
    );
  });

  it('refuse reaching into another module, and illegal ports', () => {
    const faults = faultsOf((m, { flag }) => {
      const outer = m.delay('outer', flag);
      const thief = defineModule({
        name: 'thief',
        ports: () => ({ wire: input(bool), Y: input(bool), y: output(bool) }),
        rtl(_, io) {
          io.y.set(flag.not());
          outer.next(true);
        },
      });
      const pins = m.instance('thief', thief);
      pins.wire.set(true);
      pins.Y.set(true);
    });
    expect(faults).toMatchInlineSnapshot(`
      "HERE port wire of top.thief is a keyword of Verilog, SystemVerilog or VHDL
      HERE port y of top.thief is used twice
      HERE in top.thief: top.flag belongs to another module; pass it through a port
      HERE top.outer is assigned from top.thief; pass it through a port"
    `);
  });

  it('stop JavaScript operators on signals', () => {
    expect(faultsOf((_, { a }) => a + 1)).toMatch(/^a signal has no value/);
  });
});

describe('clock domains', () => {
  const twoClocks = {
    domains: () => ({ fast: 'inherited', slow: 'inherited' }),
    ports: () => ({ flag: input(bool), pin: inDomain(null, input(bool)) }),
  };

  it('give the top its clock and reset ports', () => {
    const names = portsOf(topWith(undefined, twoClocks)).map(({ name }) => name);
    expect(names).toEqual(['fast_clk', 'fast_reset', 'slow_clk', 'slow_reset', 'flag', 'pin']);
  });

  it('are traced through logic, enables, resets, memories and instances', () => {
    const faults = faultsOf((m, { flag, pin }) => {
      const slow = m.in('slow');
      const source = m.delay('source', flag);
      const gate = m.instance('gate', inverter);
      gate.a.set(source);
      slow.delay('viaInstance', gate.y);
      slow.in(slow.domain.withEnable(source)).delay('viaEnable', bool.of(true));
      slow.in(slow.domain.withReset(source)).delay('viaReset', bool.of(true), { reset: false });
      const store = m.memory('store', { type: bool, depth: 2 });
      store.write({ address: 0, data: flag });
      store.read({ address: 0, domain: slow.domain });
      m.delay('viaPin', pin);
      slow.delay('glitchy', source.and(flag), { crossing: 'level' });
    }, twoClocks);
    expect(faults).toMatchInlineSnapshot(`
      "HERE top.via_instance is on slow_clk but reads a value on fast_clk: top.source -> top.gate_a -> top.gate.a -> top.gate.y -> top.gate_y; use a crossing from @ip/blocks
      HERE top.via_enable is on slow_clk but reads a value on fast_clk: top.source; use a crossing from @ip/blocks
      HERE top.via_reset is on slow_clk but reads a value on fast_clk: top.source; use a crossing from @ip/blocks
      HERE top.store_read is on slow_clk but reads a value on fast_clk: top.store; use a crossing from @ip/blocks
      HERE top.via_pin is on fast_clk but reads a value on no clock: top.pin; use a crossing from @ip/blocks
      HERE top.glitchy synchronizes logic, which can glitch; register the value first"
    `);
  });

  it('list the crossings that are declared', () => {
    const top = topWith((m, { flag }) => {
      m.in('slow').delay('first', m.delay('source', flag), { crossing: 'level' });
      const store = m.memory('store', { type: bool, depth: 2, dualClock: true });
      store.write({ address: 0, data: flag });
      store.read({ address: 0, domain: m.in('slow').domain });
    }, twoClocks);
    expect(elaborate(top).crossings).toEqual([
      { kind: 'level', path: 'top.first', from: ['fast_clk'], to: 'slow_clk' },
      { kind: 'memory', path: 'top.store', from: ['fast_clk'], to: 'slow_clk' },
    ]);
  });
});
