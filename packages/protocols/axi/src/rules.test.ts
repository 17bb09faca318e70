import { simulateHarness } from '@ip/bench';
import { defineModule, elaborate, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import * as axi from './index.js';

/** Sets pins clock by clock; one that a step leaves out keeps its value. Returns the simulator. */
function play(module, steps) {
  const design = elaborate(module);
  const simulator = new Simulator(design);
  for (const { name, kind, direction } of design.top.ports) {
    if (kind === 'data' && direction === 'input') simulator.poke(name, 0n);
  }
  simulator.reset();
  for (const step of steps) {
    for (const [pin, value] of Object.entries(step)) simulator.poke(pin, BigInt(value));
    simulator.tick();
  }
  return simulator;
}

describe('the AXI4-Stream checker', () => {
  const options = { dataBytes: 4, keep: true, last: true, userWidth: 1 };
  const watched = (rules) =>
    defineModule({
      name: 'watched',
      ports: () => ({ s: axi.axiStreamSink(options), m: axi.axiStreamSource(options) }),
      rtl(m, io) {
        io.m.connect(axi.receiveAxiStream(m, 's', io.s));
        axi.checkAxiStream(m, 's', io.s, rules);
      },
    });
  const beat = { s_tvalid: 1, s_tkeep: 15 };

  it.each([
    ['valid was high as reset ended', [beat]],
    ['valid fell before the beat moved', [{}, beat, { s_tvalid: 0 }]],
    ['the payload changed', [{}, beat, { s_tuser: 1 }]],
    ['a null byte came before the last beat', [{}, { ...beat, s_tkeep: 7 }]],
    ['do not run unbroken', [{}, { ...beat, s_tkeep: 5, s_tlast: 1 }]],
    ['do not run unbroken', [{}, { ...beat, s_tkeep: 0, s_tlast: 1 }]],
  ])('says: %s', (message, steps) => expect(() => play(watched(), steps)).toThrow(message));

  it('allows a short last beat, and any null bytes in a sparse stream', () => {
    const steps = [{}, beat, { m_tready: 1 }, { s_tkeep: 3, s_tlast: 1 }];
    expect(play(watched(), steps).peek('m_tkeep')).toBe(3n);
    expect(play(watched({ sparse: true }), [{}, { ...beat, s_tkeep: 4 }]).peek('m_tkeep')).toBe(4n);
  });
});

const lite = { addressWidth: 4, dataWidth: 32 };

describe('the AXI4-Lite checker', () => {
  const watched = defineModule({
    name: 'watched',
    ports: () => ({ s: axi.axiLiteSlave(lite), m: axi.axiLiteMaster(lite) }),
    rtl(m, io) {
      for (const channel of ['aw', 'w', 'ar']) io.m[channel].connect(io.s[channel]);
      for (const channel of ['b', 'r']) io.s[channel].connect(io.m[channel]);
      axi.checkAxiLite(m, 's', io.s);
    },
  });
  const address = { s_awvalid: 1, m_awready: 1 };
  const data = { s_wvalid: 1, m_wready: 1 };
  const read = { s_arvalid: 1, m_arready: 1 };
  const rest = { s_awvalid: 0, s_wvalid: 0, s_arvalid: 0 };

  it.each([
    ['s_aw: valid fell', [{ s_awvalid: 1 }, rest]],
    ['s_w: the payload changed', [{ s_wvalid: 1 }, { s_wstrb: 1 }]],
    ['s_r: the payload changed', [read, { ...rest, m_rvalid: 1 }, { m_rdata: 1 }]],
    ['bvalid came before', [address, { ...rest, m_bvalid: 1 }]],
    ['bvalid came before', [{ ...address, ...data, m_bvalid: 1 }]],
    ['rvalid came before', [read, { ...rest, m_rvalid: 1, s_rready: 1 }, {}]],
    [
      'EXOKAY',
      [
        { ...address, ...data },
        { ...rest, m_bvalid: 1, m_bresp: 1 },
      ],
    ],
  ])('says: %s', (message, steps) => expect(() => play(watched, [{}, ...steps])).toThrow(message));

  it('allows data before its address', () => {
    const steps = [{}, data, { ...rest, ...address }, { ...rest, m_bvalid: 1 }];
    expect(play(watched, steps).peek('s_bvalid')).toBe(1n);
  });
});

it('serves reads and writes in turn when both always wait', () => {
  const dut = defineModule({
    name: 'slave',
    ports: () => ({ s: axi.axiLiteSlave(lite) }),
    rtl: (m, io) =>
      axi.serveAxiLite(m, 's', io.s, ({ valid, address }) => {
        return { done: valid, data: address.extend(32), response: uint(2).zero };
      }),
  });
  const connect = (h, { s }) => {
    const rows = h.feed('input', { tick: uint(1) });
    const isAwake = h.m.delay('is_awake', rows.valid, { reset: false });
    const waits = (name, channel) =>
      h.m.delay(name, rows.valid.or(channel.valid.and(channel.ready.not())), { reset: false });
    rows.ready.set(isAwake);
    s.aw.drive({ valid: waits('aw_waits', s.aw), payload: { addr: 4, prot: 0 } });
    s.w.drive({ valid: waits('w_waits', s.w), payload: { data: 0, strb: 15 } });
    s.ar.drive({ valid: waits('ar_waits', s.ar), payload: { addr: 8, prot: 0 } });
    s.b.ready.set(true);
    s.r.ready.set(true);
    axi.checkAxiLite(h.m, 's', s);
    h.capture('output', s.b.fire.or(s.r.fire), { address: s.r.payload.data });
  };
  const input = Array(16).fill({});
  const { output } = simulateHarness(
    { dut, params: undefined, quietClocks: 8, connect },
    { input },
  );
  expect(output.slice(0, 4).map(({ address }) => address)).toEqual([4n, 8n, 4n, 8n]);
});
