import { range, type Random } from '@ip/common';
import { defineModule, select, uint, type Builder, type Signal } from '@ip/hdl';
import { avalonMaster, avalonSink, avalonSlave, avalonSource, receive, send } from './index.js';
import type { AvalonMmOptions, AvalonStOptions, BusOperation } from './index.js';

/** A waveform for each line, with a hexadecimal digit a clock. A line ends in zeros. */
export type Script = Readonly<Record<string, string>>;

export const scriptClocks = 12;

/** Signals like `lines` that follow a script, however wrong it is. */
export function scripted<Lines extends object>(m: Builder, lines: Lines, script: Script): Lines {
  const clock = m.reg('clock', uint(4), { reset: 0 });
  m.when(clock.lt(scriptClocks), () => clock.next(clock.addWrap(1)));
  const played = Object.entries(lines as Record<string, Signal>).map(([name, line]) => {
    const digits = [...(script[name] ?? '').padEnd(scriptClocks + 1, '0')];
    const values = digits.map((digit) => uint(line.type.width).of(parseInt(digit, 16)));
    return [name, select(clock, values).as(line.type)];
  });
  return Object.fromEntries(played) as Lines;
}

/** Passes beats from one link to another. */
export const relay = defineModule({
  name: 'relay',
  ports: (p: Record<'din' | 'dout', AvalonStOptions<Signal>>) => ({
    din: avalonSink(p.din),
    dout: avalonSource(p.dout),
  }),
  rtl: (m, io) => send(m, 'dout', io.dout, receive(m, 'din', io.din)),
});

/** Wires from a slave port to a master port. */
export const passage = defineModule({
  name: 'passage',
  ports: (p: AvalonMmOptions) => ({ near: avalonSlave(p), far: avalonMaster(p) }),
  rtl(_, { near, far }) {
    far.drive(near.command);
    near.drive(far.reply);
  },
});

/** Every way in which a port without bursts can be timed. */
export const timings = {
  immediate: {},
  'fixed wait states': { readWait: 2, writeWait: 1 },
  'fixed latency': { readLatency: 3 },
  'wait states and latency': { readWait: 1, readLatency: 1, response: true },
  waitrequest: { waitRequest: true },
  'waitrequest and latency': { waitRequest: true, readLatency: 2 },
  readdatavalid: { readDataValid: true, maxPendingReads: 1 },
  pipelined: { waitRequest: true, readDataValid: true, maxPendingReads: 3 },
  'write responses': {
    waitRequest: true,
    readDataValid: true,
    response: true,
    writeResponseValid: true,
    maxPendingWrites: 2,
  },
};

/** Random reads and writes of 32-bit words from address 0, and the words that the reads must give. */
export function memoryTraffic(
  random: Random,
  initial: readonly bigint[],
  { maxBurst = 1, step = 1, count = 120 } = {},
): { operations: BusOperation[]; words: bigint[] } {
  const model = new DataView(new ArrayBuffer(4 * initial.length));
  initial.forEach((word, index) => model.setUint32(4 * index, Number(word), true));
  const words: bigint[] = [];
  const operations = range(count).map((): BusOperation => {
    const length = random.int(1, maxBurst);
    const first = random.int(0, initial.length - length);
    const offsets = range(length).map((index) => 4 * (first + index));
    if (random.chance(0.5)) {
      words.push(...offsets.map((offset) => BigInt(model.getUint32(offset, true))));
      return { op: 'read', address: first * step, count: length };
    }
    const data = offsets.map(() => random.uint32());
    const byteEnable = offsets.map(() => random.int(0, 15));
    offsets.forEach((offset, index) => {
      for (const lane of range(4).filter((bit) => (byteEnable[index]! >> bit) & 1)) {
        model.setUint8(offset + lane, data[index]! >>> (8 * lane));
      }
    });
    return { op: 'write', address: first * step, data, byteEnable };
  });
  return { operations, words };
}
