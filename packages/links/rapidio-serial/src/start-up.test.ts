import { Random } from '@ip/common';
import { Encoder8b10b, K } from '@ip/line-coding';
import { addresses } from '@ip/rapidio';
import { describe, expect, it } from 'vitest';
import { packet, status, tagsOf } from '../../rapidio/src/suite/rig.testing.js';
import { exchange, record, serialStarter } from './rig.testing.js';

const { ERRSTAT, PCTRL0, LMREQ, LMRESP, ACKID } = addresses;
const oneLane = serialStarter({ baudMbaud: 500, softwareRecovery: true });
const wide = serialStarter({ lanes: 4, dataWidth: 64, baudMbaud: 500 });

describe('initialization', () => {
  it('falls back when a lane dies under traffic, and loses nothing', () => {
    const rig = wide();
    rig.setTimeout(2000);
    rig.watch = () => rig.good.length === 2 && (rig.line.dead = [3]);
    exchange(rig, 8);
    expect(rig.read(PCTRL0)).toBe(0x4060_0001);
  });

  it.each([
    [2, 0x4260_0001],
    [3, 0x4b60_0001],
  ])('is forced to one lane by override %i, and returns to four', (override, control) => {
    const rig = wide({ discoveryClocks: 400 });
    rig.access(PCTRL0, 0x60_0000 | (override << 24));
    rig.awaitLink();
    exchange(rig, 2);
    expect(rig.read(PCTRL0)).toBe(control);
    rig.access(PCTRL0, 0x60_0000);
    rig.awaitLink();
    expect(rig.read(PCTRL0)).toBe(0x5060_0001);
  });

  it('has PCTRL0 as after reset, and keeps its read-only bits', () => {
    const rig = oneLane({ waits: false });
    expect([rig.read(PCTRL0), wide({ waits: false }).read(PCTRL0)]).toEqual([
      0x60_0001, 0x4060_0001,
    ]);
    rig.access(PCTRL0, 0xffff_fffe);
    expect(rig.read(PCTRL0)).toBe(0x07f8_0001);
  });

  it('goes silent with its partner, and resends what was outstanding', () => {
    const rig = oneLane();
    const silences = new Set();
    rig.watch = () => rig.get('txEnable') === 0 && silences.add(rig.line.sentOn(0));
    rig.write(packet(9, { length: 272 }));
    rig.run(60);
    rig.line.port.restart();
    rig.until(() => rig.partner.delivered.length === 1);
    expect([...silences]).toEqual([BigInt(`0b${'0101111100'.repeat(4)}`)]);
    exchange(rig);
  });

  it('sets PORT_OK and sends a packet only after seven statuses with no error between', () => {
    const rig = oneLane({ waits: false });
    const { port } = rig.line;
    const delimiters = [false, true].map((sign) => new Encoder8b10b(sign).encode(K.k28_0));
    // Every seventh symbol becomes one with a bad CRC and the same disparity.
    let [symbols, place] = [0, 0];
    const [first, wrong] = [0x80, 0x81].map((byte) =>
      [false, true].map((sign) => new Encoder8b10b(sign).encode(byte)),
    );
    port.tamperGroup = (group) => {
      place = delimiters.includes(group) ? 0 : place + 1;
      return place === 1 && ++symbols % 7 === 0 ? wrong[first.indexOf(group)] : group;
    };
    rig.write(packet(1));
    rig.until(() => symbols === 14);
    expect([rig.get('port_initialized'), rig.read(ERRSTAT), rig.partner.arrivals]).toEqual([
      1,
      1,
      [],
    ]);
    port.tamperGroup = undefined;
    rig.awaitLink();
    rig.settle();
    expect([tagsOf(rig.partner.delivered), port.violations]).toEqual([[1], []]);
  });

  it('is not up on noise, nor while only one direction works', () => {
    const rig = oneLane({ waits: false });
    const { afterRx } = rig.line;
    const random = new Random(1);
    rig.line.afterRx = () => {
      afterRx();
      rig.set({
        rxBits: BigInt(random.int(0, 2 ** 20 - 1) * 2 ** 20 + random.int(0, 2 ** 20 - 1)),
      });
    };
    rig.run(3000);
    expect([rig.get('signalDetect'), rig.read(ERRSTAT), rig.received]).toEqual([1, 1, []]);

    // Now it hears the partner's idles, but is not heard.
    rig.line.afterRx = afterRx;
    rig.line.afterTx = () => rig.line.port.receive([0n], [false]);
    rig.run(1500);
    expect([rig.get('port_initialized'), rig.read(ERRSTAT)]).toEqual([1, 1]);
  });

  it('sends only idles and receives nothing while it is disabled', () => {
    const rig = oneLane();
    rig.control('disable', true);
    const characters = record(rig);
    rig.write(packet(1));
    rig.partner.send(packet(2));
    rig.run(400);
    expect(new Set(characters.slice(1))).toEqual(new Set([K.k28_5, K.k29_7, K.k27_7]));
    expect([rig.received, rig.read(ERRSTAT) & status.portOk]).toEqual([[], 0]);
  });
});

