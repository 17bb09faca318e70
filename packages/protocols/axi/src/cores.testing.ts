// Small cores of the kinds that the catalogue lacks, each with a bench and a model.
import { answer, avalonMaster, avalonSink, avalonSlave, avalonSource } from '@ip/avalon';
import { captureAvalonSt, defineRegisterMap, feedAvalonSt, operationRows } from '@ip/avalon';
import { packetRows, playAvalonMm, receive, send, serveAvalonMm } from '@ip/avalon';
import { operationColumns, serveRegisters } from '@ip/avalon';
import { rowCount } from '@ip/bench';
import { delayLine, dualClockFifo, fixedLatency, sink, source } from '@ip/blocks';
import { range } from '@ip/common';
import { defineCore } from '@ip/core';
import { bool, inDomain, input, output, sint, uint } from '@ip/hdl';

const columnsOf = (list) =>
  Object.fromEntries(
    [...new Set(list.flatMap(Object.keys))].map((key) => [
      key,
      list.map((row) => BigInt(row[key] ?? 0)),
    ]),
  );
const listOf = (rows) =>
  range(rowCount(rows)).map((at) =>
    Object.fromEntries(Object.entries(rows).map(([key, column]) => [key, BigInt(column[at])])),
  );

/** Its data are lists of rows: those of the feed `input`, and those of one capture. */
export function madeUp({ stimulus, connect, compute, capture = 'output', latency = 0, ...parts }) {
  return defineCore({
    id: 'made-up',
    family: 'tests',
    summary: 'A core for tests',
    version: '1.0.0',
    params: {},
    derive: () => ({}),
    timing: () => ({ latency, throughput: { beats: 1, clocks: 1 } }),
    resources: () => ({ multipliers: 0 }),
    model: () => ({ push: compute }),
    files: { doc: '' },
    bench: {
      connect,
      quietClocks: () => latency + 16,
      periods: () => ({ main: 10, far: 17 }),
      codec: () => ({
        encode: (rows) => ({ input: columnsOf(rows) }),
        decode: (captured) => listOf(captured[capture]),
        finish() {},
      }),
      stimulus: (_, random) => [stimulus(random)],
      lines: (chunks) => chunks.flat().map((row) => Object.values(row).join(' ')),
    },
    ...parts,
  }).configure();
}

/** Subtracts, with no handshake. */
export function operator({ latency, hasEnable = false, isPure = false, domains }) {
  const pins = fixedLatency(latency, { isPure });
  return madeUp({
    latency,
    domains: () => domains,
    ports: () => ({
      clk_en: hasEnable ? pins.enable() : undefined,
      dataa: pins.operand(uint(12)),
      datab: pins.operand(uint(5)),
      result: pins.result(sint(13)),
      zero: pins.flag(bool),
    }),
    rtl(m, io) {
      const difference = io.dataa.sub(io.datab);
      const options = { depth: latency, enable: io.clk_en };
      io.result.set(latency === 0 ? difference : delayLine(m, 'stage', difference, options));
      io.zero.set(io.result.eq(0));
    },
    stimulus: (random) => range(200).map(() => ({ a: random.int(0, 40), b: random.int(0, 31) })),
    compute: (rows) => rows.map(({ a, b }) => ({ result: a - b, zero: Number(a === b) })),
    connect(h, dut, _, wrapper) {
      const rows = h.feed('input', { a: uint(12), b: uint(5) });
      dut.dataa.set(rows.payload.a);
      dut.datab.set(rows.payload.b);
      dut.clk_en?.set(false);
      rows.ready.set(wrapper.send('operands', rows.valid));
      h.capture('output', wrapper.received('results'), { result: dut.result, zero: dut.zero });
      h.mark('input', rows.fire);
      h.mark('output', wrapper.received('results'));
    },
  });
}

export const pixels = {
  data: uint(30),
  symbolsPerBeat: 3,
  packets: true,
  emptyWidth: 2,
  channelWidth: 1,
  packetChannel: 'held',
  readyLatency: 1,
};

