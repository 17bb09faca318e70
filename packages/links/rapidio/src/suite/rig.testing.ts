// A core in the simulator, with the model as its partner and software at its other ports.
import { Simulator } from '@ip/sim';
import { addresses } from '../rtl/registers.js';
import { receivingMonitors, sendingMonitors } from '../rtl/ports.js';
import { packetUnits, symbolOf, wirePacket } from '../model/index.js';

/** The bits of ERRSTAT. */
export const status = {
  outRetryMet: 1 << 20,
  outRetried: 1 << 19,
  outRetryStopped: 1 << 18,
  outErrorMet: 1 << 17,
  outErrorStopped: 1 << 16,
  inRetryStopped: 1 << 10,
  inErrorMet: 1 << 9,
  inErrorStopped: 1 << 8,
  portError: 1 << 2,
  portOk: 1 << 1,
  uninitialized: 1,
};

export const hex = (bytes) => Buffer.from(bytes).toString('hex');

/** A user's packet, which `tag`, its third byte, tells from others. */
export const packet = (tag, { length = 10, priority = 0, ftype = 5 } = {}) =>
  Uint8Array.from({ length }, (_, n) => [0, (priority << 6) | ftype, tag][n] ?? 7 * n + tag);

export const tagsOf = (packets) => packets.map((each) => (each.data ?? each)[2]);

/**
 * An adapter is `{ format, clocks: { tx, rx }, controls, line(rig, options) }`. `controls` holds the
 * masks in PCTRL0 of `output`, `input`, `skipChecks` and `disable`. `line` is called after reset, and
 * gives `{ port, afterTx(), afterRx() }`: the model's port, and what moves the bits after an edge.
 */
export class Rig {
  constructor(adapter, core, options = {}) {
    this.adapter = adapter;
    this.format = adapter.format;
    this.c = core.config;
    this.sim = new Simulator(core.design(), options);
    this.wordBytes = this.c.dataWidth / 8;
  }

  /** Starts afresh, and unless told not to, waits for the link. */
  start({ waits = true, ...options } = {}) {
    const { sim } = this;
    for (const { name } of sim.netlist.inputs) sim.poke(name, 0);
    sim.reset();
    this.inputs = new Map();
    this.writes = [];
    this.received = [];
    this.bytes = [];
    this.isBad = false;
    this.isReading = true;
    this.wasReading = false;
    this.watch = undefined;
    this.monitors = { tx: [...sendingMonitors], rx: [...receivingMonitors], atx: ['atxovf'] };
    this.pulses = new Proxy({}, { get: (counts, name) => counts[name] ?? 0 });
    this.line = this.adapter.line(this, options);
    this.partner = this.line.port.link;
    if (waits) this.awaitLink();
    return this;
  }

  awaitLink() {
    this.until(() => this.partner.isUp && this.read(addresses.ERRSTAT) & status.portOk);
  }

  get(name) {
    return Number(this.sim.peek(name));
  }

  /** Drives an input from now on. */
  set(values) {
    const changes = Object.entries(values).filter(([name, to]) => this.inputs.get(name) !== to);
    for (const [name, to] of changes) this.inputs.set(name, to);
    if (changes.length > 0) this.sim.poke(Object.fromEntries(changes));
  }

  /** Takes this many edges of the transmit clock. */
  run(clocks) {
    const { tx, rx } = this.adapter.clocks;
    for (let left = clocks; left > 0;) {
      const risen = this.sim.tick();
      for (const [domain, clock] of [
        ['tx', tx],
        ['rx', rx],
        ['atx', 'atxclk'],
      ]) {
        if (!risen.includes(clock)) continue;
        for (const name of this.monitors[domain]) this.pulses[name] += this.get(name);
      }
      if (risen.includes(tx)) {
        left--;
        this.line.afterTx();
        this.watch?.();
      }
      if (risen.includes('arxclk')) this.takeWord();
      if (risen.includes('atxclk')) this.giveWord();
      if (risen.includes(rx)) this.line.afterRx();
    }
  }

  until(isDone, clocks = 20_000) {
    const limit = this.sim.cycle(this.adapter.clocks.tx) + clocks;
    while (!isDone()) {
      if (this.sim.cycle(this.adapter.clocks.tx) > limit) throw new Error(`never: ${isDone}`);
      this.run(1);
    }
  }