describe('the reset sequencer', () => {
  const resets = [
    'txpll_areset',
    'gxbpll_areset',
    'txdigitalreset',
    'rxanalogreset',
    'rxdigitalreset',
  ];
  const held = (rig) => resets.map((name) => rig.get(name)).join('');
  const unlocked = { txpll_lock: false, gxbpll_lock: false, rx_freqlocked: false };

  it('waits for each lock, and starts again when one is lost', () => {
    const rig = oneLane({ waits: false, pins: unlocked });
    const after = (pins) => (rig.set(pins), rig.run(40), held(rig));
    expect(held(rig)).toBe('11111');
    expect(after({})).toBe('01111');
    expect(after({ txpll_lock: true })).toBe('00111');
    expect([rig.get('txpll_locked'), rig.get('gxbpll_locked')]).toEqual([1, 0]);
    expect(after({ gxbpll_lock: true })).toBe('00001');
    expect(after({ rx_freqlocked: true })).toBe('00000');
    rig.awaitLink();
    expect(after({ rx_freqlocked: false })).toBe('00001');
    expect(rig.get('port_initialized')).toBe(0);
    expect(after({ txpll_lock: false })).toBe('01111');
    rig.set({ txpll_lock: true, rx_freqlocked: true });
    exchange(rig, 2);
  });

  it('takes 1 ms, 2 ms and 120 microseconds of silence without the speed-up', () => {
    const { sim, c } = oneLane({ waits: false, pins: { simulation_speedup: false } });
    const times = {};
    while (times.rxdigitalreset === undefined) {
      sim.run({ cycles: 25, clock: 'clk' });
      const isPast = { gxbpll_areset: 0n, txEnable: 1n, rxdigitalreset: 0n };
      for (const [name, level] of Object.entries(isPast))
        if (sim.peek(name) === level) times[name] ??= sim.cycle('clk') / c.clockMhz;
    }
    expect((times.txEnable - times.gxbpll_areset) / 100).toBeCloseTo(1.2, 1);
    expect((times.rxdigitalreset - times.gxbpll_areset) / 1000).toBeCloseTo(2, 1);
  });

  it('looks for four lanes for 12 ms without the speed-up', () => {
    const rig = wide({ waits: false });
    const encoder = new Encoder8b10b();
    const commas = encoder.encode(K.k28_5) + 1024 * encoder.encode(K.k28_5);
    rig.line.afterRx = () => rig.set({ rxBits: commas, signalDetect: 1 });
    rig.until(() => rig.get('txEnable') === 0b1111);
    rig.set({ simulation_speedup: false });
    const clocks = rig.sim.run({ cycles: 1e6, clock: 'clk', until: 'port_initialized' });
    expect(clocks / rig.c.clockMhz / 1000).toBeCloseTo(12, 1);
  });

  it("passes the transceiver's settings through", () => {
    const rig = wide({ waits: false });
    rig.set({ tx_preemphasisctrl: 0o1234, rx_equalizerctrl: 0o7654, tx_vodctrl: 0o5252 });
    const outputs = ['gxb_preemphasis', 'gxb_equalizer', 'gxb_vod'];
    expect(outputs.map((name) => rig.get(name))).toEqual([0o1234, 0o7654, 0o5252]);
  });
});

describe('software recovery', () => {
  it('sends link-requests, and shows the response once', () => {
    const rig = oneLane();
    exchange(rig, 3);
    expect([rig.read(0x100), rig.read(ACKID)]).toEqual([5, 0x0300_0303]);
    rig.access(LMREQ, 4);
    rig.settle();
    expect([rig.read(LMRESP), rig.read(LMRESP)]).toEqual([0x8000_0070, 0x70]);
    rig.access(LMREQ, 3);
    rig.settle();
    expect([rig.said().slice(-2), rig.read(LMRESP) >>> 31]).toEqual([['inputStatus', 'reset'], 1]);
  });

  it.each([
    ['resends', 0, [7, 8]],
    ['discards', 1 << 31, [8]],
  ])("leaves the PORT_ERR of a partner's reset with new ackIDs, and %s", (_, discards, tags) => {
    const rig = oneLane();
    exchange(rig, 3);
    rig.partner.reset();
    rig.partner.output.nextAckId = 20;
    rig.write(packet(7));
    rig.until(() => rig.read(ERRSTAT) & status.portError);
    rig.access(ACKID, discards | (20 << 24));
    rig.access(ERRSTAT, status.portError);
    rig.write(packet(8));
    rig.partner.send(packet(9));
    rig.settle();
    expect([tagsOf(rig.partner.delivered.slice(3)), tagsOf(rig.good.slice(3))]).toEqual([
      tags,
      [9],
    ]);
    expect(rig.get('atxwlevel')).toBe(rig.c.txBlocks);
  });
});
