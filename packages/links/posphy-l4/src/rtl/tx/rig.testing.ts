// The RTL transmitter, driven a clock at a time, with the model as its receiver.
import { Random, range } from '@ip/common';
import { defineModule, elaborate } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { configOf } from '../../config.testing.js';
import { BurstJoiner, BusDecoder, controlLine, statusFrame } from '../../model/index.js';
import { txDomains, txPorts, txRtl, txSettings } from './index.js';

export const [starving, hungry, satisfied] = [0, 1, 2];

export const transmitter = defineModule({
  name: 'transmitter',
  domains: txDomains,
  ports: txPorts,
  rtl: txRtl,
});

const userClocksOf = (c) =>
  range(c.buffers).map((n) => (c.atlanticClock === 'multiple' ? `a${n}_atxclk` : 'tdint_clk'));

function simulatorOf(c) {
  const periods = {
    ...Object.fromEntries(userClocksOf(c).map((clock, n) => [clock, 3 * c.words + 2 * n + 1])),
    tdint_clk: 5 * c.words,
    tsclk: 40,
    txsys_clk: 39,
    ...(c.asymmetricPorts && { tav_clk: 17 }),
  };
  return new Simulator(elaborate(transmitter, c), { periods, lateSynchronizers: true });
}

/** A configuration, compiled when it is first needed. Each call of the result resets it for a new run. */
export function rigsOf(params) {
  const c = configOf({ direction: 'tx', ...params });
  let sim;
  return (options = {}) => new Rig(c, (sim ??= simulatorOf(c)), options);
}

export const packetOf = (port, size, first = 1) => ({
  port,
  data: Uint8Array.from(range(size), (at) => first + at),
});

export const byPort = (packets) => packets.toSorted((a, b) => a.port - b.port);

class Rig {
  /** Every bus word since reset, and what the model makes of them. */
  words = [];
  bursts = [];
  packets = [];
  faults = [];
  /** Every status word. */
  status = [];
  /** What the status channel says: each port's status, or undefined for continuous framing. */
  statusOf = () => starving;
  /** Status words to send before the next frame. */
  statusQueue = [];
  /** The number of the calendar in use, if frames have a select word. */
  selected = undefined;
  obeysDav = true;
  /** The chance that a writer idles. */
  idleChance = 0;
  watchers = [];
  random = new Random(1);

  constructor(c, sim, { pins = {}, isSilent = false }) {
    this.c = c;
    this.sim = sim;
    this.calendars = [{ ports: range(c.numPorts), multiplier: c.calendarMultiplier }];
    this.queues = range(c.buffers).map(() => []);
    this.userClocks = userClocksOf(c);
    for (const [name, { isPin, width, value }] of Object.entries(txSettings(c))) {
      if (isPin) this.sim.poke(name, value % 2 ** width);
    }
    this.sim.poke({ tstat: 3, ctl_ts_rsfrm: 0, ...pins });
    if (isSilent) this.statusOf = undefined;
    this.reset();
  }

  reset() {
    this.sim.reset();
    const joiner = new BurstJoiner();
    this.decoder = new BusDecoder({
      fault: (fault) => fault !== 'err_rd_eop_abort' && this.faults.push(fault),
      burst: (burst) => {
        this.bursts.push(burst);
        const packet = joiner.push(burst);
        if (packet) this.packets.push(packet);
      },
    });
    this.queues.forEach((queue) => queue.splice(0));
  }

  peek = (name) => Number(this.sim.peek(name));

  /** Calls `look` before each edge of a clock, and gives the list of what it returns. */
  watch(clock, look) {
    const seen = [];
    this.watchers.push({ clock, look, seen });
    return seen;
  }

