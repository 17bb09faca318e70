import { range } from '@ip/common';
import { bool, concat, inDomain, input, output, uint, type Design, type Signal } from '@ip/hdl';
import { twoClocks, type Flavour } from './harness.testing.js';
import * as blocks from './index.js';

const ports = {
  a_in: input(uint(48)),
  b_in: inDomain('b', input(uint(48))),
  a_ce: input(bool),
  b_ce: inDomain('b', input(bool)),
  a_out: output(uint(640)),
  b_out: inDomain('b', output(uint(320))),
};

/** A block on the sides `a` and `b`, which it makes its results visible on with `show`. */
type Sample = (a: Side, b: Side, style?: blocks.RamStyle) => void;
type Side = ReturnType<typeof sideOf>;

function sideOf(m, bits, shown: Signal[]) {
  const port = { address: bits.slice(23, 16), data: bits.slice(15, 0), domain: m.domain };
  return {
    m,
    bits,
    flag: bits.bit(40),
    write: { ...port, enable: bits.bit(41), write: bits.bit(42), lanes: bits.slice(44, 43) },
    read: { address: bits.slice(31, 24), enable: bits.bit(45), domain: m.domain },
    show: (...signals: Signal[]) => shown.push(...signals),
    send() {
      const stream = blocks.streamOf(m, 'sent', { valid: bits.bit(46), payload: port.data });
      shown.push(stream.ready);
      return stream;
    },
    take(stream: blocks.Stream<Signal>) {
      stream.ready.set(bits.bit(47));
      shown.push(stream.valid, stream.payload);
    },
  };
}

const depth = 256;
const words = range(depth).map((index) => (index * index * 40503 + (index >> 3)) % 65521);

function ram(duringWrite): Sample {
  return ({ m, write, read, show }, _, style) =>
    show(blocks.simpleRam(m, 'ram', { depth, write, read, duringWrite, style }));
}

function delay(start): Sample {
  return ({ m, write, flag: enable, show }, _, style) =>
    show(blocks.delayLine(m, 'line', write.data, { depth: 200, enable, ram: true, start, style }));
}

/** Each block that holds a memory, at 256 words of 16 bits or a little less. */
export const memorySamples: Record<string, Sample> = {
  ram: ram('unspecified'),
  oldRam: ram('old'),
  newRam: ram('new'),
  dualClockRam: ({ m, write }, { read, show }, style) =>
    show(blocks.simpleRam(m, 'ram', { depth, write, read, style })),
  byteEnableRam: ({ m, write, read, show }, _, style) =>
    show(blocks.byteEnableRam(m, 'ram', { depth, write, read, style })),
  rom: ({ m, read, show }, _, style) =>
    show(blocks.rom(m, 'table', { type: uint(16), words, ...read, style })),
  delayFromZero: delay('zero'),
  delayFromReset: delay('reset'),
  fifo: ({ m, send, take }, _, style) =>
    take(blocks.fifo(m, 'queue', send(), { depth, style }).output),
  dualClockFifo({ m, send, show }, b, style) {
    const queue = blocks.dualClockFifo(m, 'queue', send(), { depth, to: b.m.domain, style });
    show(queue.inputLevel);
    b.show(queue.outputLevel);
    b.take(queue.output);
  },
  trueDualPortRam({ m, write, show }, b, style) {
    const ram = blocks.trueDualPortRam(m, 'ram', { depth, a: write, b: b.write, style });
    show(ram.a);
    b.show(ram.b);
  },
  oneClockTrueDualPortRam({ m, write, read, flag, show }, _, style) {
    const b = { ...read, data: write.data.not(), write: flag };
    show(...Object.values(blocks.trueDualPortRam(m, 'ram', { depth, a: write, b, style })));
  },
  lutRam({ m, write, read, show }, _, style) {
    const short = (port) => ({ ...port, address: port.address.truncate(4) });
    show(blocks.lutRam(m, 'ram', { depth: 16, write: short(write), read: short(read), style }));
  },
};

export const logicSamples: Record<string, Sample> = {
  adderTree({ m, bits, show }) {
    const terms = range(5).map((index) => bits.slice(index * 8, index * 7).asSigned());
    show(blocks.adderTree(m, 'tree', terms, { levelsPerStage: 2 }));
  },
  counter: ({ m, flag, show }) =>
    show(...Object.values(blocks.counter(m, 'turn', { modulus: 5, enable: flag }))),
  smallFifo: ({ m, send, take }) => take(blocks.fifo(m, 'queue', send(), { depth: 3 }).output),
  registerStage: ({ m, send, take }) => take(blocks.registerStage(m, 'stage', send())),
  skidBuffer: ({ m, send, take }) => take(blocks.skidBuffer(m, 'stage', send())),
  level: ({ flag }, { m, show }) => show(blocks.synchronize(m, 'flag', flag, { reset: false })),
  reset(a, { m, show, flag }) {
    const reset = blocks.synchronizeReset(m, 'reset', a.m.delay('request', a.flag));
    show(m.in(m.domain.withReset(reset, { async: true })).delay('held', flag, { reset: false }));
  },
  pulse({ m, write, show }, b) {
    const { pulse, ready } = blocks.synchronizePulse(m, 'event', write.enable, { to: b.m.domain });
    show(ready);
    b.show(pulse);
  },
  word: ({ m, send }, b) =>
    b.take(blocks.synchronizeWord(m, 'word', send(), { to: b.m.domain }).output),
  grayCounter: ({ m }, b) =>
    b.show(blocks.grayCounter(m, 'count', { width: 5, to: b.m.domain }).crossed),
};

/** The samples side by side in one design, each under its name. */
export function designOf(
  flavour: Flavour,
  samples: Record<string, Sample>,
  style?: blocks.RamStyle,
): Design {
  return twoClocks(flavour, ports, (a, b, io) => {
    const shown = { a: [], b: [] };
    for (const [name, sample] of Object.entries(samples)) {
      const [sideA, sideB] = Object.entries({ a, b }).map(([side, m]) => {
        const domain = flavour === 'enabled' ? m.domain.withEnable(io[`${side}_ce`]) : m.domain;
        return sideOf(m.in(domain).scope(name), io[`${side}_in`], shown[side]);
      });
      sample(sideA, sideB, style);
    }
    io.a_out.set(concat(...shown.a).extend(io.a_out));
    io.b_out.set(concat(...shown.b).extend(io.b_out));
  });
}
