// The least link that shows every part of the framework: words with a check bit, and a ready line.
import { dualClockFifo, sink, source, streamOf } from '@ip/blocks';
import { range } from '@ip/common';
import { flag, int } from '@ip/core';
import { anyOf, bool, input, mux, output, select, struct, uint } from '@ip/hdl';
import { defineLinkCore } from './define.js';

const wordOf = ({ bytes }) =>
  struct({
    dat: uint(8 * bytes),
    sop: bool,
    eop: bool,
    err: bool,
    mty: uint(Math.log2(bytes)),
    adr: uint(2),
  });

/** The transmitter is the core. It takes its sources in turn, a word at a time. */
export const toy = defineLinkCore({
  id: 'toy',
  summary: 'A link for tests',
  version: '0',
  params: {
    bytes: int({ min: 1, max: 8, default: 2, doc: 'In a word' }),
    sources: int({ min: 1, max: 4, default: 1, doc: 'One for all ports, or one for each' }),
    parity: flag({ default: true, doc: 'The receiver flags a word of bad parity' }),
    farPeriod: int({ min: 5, max: 30, default: 7, doc: "The reader's clock" }),
  },
  derive: (params) => params,
  timing: ({ sources, farPeriod }) => ({
    latency: 1 + Math.ceil(0.6 * farPeriod),
    throughput: { beats: 9, clocks: Math.max(10 * sources, farPeriod) },
  }),
  ports: (c) => ({
    ...Object.fromEntries(range(c.sources).map((index) => [`in${index}`, sink(wordOf(c))])),
    line: source(wordOf(c)),
    check: output(bool),
    enable: input(bool),
  }),
  rtl(m, io, c) {
    const inputs = range(c.sources).map((index) => io[`in${index}`]);
    const turn = m.reg('turn', uint(2), { reset: 0 });
    const isHeld = io.line.valid.and(io.line.ready.not());
    turn.next(c.sources === 1 ? 0 : mux(isHeld, turn, turn.addWrap(1)));
    const offers = inputs.map(({ valid }, index) => valid.and(turn.eq(index)));
    const payload = select(
      turn,
      inputs.map((each) => each.payload),
    );
    io.line.drive({ valid: anyOf(offers).and(io.enable), payload });
    io.check.set(payload.dat.parity());
    inputs.forEach(({ ready }, index) => ready.set(io.line.fire.and(turn.eq(index))));
  },
  randomParams: (random) => ({ bytes: random.pick([1, 2, 8]), sources: random.pick([1, 4]) }),

  shape: (c) => ({
    sources:
      c.sources === 1
        ? [{ bytes: c.bytes, domain: 'main', interleave: 16 }]
        : range(4).map((port) => ({ bytes: c.bytes, domain: 'main', port })),
    sinks: [{ bytes: c.bytes, domain: 'far' }],
    ports: 4,
    lengths: { min: 1, max: 2000 },
    benchDomains: ['far'],
    periods: { main: 10, far: c.farPeriod },
    clockMhz: 100,
    wireBytesPerClock: c.bytes,
    startClocks: 60,
    quietClocks: 30,
    faults: { bitErrors: true, pull: true, skew: 'it has one lane', clockOffset: ['far'] },
    ownFaults: { jam: 'At 1 it never starts; at 2 it stops after 255 clocks' },
  }),
  model: () => ({ push: (packets) => packets }),
  connect(link, dut, c) {
    const { m } = link.h;
    range(c.sources).forEach((index) => dut[`in${index}`].connect(link.send(index)));

    const jam = link.faults.own?.jam;
    const age = m.reg('age', uint(8), { reset: 0 });
    age.next(mux(age.all(), age, age.addWrap(1)));
    link.startWhen(age.ge(40).and(jam !== 1));
    dut.enable.set(
      age
        .all()
        .and(jam === 2)
        .not(),
    );

    const sent = dut.line.payload;
    const dat = link.wire('dat', sent.dat, { dead: 'low' });
    const isBad = dat.parity().ne(dut.check).and(c.parity);
    const arriving = streamOf(m, 'arriving', {
      valid: dut.line.valid,
      payload: sent.with({ dat, err: sent.err.or(isBad) }),
    });
    dut.line.ready.set(arriving.ready);
    link.alarm('parity errors', isBad.and(arriving.fire));
    link.tap('line', { moves: arriving.fire, sop: sent.sop, adr: sent.adr });

    const to = m.in('far').domain;
    const words = dualClockFifo(m, 'buffer', arriving, { depth: 16, to }).output;
    words.ready.set(link.mayRead(0));
    link.receive(0, words.fire, words.payload);
  },
  trace: () => ({
    line: ({ moves, sop, adr }) => [moves ? `${sop ? 'start' : 'word'} of port ${adr}` : 'idle'],
  }),
});
