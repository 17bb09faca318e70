import { range } from '@ip/common';
import { elaborate } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { configOf } from '../../config.testing.js';
import { addToDip4, BusEncoder, idleWord, isControl } from '../../model/index.js';
import { rxDomains, rxPorts, rxRtl, rxSettings } from './index.js';
import { busFlags } from './ports.js';

export const randomBytes = (random, length) =>
  Uint8Array.from({ length }, () => random.int(0, 255));

/** The same words with the right parity in each control word. */
export function withParity(words) {
  let sum = 0;
  return words.map((word) => {
    const next = addToDip4(sum, isControl(word) ? word | 0xf : word);
    sum = isControl(word) ? 0 : next;
    return isControl(word) ? (word & ~0xf) | next : word;
  });
}

/** A receiver at its pins. It is sent the model's words, and idles when there are none. */
export class Receiver {
  /** `ratio` is the system clock's frequency over the line's. */
  constructor(values = {}, { ratio = 1.6, periods = {}, ...options } = {}) {
    const c = (this.c = configOf(values));
    const domains = rxDomains(c);
    const design = elaborate({
      name: 'rx',
      domains: () => domains,
      ports: () => rxPorts(c),
      rtl: (m, io) => rxRtl(m, io, c),
    });
    this.systemClock = domains.system?.clock ?? 'rdint_clk';
    this.readerClocks = range(c.buffers).map((n) => domains[`a${n}`]?.clock ?? this.systemClock);
    const usual = { [this.systemClock]: Math.ceil(800 / ratio), rdint_clk: 800 };
    const others = Object.values(domains).map(({ clock }, index) => [clock, 530 + 37 * index]);
    this.sim = new Simulator(design, {
      ...options,
      periods: { ...Object.fromEntries(others), ...usual, ...periods },
    });

    const perBuffer = range(c.buffers).flatMap((n) => [`msop${n}`, `meop${n}`, `fifo_oflw${n}`]);
    this.watched = {
      line: [...busFlags, 'stat_rd_tp_flag', 'err_rd_abuf_oflw', ...(c.dpa ? ['err_rd_dpa'] : [])],
      system: ['paddr', 'stat_fifo', ...perBuffer].map((name) => `err_ry_${name}`),
    };
    this.reset();
  }

  reset() {
    const { sim, c } = this;
    for (const [name, { isPin, value, width }] of Object.entries(rxSettings(c))) {
      if (isPin) sim.poke(name, value % 2 ** width);
    }
    sim.poke('ctl_ry_rsfrm', 0);
    if (c.dpa) sim.poke('rd_lvds_locked', 0x1ffff);
    /** Bit times by which each of the 17 lanes is late. */
    this.skew = undefined;
    this.isReading = range(c.buffers).map(() => true);
    this.wasEnabled = [];
    this.queue = [];
    this.sent = Array(32).fill(idleWord);
    this.bus = new BusEncoder((word) => this.queue.push(word));
    this.forget();
    this.offerRow();
    sim.reset();
    return this;
  }

  /** Forgets what has been seen. */
  forget() {
    /** Atlantic words, the clocks for which each flag was high, and the status words. */
    Object.assign(this, { words: [], pulses: {}, status: [], statusClock: [] });
    return this;
  }

  get flags() {
    return Object.keys(this.pulses)
      .filter((name) => name !== 'stat_rd_tp_flag')
      .sort();
  }

  is(name) {
    return this.sim.peek(name) === 1n;
  }

  /** Trains until it is in sync. */
  start() {
    for (let patterns = 0; !this.is('stat_rd_rdat_sync'); patterns += 4) {
      if (patterns > 220) throw new Error('the receiver never came into sync');
      this.train(4);
    }
    return this.settle().forget();
  }

  train(patterns) {
    this.bus.train(patterns);
    return this.run(Math.floor(this.queue.length / this.c.words));
  }

  send(words) {
    this.queue.push(...words);
    return this.settle();
  }

  sendBursts(bursts) {
    for (const burst of bursts) this.bus.burst(burst);
    return this.settle();
  }

  /** Sends all that waits, and then idles until it has come out. */
  settle(clocks = 30) {
    this.bus.idle();
    return this.run(Math.ceil(this.queue.length / this.c.words) + clocks);
  }

  /** Holds an input high for one clock of the line. */
  pulse(name) {
    this.sim.poke(name, 1);
    this.run(1).sim.poke(name, 0);
    return this;
  }