/** Passes packets on, and has pins that are part of no bundle. */
export function relay(link = pixels, stimulus = undefined) {
  const packets = (random) =>
    range(30).map(() => ({
      symbols: range(random.int(1, 10)).map(() => random.int(0, 1023)),
      channel: random.int(0, 1),
    }));
  const keys = ['data', 'sop', 'eop', 'channel', 'empty'];
  return madeUp({
    ports: () => ({
      din: avalonSink(link),
      dout: avalonSource(link),
      mode: inDomain(null, input(uint(2))),
      echo: inDomain(null, output(uint(2))),
    }),
    rtl(m, io) {
      send(m, 'dout', io.dout, receive(m, 'din', io.din));
      io.echo.set(io.mode.not());
    },
    stimulus: stimulus ?? ((random) => packetRows(link, packets(random))),
    compute: (rows) =>
      rows.map((row) => Object.fromEntries(keys.map((key) => [key, BigInt(row[key] ?? 0)]))),
    connect(h, dut) {
      const rules = { framing: link.looseFraming !== true };
      feedAvalonSt(h, 'input', dut.din, rules);
      captureAvalonSt(h, 'output', dut.dout, rules);
      dut.mode.set(1);
      h.m.assert(dut.echo.eq(2), 'a pin did not pass through');
    },
  });
}

export const gains = defineRegisterMap({
  name: 'gains',
  dataWidth: 16,
  registers: {
    gain: {
      offset: 0,
      count: 4,
      doc: 'A gain',
      fields: { value: { width: 16, access: 'readWrite', doc: 'Its value' } },
    },
  },
});

/** Four registers on a slave of any timing, and a bursting master that does nothing. */
export function registers(timing) {
  const options = {
    addressWidth: timing.addressUnits === 'symbols' ? 3 : 2,
    dataWidth: 16,
    ...timing,
  };
  const step = timing.addressUnits === 'symbols' ? 2 : 1;
  const burst = {
    addressWidth: 4,
    dataWidth: 8,
    burstCountWidth: 3,
    readDataValid: true,
    waitRequest: true,
  };
  const blank = Object.fromEntries(Object.keys(operationColumns(options)).map((key) => [key, 0]));
  const valueAt = (round, word) => 1000 * round + 257 * word;
  const each = (make) => range(5).flatMap((round) => make(round));
  const operations = each((round) => [
    ...range(4).map((word) => ({ op: 'write', address: word * step, data: valueAt(round, word) })),
    ...range(4).map((word) => ({ op: 'read', address: word * step })),
  ]);
  return madeUp({
    capture: 'reads',
    registerMaps: () => [gains],
    ports: () => ({ csr: avalonSlave(options), dma: avalonMaster(burst) }),
    rtl(m, { csr, dma }) {
      serveRegisters(m, 'csr', csr, gains);
      dma.drive({ read: false, write: false, address: 0, writeData: 0, burstCount: 1 });
    },
    stimulus: () => operationRows(options, operations).map((row) => ({ ...blank, ...row })),
    compute: () => each((round) => range(4).map((word) => ({ data: valueAt(round, word) }))),
    connect(h, { csr, dma }) {
      playAvalonMm(h, 'input', csr);
      serveAvalonMm(h, 'memory', dma, { words: 16 });
      h.capture('reads', csr.returns, { data: csr.reply.readData });
    },
  });
}

/** Carries bytes to a second clock. */
export const crossing = madeUp({
  latency: 20,
  domains: () => ({ main: 'inherited', far: { clock: 'tx_clk', reset: { name: 'tx_rst' } } }),
  ports: () => ({
    near: sink(uint(8)),
    away: inDomain('far', source(uint(8))),
    id: inDomain('far', avalonSlave({ addressWidth: 0, dataWidth: 8, write: false })),
  }),
  rtl(m, io) {
    const far = m.in('far');
    io.away.connect(dualClockFifo(m, 'queue', io.near, { depth: 8, to: far.domain }).output);
    answer(far, 'id', io.id, { readData: 42 });
  },
  stimulus: (random) => range(200).map(() => ({ value: random.int(0, 255) })),
  compute: (rows) => rows,
  connect(h, dut) {
    dut.near.connect(h.feed('input', { value: uint(8) }).map((row) => row.value));
    const far = h.in('far');
    dut.away.ready.set(far.stall('away').not());
    far.capture('output', dut.away.fire, { value: dut.away.payload });
    dut.id.drive({ read: false });
  },
});