  /** Runs until nothing has been written, heard or received for a while. */
  settle(quiet = 90) {
    const { partner } = this;
    const progress = () =>
      [this.writes, this.bytes, this.received, partner.heard, partner.arrivals]
        .map(({ length }) => length)
        .join();
    let before;
    this.until(() => {
      before = progress();
      this.run(quiet);
      return progress() === before;
    });
  }

  /** Queues a packet for the transmit port. `change` edits its words; undefined is a gap. */
  write(data, change = (words) => words) {
    const size = this.wordBytes;
    const count = Math.ceil(data.length / size);
    const words = Array.from({ length: count }, (_, n) => ({
      atxdat: BigInt(`0x${hex(data.subarray(n * size, (n + 1) * size)).padEnd(2 * size, 'a')}`),
      atxsop: n === 0,
      atxeop: n === count - 1,
      atxmty: n === count - 1 ? count * size - data.length : 0,
      atxerr: false,
    }));
    this.writes.push(...change(words));
  }

  /** The same, but the writer waits `clocks` after each `bytes` of it. */
  writeSlowly(data, bytes, clocks, last = {}) {
    this.write(data, (words) =>
      words.flatMap((word, n) => {
        if (word.atxeop) return [{ ...word, ...last }];
        return ((n + 1) * this.wordBytes) % bytes === 0 ? [word, ...Array(clocks).fill()] : [word];
      }),
    );
  }

  giveWord() {
    const { isRash, ...word } = this.writes[0] ?? {};
    const waits = word.atxsop && !isRash && !this.get('atxdav');
    if (!waits) this.writes.shift();
    this.set({ ...word, atxena: 'atxdat' in word && !waits });
  }

  takeWord() {
    if (this.wasReading && this.get('arxval')) {
      const word = this.sim.peek('arxdat').toString(16);
      const bytes = Buffer.from(word.padStart(2 * this.wordBytes, '0'), 'hex');
      if (Boolean(this.get('arxsop')) !== (this.bytes.length === 0)) throw new Error('wrong sop');
      if (this.isBad && !this.get('arxerr')) throw new Error('arxerr fell before arxeop');
      this.isBad = Boolean(this.get('arxerr'));
      this.bytes.push(...bytes.subarray(0, this.wordBytes - this.get('arxmty')));
      if (this.get('arxeop')) {
        this.received.push({ data: Uint8Array.from(this.bytes), isBad: this.isBad });
        [this.bytes, this.isBad] = [[], false];
      }
    }
    this.wasReading = this.isReading;
    this.set({ arxena: this.isReading });
  }

  get good() {
    return this.received.filter(({ isBad }) => !isBad);
  }

  access(address, data) {
    this.set({ addr: address / 4, read: data === undefined, wdata: (data ?? 0) >>> 0, sel: true });
    this.until(() => this.get('dtack'));
    const value = this.get('rdata');
    this.set({ sel: false });
    this.until(() => !this.get('dtack'));
    return value;
  }

  read(address) {
    return this.access(address);
  }

  /** The names of ERRSTAT's bits that are set, but for PORT_OK. */
  flags() {
    const value = this.read(addresses.ERRSTAT);
    return Object.keys(status).filter((name) => name !== 'portOk' && value & status[name]);
  }

  /** Sets or clears one of the adapter's `controls`. */
  control(name, isSet) {
    const [value, mask] = [this.read(addresses.PCTRL0), this.adapter.controls[name]];
    this.access(addresses.PCTRL0, isSet ? value | mask : value & ~mask);
    this.run(8);
  }

  setTimeout(clocks) {
    this.access(addresses.PLTCTRL, 256 * Math.ceil(clocks / this.c.timeoutPrescale));
  }

  wire(data, ackId = 0) {
    return wirePacket(this.format, data, ackId);
  }

  symbol(kind, fields = {}) {
    return symbolOf(this.format, { kind, ...fields });
  }

  units(data, ackId = 0, options = {}) {
    return packetUnits(this.format, this.wire(data, ackId), options);
  }

  /** Sends units by hand, and gives what the core says to them, as in `accepted 3`. */
  answerTo(...units) {
    this.partner.isMute = true;
    this.partner.heard.length = 0;
    this.partner.inject(...units);
    this.until(() => this.partner.isBetweenPackets);
    this.settle(50);
    return this.said();
  }

  /** The symbols heard, other than those that delimit packets. */
  said() {
    return this.partner.heard
      .filter(({ control }) => !['start', 'end'].includes(control.kind))
      .map(({ control: { kind, ackId, cause, status } }) =>
        [kind, cause ?? ackId, status].filter((part) => part !== undefined).join(' '),
      );
  }
}
