import * as conformance from '@ip/conformance';
import { collect, Random } from '@ip/common';
import { previewOf, verify } from '@ip/core';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { driveLink, isFlawless, randomPackets, reportRows } from './index.js';
import { toy } from './toy.testing.js';

const core = toy.configure();
const packet = (port, length, more = {}) => ({
  port,
  data: new Uint8Array(length).fill(port),
  ...more,
});

describe('the bench of a whole link', () => {
  it.each([{}, { bytes: 1, sources: 4 }, { bytes: 8, farPeriod: 23 }])(
    'conforms with %o',
    async (values) => {
      const configured = toy.configure(values);
      await conformance.checkAgainstModel(configured, 1);
      await conformance.checkReset(configured, 1);
      await conformance.checkOnAxi(configured, 1);
      conformance.checkTiming(configured, 1);
    },
  );

  it.skipIf(lacks('iverilog'))('is the emitted testbench', () =>
    conformance.checkTestbench(toy.configure({ sources: 4 })),
  );

  it('fails a timing that is too tight or says nothing', () => {
    const claiming = (latency, beats) =>
      Object.create(core, {
        timing: { value: { latency, throughput: { beats, clocks: 10 }, isBound: true } },
      });
    for (const wrong of [claiming(2, 9), claiming(60, 9), claiming(6, 11), claiming(6, 5)]) {
      expect(() => conformance.checkTiming(wrong, 1)).toThrow(/the simulated/);
    }
  });

  it('gives packets in the order of the input, with their capture data', async () => {
    const capture = { nanoseconds: 5n, linkType: 9, cutBytes: 0 };
    const input = [packet(2, 900), packet(1, 1, { capture }), packet(0, 3, { error: true })];
    const output = await collect(toy.configure({ sources: 4 }).simulate([input]));
    expect(output.flat()).toEqual(input);
  });

  it('streams while some sources get nothing', async () => {
    let [sent, mostAhead, arrived] = [0, 0, 0];
    function* input() {
      for (; sent < 1500; sent++) yield [packet(3, 2000)];
    }
    for await (const packets of toy.configure({ sources: 4, bytes: 8 }).simulate(input())) {
      arrived += packets.length;
      mostAhead = Math.max(mostAhead, sent - arrived);
    }
    expect(arrived).toBe(1500);
    expect(mostAhead).toBeLessThan(300);
  });

  it('refuses a packet by its number', async () => {
    await expect(verify(core, {}, [[packet(0, 1), packet(4, 1)]])).rejects.toThrow(
      'packet 2: there is no port 4; this link has port 0 to 3',
    );
    await expect(collect(core.run([[packet(0, 0)]]))).rejects.toThrow(
      'packet 1: it has 0 bytes; this link takes 1 to 2000 bytes',
    );
  });

  it('previews a decoded trace', async () => {
    const [trace, figures] = (await collect(previewOf(core))).at(-1);
    expect(trace.rows.filter(([, , text]) => text.startsWith('start'))).not.toEqual([]);
    expect(figures.rows).toContainEqual(['delivered', '300']);
  });

  it("previews the user's packets, even if they are all alike", async () => {
    const [trace, figures] = (await collect(previewOf(core, [Array(20).fill(packet(3, 8))]))).at(
      -1,
    );
    expect(trace.rows.map(([, , text]) => text)).toContain('start of port 3');
    expect(figures.rows).toContainEqual(['delivered', '20']);
  });
});

