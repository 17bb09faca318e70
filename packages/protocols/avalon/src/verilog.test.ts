import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildHarness, simulateHarness } from '@ip/bench';
import { Random, range } from '@ip/common';
import { lintVerilog, simulateVerilog } from '@ip/eda';
import { expectedFileName, rowFileName, testbenchFile } from '@ip/export';
import { elaborate, emitVerilog, uint } from '@ip/hdl';
import { lacks, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { memoryTraffic, passage, relay, timings } from './designs.testing.js';
import {
  captureAvalonSt,
  feedAvalonSt,
  operationRows,
  packetRows,
  playAvalonMm,
  serveAvalonMm,
} from './index.js';
import { timer } from './registers/timer.testing.js';

const link = {
  data: uint(16),
  symbolsPerBeat: 2,
  packets: true,
  emptyWidth: 1,
  channelWidth: 2,
  packetChannel: 'interleaved',
};
const late = { ...link, readyLatency: 1 };
const bus = { addressWidth: 8, dataWidth: 32, byteEnable: true };
const bursts = {
  ...bus,
  ...timings['write responses'],
  burstCountWidth: 3,
  beginBurstTransfer: true,
};

it.skipIf(lacks('verilator')).each([
  ['ready latency 1', relay, { din: late, dout: late }],
  ['ready latency 0 and no ready', relay, { din: link, dout: { ...link, ready: false } }],
  ['a pair of burst ports', passage, bursts],
  [
    'registers with wait states',
    timer,
    { ...bus, ...timings['wait states and latency'], byteEnable: false },
  ],
  [
    'registers with write responses',
    timer,
    { ...bus, ...timings['write responses'], addressUnits: 'symbols' },
  ],
])('passes lint: %s', async (_, module, params) => {
  expect(await lintVerilog(emitVerilog(elaborate(module, params)), module.name)).toEqual([]);
});

/** Runs a harness's testbench against what the built-in simulator captured, or against nothing. */
async function replay(simulator, options, feeds, { isBroken = false } = {}) {
  const harness = buildHarness(options);
  const captured = isBroken ? {} : simulateHarness(options, feeds);
  const folder = scratchFolder();
  const save = (file, { columns }, rows = []) => {
    const lines = rows.map((row) => Object.keys(columns).map((key) => row[key] ?? 0));
    writeFileSync(join(folder, file), lines.map((line) => `${line.join(' ')}\n`).join(''));
  };
  for (const feed of harness.feeds) save(rowFileName(harness.name, feed), feed, feeds[feed.name]);
  for (const queue of harness.captures)
    save(expectedFileName(harness.name, queue), queue, captured[queue.name]);

  const sources = [testbenchFile(harness), ...emitVerilog(elaborate(options.dut, options.params))];
  const plusargs = isBroken ? ['nocheck'] : [];
  const { log } = await simulateVerilog({
    simulator,
    sources,
    top: `${harness.name}_tb`,
    folder,
    plusargs,
  });
  return log;
}

describe.skipIf(lacks('iverilog'))('in Icarus', () => {
  const simulator = 'icarus';
  const traffic = { quietClocks: 4, stall: 0.4 };
  const streaming = {
    ...traffic,
    dut: relay,
    params: { din: late, dout: late },
    connect(h, dut) {
      feedAvalonSt(h, 'din', dut.din);
      captureAvalonSt(h, 'dout', dut.dout);
    },
  };
  const din = packetRows(
    link,
    range(20).map((index) => ({ symbols: range(index + 1), channel: index % 4 })),
  );

  it('streams the same beats', async () => {
    expect(await replay(simulator, streaming, { din })).toMatch(/^PASS/m);
  });

  it('trips the same rule', async () => {
    const log = await replay(simulator, streaming, { din: din.slice(3) }, { isBroken: true });
    expect(log).toContain('a beat came outside a packet');
  });

  it.each([
    ['bursts', bursts, 4],
    ['fixed timing', { ...bus, ...timings['wait states and latency'] }, 1],
  ])('gives the same replies from a memory: %s', async (_, params, maxBurst) => {
    const initial = range(11).map(BigInt);
    const { operations } = memoryTraffic(new Random(2), initial, { maxBurst, count: 60 });
    const connect = (h, { near, far }) => {
      playAvalonMm(h, 'bus', near);
      serveAvalonMm(h, 'ram', far, { words: 11, initial });
    };
    const poll = { op: 'poll', address: 1, value: 0, timeout: 9 };
    const feeds = { bus: operationRows(params, [...operations, poll, { op: 'wait', clocks: 9 }]) };
    expect(await replay(simulator, { ...traffic, dut: passage, params, connect }, feeds)).toMatch(
      /^PASS/m,
    );
  });

  it('reads the same registers', async () => {
    const params = { ...bus, ...timings.pipelined };
    const { operations } = memoryTraffic(new Random(3), range(8).map(BigInt), { count: 60 });
    const options = {
      ...traffic,
      dut: timer,
      params,
      connect: (h, dut) => playAvalonMm(h, 'csr', dut.csr),
    };
    expect(await replay(simulator, options, { csr: operationRows(params, operations) })).toMatch(
      /^PASS/m,
    );
  });
});