  /** The Atlantic words of a packet, with junk in the unused bytes. */
  wordsOf({ port, data, error = false }) {
    const size = this.c.atlanticBytes;
    return range(Math.ceil(data.length / size)).map((index, _, all) => {
      const bytes = Buffer.alloc(size, 0xa5);
      const piece = data.subarray(index * size, (index + 1) * size);
      bytes.set(piece);
      const eop = index === all.length - 1;
      const dat = BigInt(`0x${bytes.toString('hex')}`);
      return { dat, sop: index === 0, eop, mty: size - piece.length, err: error && eop, adr: port };
    });
  }

  write(words) {
    for (const word of words) this.queues[this.c.isShared ? 0 : word.adr].push(word);
  }

  send(...packets) {
    this.write(packets.flatMap((packet) => this.wordsOf(packet)));
  }

  tick() {
    const clocks = this.sim.nextClocks;
    if (clocks.includes('tsclk')) this.sim.poke('tstat', this.nextStatus());
    this.userClocks.forEach((clock, n) => clocks.includes(clock) && this.offer(n));
    for (const { clock, look, seen } of this.watchers) {
      const value = clocks.includes(clock) ? look(this.peek) : undefined;
      if (value !== undefined && value !== false) seen.push(value);
    }
    if (clocks.includes('tdint_clk')) this.takeRow();
    this.sim.tick();
  }

  /** Clocks of the data path, by default. */
  run(clocks, clock = 'tdint_clk') {
    const end = this.sim.cycle(clock) + clocks;
    while (this.sim.cycle(clock) < end) this.tick();
  }

  until(holds) {
    for (let ticks = 0; !holds(); ticks++) {
      if (ticks > 100_000) throw new Error(`never came true: ${holds}; faults: ${this.faults}`);
      this.tick();
    }
  }

  /** Until it is in sync and its first training is over. */
  start() {
    this.until(() => this.peek('stat_ts_sync') === 1);
    this.run(12 + 40 / this.c.words);
    return this;
  }

  untilWritten() {
    this.until(() => this.queues.every((queue) => queue.length === 0));
    this.run(20);
  }

  untilPackets(count) {
    this.until(() => this.packets.length >= count);
  }

  /** One Avalon-MM transfer: a write if there is data, and else a read. */
  access(address, data?, chipselect = true) {
    const isRead = data === undefined;
    const command = { tav_address: address, tav_writedata: data ?? 0, tav_chipselect: chipselect };
    this.sim.poke({ ...command, tav_read: isRead, tav_write: !isRead });
    this.until(() => this.sim.nextClocks.includes('tav_clk') && !this.peek('tav_waitrequest'));
    const reply = this.peek('tav_readdata');
    this.tick();
    this.sim.poke({ tav_chipselect: 0, tav_read: 0, tav_write: 0 });
    return reply;
  }

  nextStatus() {
    if (this.statusQueue.length === 0 && this.statusOf !== undefined) {
      const calendar = this.calendars[this.selected ?? 0];
      this.statusQueue = statusFrame(calendar, this.statusOf, this.selected);
    }
    this.status.push(this.statusQueue.shift() ?? 3);
    return this.status.at(-1);
  }

  offer(n) {
    const queue = this.queues[n];
    const mayWrite = queue.length > 0 && (!this.obeysDav || this.peek(`a${n}_atxdav`) === 1);
    const writes = mayWrite && !this.random.chance(this.idleChance);
    this.sim.poke(`a${n}_atxena`, writes);
    if (!writes) return;
    for (const [line, value] of Object.entries(queue.shift())) {
      if (line !== 'adr' || this.c.isShared) this.sim.poke(`a${n}_atx${line}`, value);
    }
  }

  takeRow() {
    const [dat, ctl] = [this.sim.peek('tdat'), this.peek('tctl')];
    for (let lane = this.c.words - 1; lane >= 0; lane--) {
      const word =
        Number((dat >> BigInt(16 * lane)) & 0xffffn) | ((ctl >> lane) & 1 ? controlLine : 0);
      this.words.push(word);
      this.decoder.push(word);
    }
  }
}
