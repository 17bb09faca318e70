// One end, driven a clock at a time, against itself, another end or the model.
import { range } from '@ip/common';
import { Simulator } from '@ip/sim';
import { laneEncoder, LineDecoder, RowEncoder, seriallite } from './index.js';
import { formatOf } from './model/link.js';

export const configured = (values = {}) =>
  seriallite.configure({ simulationSpeedup: true, ...values });
export const counting = (length, from = 0) => Uint8Array.from(range(length), (n) => from + n);
export const hex = (bytes) => Buffer.from(bytes).toString('hex');
export const joined = (lanes) => lanes.reduceRight((all, bits) => (all << 20n) | BigInt(bits), 0n);

export class End {
  clock = 0;
  /** Each clock's bits, and what the model makes of them. */
  line = [];
  events = [];
  /** Pulses of the status bits 2 to 4. */
  linkErrors = 0;
  dataErrors = 0;
  oversize = 0;
  toWrite = { t: [], th: [] };
  words = { r: [], rh: [] };
  reads = { r: true, rh: true };

  constructor(values) {
    const core = configured(values);
    this.c = core.config;
    this.pins = new Set(core.ports.map(({ name }) => name));
    this.sim = new Simulator(core.design(), { lateSynchronizers: true });
    this.sim.poke({ transceiver_locked: true, signal_detect: 2 ** this.c.lanes - 1 });
    this.sim.reset();
  }

  peek = (name) => (this.pins.has(name) ? Number(this.sim.peek(name)) : 0);
  get bits() {
    return this.sim.peek('tx_bits');
  }
  get isUp() {
    return (this.peek('status_port') & 1) === 1;
  }

  /** Queues a packet. `edit` may change its words. */
  write(port, data, { adr = 0, err = false, edit = (words) => words } = {}) {
    const { bytes } = this.c;
    const words = range(Math.ceil(data.length / bytes)).map((n) => {
      const part = data.subarray(n * bytes, (n + 1) * bytes);
      const [sop, eop] = [n === 0, (n + 1) * bytes >= data.length];
      const dat = BigInt(`0x${hex(part).padEnd(2 * bytes, 'e')}`);
      return { dat, sop, eop, mty: bytes - part.length, adr, err: err && sop };
    });
    this.toWrite[port].push(...edit(words));
  }

  /** What a reader has had, as `channel:hex`, with `!` after a flagged packet. */
  packets(port) {
    const text = this.words[port].map(({ dat, sop, eop, mty, err, adr }) => {
      const digits = dat
        .toString(16)
        .padStart(2 * this.c.bytes, '0')
        .slice(0, 2 * (this.c.bytes - mty));
      return `${sop ? `${adr}:` : ''}${digits}${err ? '!' : ''}${eop ? ' ' : ''}`;
    });
    return text.join('').trim();
  }

  sent = (...kinds) => this.events.filter(({ kind }) => kinds.includes(kind));

  tick(received) {
    const { sim, pins, peek } = this;
    for (const port of ['t', 'th'].filter((each) => pins.has(`${each}ena`))) {
      const [word] = this.toWrite[port];
      const mayGo = word?.isForced || peek(`${port}dav`) === 1 || (port === 'th' && !word?.sop);
      const writes = word !== undefined && mayGo;
      sim.poke(`${port}ena`, writes && !word.isGap);
      if (!writes) continue;
      for (const [line, value] of Object.entries(this.toWrite[port].shift())) {
        if (pins.has(port + line)) sim.poke(port + line, value);
      }
    }
    const readers = ['r', 'rh'].filter((each) => pins.has(`${each}ena`));
    for (const port of readers) sim.poke(`${port}ena`, this.reads[port]);
    sim.poke('rx_bits', received);
    sim.step();
    this.clock++;

    for (const port of readers.filter((each) => this.reads[each] && peek(`${each}val`) === 1)) {
      const lines = ['sop', 'eop', 'mty', 'err', 'adr'].map((line) => [line, peek(port + line)]);
      this.words[port].push({
        ...Object.fromEntries(lines),
        dat: sim.peek(`${port}dat`),
        clock: this.clock,
      });
    }
    const status = peek('status_port');
    ['linkErrors', 'dataErrors', 'oversize'].forEach(
      (name, n) => (this[name] += (status >> (n + 2)) & 1),
    );
    this.#listen();
  }

  #listen() {
    const { bits, clock } = this;
    const lanes = range(this.c.lanes).map((n) => Number((bits >> BigInt(20 * n)) & 0xfffffn));
    this.line.push(lanes);
    if (bits === 0n) this.decoder = new LineDecoder(formatOf(this.c));
    else this.events.push(...this.decoder.push(lanes).map((event) => ({ ...event, clock })));
  }

  loop(clocks) {
    for (let n = 0; n < clocks; n++) this.tick(this.bits);
  }
}

export function inLoopback(values) {
  const end = new End(values);
  end.loop(200);
  end.events.length = 0;
  return end;
}

export function exchange(a, b, clocks, { isCut = false } = {}) {
  for (let n = 0; n < clocks; n++) {
    const [fromA, fromB] = [a.bits, b.bits];
    a.tick(isCut ? 0n : fromB);
    b.tick(fromA);
  }
}

/** An end whose partner is the model, and is scripted row by row. */
export class Scripted extends End {
  count = 0;

  constructor(values) {
    super(values);
    this.rows = new RowEncoder(this.c.lanes, formatOf(this.c, true).crcs);
    this.encode = laneEncoder(this.c.lanes);
    this.train(36, 0b111);
    this.idle(30);
    this.events.length = 0;
  }

  /** `flips` are bits to spoil in the row of that index. */
  feed(rows, flips = {}) {
    rows.forEach((row, index) => this.tick(joined(this.encode(row)) ^ BigInt(flips[index] ?? 0)));
  }

  idle(clocks) {
    this.feed(range(clocks).flatMap(() => this.rows.idle()));
  }

  train(sequences, status) {
    this.feed(range(sequences).flatMap(() => this.rows.training(this.count++, status)));
  }

  say(type, value) {
    this.feed(this.rows.message(type, value));
  }

  send(port, data, options = {}, flips = {}) {
    this.feed(this.rows.packet({ port, data, ...options }), flips);
  }
}