  /** Clocks of the line. `watch` is called before each instant, with the clocks that then rise. */
  run(clocks, watch = this.watch) {
    const { sim } = this;
    for (const end = sim.cycle() + clocks; sim.cycle() < end;) {
      const rising = sim.nextClocks;
      if (rising.includes('rdint_clk')) this.sampleLine();
      if (rising.includes(this.systemClock)) this.count(this.watched.system);
      this.readerClocks.forEach((clock, n) => rising.includes(clock) && this.read(n));
      watch?.(rising);
      sim.tick();
      if (rising.includes('rdint_clk')) this.offerRow();
    }
    return this;
  }

  /** Each port's packets, as hex with a mark after those that had an error. */
  get packets() {
    const packets = {};
    const open = {};
    for (const { port, sop, eop, err, hex } of this.words) {
      if (sop === (open[port] !== undefined))
        throw new Error(`port ${port} lacks a start or an end`);
      open[port] = { hex: (open[port]?.hex ?? '') + hex, err: open[port]?.err || err };
      if (!eop) continue;
      (packets[port] ??= []).push(open[port].hex + (open[port].err ? '!' : ''));
      open[port] = undefined;
    }
    return packets;
  }

  offerRow() {
    const { queue, sent, skew } = this;
    let [rctl, rdat] = [0, 0n];
    for (let lane = 0; lane < this.c.words; lane++) {
      sent.unshift(queue.shift() ?? idleWord);
      sent.pop();
      const word =
        skew?.reduce((bits, delay, bit) => bits | (sent[delay] & (1 << bit)), 0) ?? sent[0];
      rctl = 2 * rctl + (word >> 16);
      rdat = (rdat << 16n) | BigInt(word & 0xffff);
    }
    this.sim.poke({ rctl, rdat });
  }

  count(names) {
    for (const name of names) if (this.is(name)) this.pulses[name] = (this.pulses[name] ?? 0) + 1;
  }

  sampleLine() {
    const { sim, statusClock } = this;
    this.count(this.watched.line);
    // Status is taken in the middle of its word, whichever edge that is.
    const rstat = Number(sim.peek('rstat'));
    const isRising =
      this.c.statusEdge === 'programmable'
        ? this.is('ctl_rs_statedge')
        : this.c.statusEdge === 'rising';
    for (const half of [1n, 0n]) {
      const level = Number((sim.peek('rsclk') >> half) & 1n);
      if (statusClock.at(-1)?.level === Number(isRising) && level !== Number(isRising))
        this.status.push(rstat);
      statusClock.push({ level, rstat });
    }
  }

  read(n) {
    const { sim, c } = this;
    const pin = (name) => sim.peek(`a${n}_arx${name}`);
    if (this.wasEnabled[n] && pin('val') === 1n) {
      const digits = pin('dat')
        .toString(16)
        .padStart(2 * c.atlanticBytes, '0');
      const used = digits.length - 2 * Number(pin('mty'));
      if (/[^0]/.test(digits.slice(used)))
        throw new Error(`unused bytes of ${digits} are not zero`);
      const [sop, eop, err] = ['sop', 'eop', 'err'].map((name) => pin(name) === 1n);
      this.words.push({
        port: c.isShared ? Number(pin('adr')) : n,
        sop,
        eop,
        err,
        hex: digits.slice(0, used),
      });
    }
    this.wasEnabled[n] = this.isReading[n];
    sim.poke(`a${n}_arxena`, this.isReading[n]);
  }

  /** One access to the registers. Without `data` it reads. */
  access(address, data = undefined) {
    const { sim } = this;
    const command = {
      rav_chipselect: 1,
      rav_read: data === undefined,
      rav_write: data !== undefined,
    };
    sim.poke({ ...command, rav_address: address, rav_writedata: data ?? 0 });
    let [answer, isOver] = [undefined, false];
    while (!isOver) {
      this.run(1, (rising) => {
        if (answer !== undefined && !isOver) {
          sim.poke({ rav_chipselect: 0, rav_read: 0, rav_write: 0 });
          isOver = true;
        }
        if (isOver || !rising.includes('rav_clk') || this.is('rav_waitrequest')) return;
        answer = Number(sim.peek('rav_readdata'));
      });
    }
    return answer;
  }
}

/** A whole packet as one burst. */
export const whole = (port, data, more = {}) => ({
  port,
  sop: true,
  eop: true,
  err: false,
  data,
  ...more,
});

export const counting = (length, from = 1) =>
  Uint8Array.from({ length }, (_, index) => from + index);