describe('a trial', () => {
  it('sends every length in turn', () => {
    const shape = { ports: 2, sources: [{}], lengths: { min: 6, max: 20, step: 2 } };
    const packets = [...randomPackets(shape, { packets: 8 }, new Random(1))];
    expect(packets.map(({ data }) => data.length).sort((a, b) => a - b)).toEqual([
      6, 8, 10, 12, 14, 16, 18, 20,
    ]);
  });

  it('finds a clean link flawless, under stalls and aborts', () => {
    const report = driveLink(core, { stall: 0.4, traffic: { packets: 600, aborts: 0.1 } });
    expect(isFlawless(report)).toBe(true);
    expect(report.packets.flagged).toBe(report.packets.aborted);
    expect(report.packets.aborted).toBeGreaterThan(30);
    expect(report.flows.map(({ port, endsWell }) => [port, endsWell])).toEqual(
      [0, 1, 2, 3].map((port) => [port, true]),
    );
  });

  it('measures throughput and latency, and keeps to a load', () => {
    const traffic = { packets: 300, lengths: [100, 100] };
    expect(driveLink(core, { traffic }).throughput.megabitsPerSecond).toBeCloseTo(1600, -1);
    const paced = driveLink(core, { traffic: { ...traffic, load: 0.25 } });
    expect(paced.throughput.shareOfWire).toBeCloseTo(0.25, 2);
    // The FIFO takes 5 to 6 clocks of its reader, whose period is 0.7.
    expect(paced.latency.min).toBeGreaterThanOrEqual(0.7 * 4);
    expect(paced.latency.max).toBeLessThanOrEqual(1 + 0.7 * 6);
  });

  it.each([1e-4, 1e-2, 0.2])('flips bits at a rate of %f', (bitErrorRate) => {
    const traffic = { packets: Math.ceil(0.25 / bitErrorRate) + 100, lengths: [250, 250] };
    const { counts } = driveLink(core, { traffic, faults: { bitErrorRate } });
    const expected = 8 * 250 * traffic.packets * bitErrorRate;
    expect(Math.abs(counts['bit errors'] / expected - 1)).toBeLessThan(0.12);
  });

  it('tells flagged packets from silently corrupted ones', () => {
    // With no unused byte, every error is in a packet.
    const trial = { faults: { bitErrorRate: 1e-4 }, traffic: { lengths: [100, 100] } };
    const checked = driveLink(core, trial).packets;
    const unchecked = driveLink(toy.configure({ parity: false }), trial).packets;
    expect(checked.flagged).toBeGreaterThan(50);
    expect(checked).toMatchObject({ delivered: 1000 - checked.flagged, lost: 0, corrupted: 0 });
    expect(unchecked).toEqual({ ...checked, flagged: 0, corrupted: checked.flagged });
  });

  it('pulls the cable, again and again and in one direction', () => {
    const traffic = { packets: 100, lengths: [100, 100], ports: [0] };
    const pull = { at: 1010, clocks: 70, every: 2000 };
    const { packets, counts } = driveLink(core, { traffic, faults: { pull } });
    expect([packets.delivered, counts['cable pulls']]).toEqual([100 - 2 * 2, 3]);
    const back = driveLink(core, { traffic, faults: { pull: { ...pull, only: 'reverse' } } });
    expect(isFlawless(back)).toBe(true);
  });

  it('stalls the reader for longer than a link may be quiet', () => {
    const report = driveLink(core, { faults: { stalledReader: { at: 100, clocks: 5000 } } });
    expect(isFlawless(report)).toBe(true);
    expect(report.counts['reader stalls']).toBe(1);
    expect(report.throughput.shareOfWire).toBeLessThan(0.94);
  });

  it("moves the far end's clock", () => {
    const slow = toy.configure({ farPeriod: 20 });
    const rateAt = (clockOffsetPpm) =>
      driveLink(slow, { faults: { clockOffsetPpm } }).throughput.bytesPerClock;
    expect(rateAt(1000) / rateAt(0)).toBeCloseTo(1.001, 4);
  });

  it('reports a link that never comes up, and one that hangs', () => {
    expect(reportRows(driveLink(core, { faults: { own: { jam: 1 } } }))[0]).toEqual([
      'link',
      'never came up',
    ]);
    const stopped = driveLink(core, { faults: { own: { jam: 2 } } });
    expect(reportRows(stopped)[0][1]).toMatch(/up at clock 4\d, but later hung/);
    expect(isFlawless(stopped)).toBe(false);
  });

  it('traces the wire', () => {
    const traffic = { packets: 1, ports: [2], lengths: [8, 8] };
    const { trace, upAt } = driveLink(core, { traffic, trace: { clocks: 20, from: 10 } });
    expect([upAt > 30, trace]).toEqual([
      true,
      [{ clock: 10, wire: 'line', text: 'idle', times: 21 }],
    ]);
    const texts = driveLink(core, { traffic, trace: { clocks: 20 } }).trace.map(
      ({ text, times }) => [text, times],
    );
    expect(texts.slice(1, 3)).toEqual([
      ['start of port 2', 1],
      ['word of port 2', 3],
    ]);
  });

  it.each([
    [{ faults: { skew: 1 } }, 'skew does not apply: it has one lane'],
    [{ faults: { own: { jamm: 1 } } }, 'this link has no fault "jamm"; did you mean jam?'],
    [{ faults: { bitErrorRate: 0.7 } }, 'the bit error rate is 0.7'],
    [{ faults: { pull: { at: 0, clocks: 9, every: 9 } } }, 'the period of the pull is 9'],
    [{ traffic: { twoWay: true } }, 'two-way traffic does not apply'],
    [{ traffic: { priorities: [1] } }, 'there is no priority 1; this link has only priority 0'],
    [{ traffic: { lengths: [1, 2001] } }, 'this link takes 1 to 2000 bytes'],
    [{ traffic: { packets: 1e9 } }, 'the count must be 1 to 2000000'],
  ])('refuses %j', (trial, message) => expect(() => driveLink(core, trial)).toThrow(message));
});
