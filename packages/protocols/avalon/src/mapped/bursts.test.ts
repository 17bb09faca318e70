import { simulateHarness } from '@ip/bench';
import { source, streamOf } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, concat, defineModule, inDomain, input, struct, uint } from '@ip/hdl';
import { describe, expect, it } from 'vitest';
import { avalonMaster, burstPortOptions, burstReader, burstWriter, serveWords } from '../index.js';

const word = struct({ data: uint(32), isLast: bool });
const firstWord = 96;

/** While `go` is high it writes `length` words, each `round` and its index, and reads them back. */
const echo = defineModule({
  name: 'echo',
  domains: ({ period }) => ({
    main: { clock: 'clk', reset: { name: 'reset' } },
    ...(period && { bus: { clock: 'bus_clk', reset: { name: 'bus_reset' } } }),
  }),
  ports(p) {
    const onBus = (port) => (p.period ? inDomain('bus', port) : port);
    return {
      go: input(bool),
      round: input(uint(16)),
      kick: onBus(input(bool)),
      back: source(word),
      writer: onBus(avalonMaster(burstPortOptions('write', 32, p))),
      reader: onBus(avalonMaster(burstPortOptions('read', 32, p))),
    };
  },
  rtl(m, io, p) {
    const domain = p.period && withKick(m.in('bus').domain, io.kick);
    const { writes, reads } = m.wires({ writes: bool, reads: bool });
    const common = { ...p, domain, address: uint(32).of(4 * firstWord) };
    const index = m.reg('index', uint(16));
    const isWritten = m.reg('is_written', bool, { reset: false });
    const payload = word.of({ data: concat(io.round, index), isLast: index.eq(p.length - 1) });
    const words = streamOf(m, 'words', { valid: bool.of(true), payload });
    const writer = burstWriter(m, 'writer', io.writer, { ...common, start: writes, words });
    const length = uint(12).of(p.length);
    const reader = burstReader(m, 'reader', io.reader, { ...common, start: reads, words: length });
    const isIdle = writer.isIdle.and(reader.isIdle);
    writes.set(isIdle.and(isWritten.not()).and(io.go));
    reads.set(isIdle.and(isWritten));
    m.when(writes.or(reads), () => isWritten.next(writes));
    m.when(words.fire, () => index.next(index.addWrap(1)));
    m.when(writes, () => index.next(0));
    io.back.connect(reader.words);
  },
});

const withKick = (domain, kick) => domain.withReset(domain.inReset.or(kick));

/** A register that is high on one clock of the harness. */
function pulseAt(m, name, clock) {
  const now = m.reg(`${name}_now`, uint(24), { reset: 0 });
  now.next(now.addWrap(1));
  return m.delay(name, now.eq(clock), { reset: false });
}

function connectMemory(outer, dut, { latency, busResetAt }) {
  const kick = busResetAt === undefined ? bool.of(false) : pulseAt(outer.m, 'kick', busResetAt);
  dut.kick.set(kick);
  const h = Object.create(outer, { m: { value: outer.m.in(withKick(outer.m.domain, kick)) } });
  const cells = outer.m.memory('cells', { type: uint(32), depth: 1024 });
  const { writeData: data } = dut.writer.command;
  const accesses = {
    writer({ writes, address }) {
      cells.write({ address: address.truncate(10), enable: writes, data });
      return data;
    },
    reader: ({ address }) => cells.readAsync({ address: address.truncate(10) }),
  };
  for (const [name, access] of Object.entries(accesses)) {
    const port = dut[name];
    const served = serveWords(h, name, port, { access, latency: name === 'reader' ? latency : 1 });
    const starts = served.reads.or(served.writes).and(served.isFirst);
    outer.capture(name, starts, { word: port.wordAddress, count: port.command.burstCount });
  }
}

function run({ rounds = 1, stall = 0.3, latency = 3, resetAt, busResetAt, ...options }) {
  const params = { fifoDepth: 16, burstTarget: 6, length: 40, ...options };
  const connect = (h, dut) => {
    const { m } = h;
    connectMemory(params.period ? h.in('bus') : h, dut, { latency, busResetAt });
    if (resetAt !== undefined) h.resetDesign(pulseAt(m, 'reset_pulse', resetAt));
    const round = m.reg('round', uint(16), { reset: 0 });
    const clock = m.reg('clock', uint(24), { reset: 0 });
    clock.next(clock.addWrap(1));
    m.when(dut.back.fire.and(dut.back.payload.isLast), () => round.next(round.addWrap(1)));
    dut.round.set(round);
    dut.go.set(round.lt(rounds));
    dut.back.ready.set(h.stall('back').not());
    h.capture('back', dut.back.fire, { round, clock, data: dut.back.payload.data });
  };
  const periods = { bus: params.period };
  const harness = { dut: echo, params, connect, stall, periods, lateSynchronizers: true };
  return simulateHarness({ ...harness, quietClocks: 200 }, {});
}

const wordsOf = (back, round) =>
  back.filter((row) => row.round === BigInt(round)).map(({ data }) => Number(data));
const expected = (round, length = 40) => range(length).map((index) => round * 0x10000 + index);
const burstsOf = (rows) => rows.map(({ word, count }) => [Number(word) - firstWord, Number(count)]);

describe('bursting masters', () => {
  it.each([
    { latency: 1 },
    { latency: 150 },
    { period: 3, latency: 40 },
    { period: 11, fifoDepth: 6 },
    { period: 37, burstTarget: 2, stall: 0.7 },
    { period: 10, length: 1 },
  ])('return what they wrote, with %j', (options) => {
    const { back } = run({ ...options, rounds: 3 });
    for (const round of range(3)) {
      expect(wordsOf(back, round)).toEqual(expected(round, options.length));
    }
  });

  it('use whole bursts, but at the end and before a boundary', () => {
    const { writer, reader } = run({ length: 25, boundary: 16 });
    const bursts = [
      [0, 6],
      [6, 6],
      [12, 4],
      [16, 6],
      [22, 3],
    ];
    expect([burstsOf(writer), burstsOf(reader)]).toEqual([bursts, bursts]);
  });

  it('keep several reads under way, and so give a word a clock at a long latency', () => {
    const { back } = run({ length: 300, fifoDepth: 64, burstTarget: 8, latency: 40, stall: 0 });
    expect(back.at(-1).clock - back[0].clock).toBe(299n);
  });

  // A round takes about 200 clocks, so these fall in every part of a write and of a read.
  const times = range(6).map((step) => 30 + 27 * step);

  it.each(times)(
    'keep the rules of the bus when only the stream side is reset, at %i',
    (resetAt) => {
      const { back } = run({ period: 9, latency: 30, resetAt, rounds: 2 });
      expect(wordsOf(back, 0).slice(-40)).toEqual(expected(0));
      expect(wordsOf(back, 1)).toEqual(expected(1));
    },
  );

  it.each(times)('finish a transfer and go on when only the bus is reset, at %i', (busResetAt) => {
    const { back } = run({ period: 9, busResetAt, rounds: 3 });
    expect(wordsOf(back, 0)).toHaveLength(40);
    expect(wordsOf(back, 2)).toEqual(expected(2));
  });

  it('refuse a burst that the FIFO cannot hold', () => {
    expect(() => run({ burstTarget: 17 })).toThrow('burstTarget');
  });
});
