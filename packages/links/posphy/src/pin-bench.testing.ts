import { PacketAssembler, packetRows } from '@ip/atlantic';
import { rowCount } from '@ip/bench';
import { Random, range } from '@ip/common';
import { Simulator } from '@ip/sim';
import { Recording } from '../../../protocols/atlantic/src/replay.testing.js';
import { farEndOf, senderOf } from './bench/far-end.js';
import { idleLines, PacketCollector, pinsOf, WordQueues } from './index.js';

export const packetOf = (port, length, first = 1) => ({
  port,
  data: Uint8Array.from(range(length), (index) => first + index),
});

export function mixedPackets(channels, count, seed = 1) {
  const random = new Random(seed);
  return range(count).map((index) => ({
    ...packetOf(
      random.int(0, channels - 1),
      random.pick([1 + (index % 9), random.int(1, 150)]),
      index,
    ),
    ...(random.chance(0.1) && { error: true }),
  }));
}

export const byPort = (packets) => packets.toSorted((a, b) => a.port - b.port);

/**
 * A core's RTL, a clock at a time, with a model of the far end on A and a bus checker. Its B ports
 * are Atlantic slaves on A's clock. The members that are functions steer the traffic.
 */
export class PinBench {
  hasSpace = () => true;
  pauses = () => false;
  /** Whether B is written or read on this clock. */
  servesB = () => true;
  /** Changes the lines on their way from the far end to the core. */
  tamper = (lines) => lines;
  events = [];
  wordsAtB = [];
  pulses = {};

  constructor(configured, { records = false } = {}) {
    const { config } = configured;
    const design = configured.design();
    this.config = config;
    this.simulator = new Simulator(design);
    this.recording = records ? new Recording(design, this.simulator) : undefined;
    this.far = farEndOf(config, 'a').a;
    this.queues = new WordQueues(this.far);
    this.collector = new PacketCollector(this.far);
    this.arrived = this.collector.packets;
    this.peer = (
      config.a.direction === 'sink' ? this.far.level.sourcePeer : this.far.level.sinkPeer
    )(this.far, {
      queues: this.queues,
      pauses: () => this.pauses(),
      hasSpace: (channel) => this.hasSpace(channel),
      take: (channel, word) => this.collector.add(channel, word),
    });
    this.watcher = this.far.level.watcher(senderOf(config, 'a', config.a));
    this.pins = pinsOf(config.a);
    this.lines = idleLines(config.a);
    this.sides = config.paths.map(({ name, b }) => ({
      name,
      options: b.options,
      waiting: [],
      assembler: new PacketAssembler(b.options),
    }));
    this.faultPins = configured.ports
      .map(({ name }) => name)
      .filter((name) => /missing|overflow|_error/.test(name));
    this.pokeA(this.lines);
    this.simulator.reset();
  }

  peek = (name) => Number(this.simulator.peek(name));

  send(packets) {
    for (const packet of packets) {
      if (this.config.a.direction === 'sink') this.queues.add(packet);
      else this.write(packet.port, this.wordsOf(packet));
    }
    return this;
  }

  /** A packet as words for its B port, with junk in its unused bytes. */
  wordsOf(packet) {
    const rows = packetRows(
      this.sides[packet.port].options,
      [{ ...packet, port: 0 }],
      new Random(1),
    );
    return range(rowCount(rows)).map((row) =>
      Object.fromEntries(Object.entries(rows).map(([line, values]) => [line, values[row]])),
    );
  }

  write(channel, words) {
    this.sides[channel].waiting.push(...words);
    return this;
  }

  /** Takes clocks with the far end's model on A or, given `script`, with these lines instead. */
  run(clocks, script) {
    for (let clock = 0; clock < clocks; clock++) {
      const lines = script ? { ...this.lines, ...script(clock) } : this.lines;
      for (const { line, name, from } of this.pins) {
        if (from === this.config.a.layer) lines[line] = this.peek(`a_${name}`);
      }
      this.pokeA(this.tamper(lines));
      this.events.push({ ...this.watcher.clock(lines), lines, clock: this.events.length });
      this.sides.forEach((side, channel) => this.serveB(side, channel));
      for (const pin of this.faultPins) {
        if (this.peek(pin) > 0) (this.pulses[pin] ??= []).push(this.peek(pin));
      }
      if (!script) this.peer.clock(lines, (this.lines = { ...lines }));
      this.recording?.note();
      this.simulator.step();
    }
    return this;
  }

  runUntil(count) {
    while (this.arrived.length < count && this.events.length < 50_000) this.run(10);
    return this.run(10);
  }

  /** The lines of A on each clock so far or, from Icarus, those that the core drives. */
  linesIn(engine) {
    if (engine !== 'Icarus') return this.events.map(({ lines }) => lines);
    const linesOf = (row) => this.pins.map(({ line, name }) => [line, row[`a_${name}`]]);
    return this.recording.replay().map((row) => Object.fromEntries(linesOf(row)));
  }

  get breaches() {
    return this.events.flatMap(({ breaches, clock }) =>
      breaches.map((text) => `${clock}: ${text}`),
    );
  }

  get words() {
    return this.events.filter(({ word }) => word !== undefined);
  }

  /** Runs of words for one channel on consecutive clocks, as `channel:words`. */
  get bursts() {
    const runs = [];
    this.words.forEach(({ channel, clock }, index, words) => {
      const earlier = words[index - 1];
      if (earlier?.channel === channel && earlier.clock === clock - 1) runs.at(-1)[1]++;
      else runs.push([channel, 1]);
    });
    return runs.map((run) => run.join(':')).join(' ');
  }

  pokeA(lines) {
    for (const { line, name, from } of this.pins) {
      if (from !== this.config.a.layer) this.simulator.poke(`a_${name}`, lines[line]);
    }
  }

  serveB(side, channel) {
    const { simulator } = this;
    const { name, options, waiting } = side;
    const isServed = this.servesB(channel);
    if (this.config.a.direction === 'source') {
      const word =
        isServed && (this.ignoresDav || this.peek(`${name}_dav`) === 1)
          ? waiting.shift()
          : undefined;
      simulator.poke(`${name}_ena`, word !== undefined);
      for (const [line, value] of Object.entries(word ?? {}))
        simulator.poke(`${name}_${line}`, value);
      return;
    }
    if (side.wasRead && this.peek(`${name}_val`) === 1) {
      const lines = [
        'dat',
        'sop',
        'eop',
        'err',
        ...(options.width > 8 ? ['mty'] : []),
        ...(options.parity === 'none' ? [] : ['par']),
      ];
      const row = lines.map((line) => [line, simulator.peek(`${name}_${line}`)]);
      this.wordsAtB.push(Object.fromEntries(row.map(([line, value]) => [line, Number(value)])));
      const [packet] = side.assembler.push(
        Object.fromEntries(row.map(([line, value]) => [line, [value]])),
      );
      if (packet)
        this.arrived.push({
          port: channel,
          data: packet.data,
          ...(packet.error && { error: true }),
        });
    }
    side.wasRead = isServed && this.peek(`${name}_dav`) === 1;
    simulator.poke(`${name}_ena`, side.wasRead);
  }
}

/** A table's rows, from lines of a name and a value a clock, as in `tenb 1 1 0`. */
export function tableOf(text) {
  const lines = text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/ +/));
  return Object.fromEntries(lines.map(([name, ...cells]) => [name, cells]));
}

/** A cell as a number: `A2` is 0xa2, `@3` is 3, and what is of no account is junk. */
export const valueOf = (cell) =>
  cell === '.'
    ? 0x5a
    : cell === 'z'
      ? 0
      : /^[AB]/.test(cell)
        ? parseInt(cell, 16)
        : Number(cell.replace('@', ''));

/** Whether the values of a line are those of a row, wherever the row says. */
export const fitted = (row, values) =>
  values.map((value, clock) =>
    row[clock] === '.' || valueOf(row[clock]) === value ? row[clock] : value,
  );
