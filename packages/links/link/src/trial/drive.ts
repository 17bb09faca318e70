import { buildHarness, HarnessRun, Mismatch, type Tables } from '@ip/bench';
import { Random, Refusal } from '@ip/common';
import type { LinkReport, LinkTrial } from '@ip/core';
import { domainSpecsOf, type ModuleDefinition, type Outside, type PortSpecs } from '@ip/hdl';
import { entryName, tapName } from '../harness/columns.js';
import { PacketDecoder } from '../harness/decoder.js';
import { PacketEncoder } from '../harness/encoder.js';
import { buildLink, type LinkHarness } from '../harness/link-harness.js';
import { Rig } from '../harness/rig.js';
import type { Packet } from '../packet.js';
import { laneOf, type LinkShape } from '../shape.js';
import { defaultPackets, randomPackets } from '../traffic.js';
import { checkFaults, faultLimits, periodsUnder } from './faults.js';
import { Scoreboard } from './scoreboard.js';
import { maxTraceClocks, WireTrace, type WireDecoder } from './trace.js';

/** A configured link core, with what its bench adds to make a whole link. */
export interface WholeLink<Ports extends PortSpecs = PortSpecs> {
  readonly shape: LinkShape;
  readonly dut: ModuleDefinition<void, Ports>;
  connect(link: LinkHarness, dut: Outside<Ports>): void;
  decoders(): Readonly<Record<string, WireDecoder>>;
}

const batchBytes = 1 << 16;
const leastLoad = 0.001;
/** Edges of the slowest clock for which a run is in reset. */
const resetClocks = 4;

export const firstDomainOf = (dut: Pick<ModuleDefinition, 'domains'>): string =>
  Object.keys(domainSpecsOf(dut, undefined))[0]!;

function checkTrial(shape: LinkShape, { traffic = {}, faults = {}, trace }: LinkTrial): void {
  checkFaults(shape, faults);
  const { load = 1 } = traffic;
  if (!(load >= leastLoad && load <= 1)) {
    throw new Refusal(`the load is ${load}; it must be from ${leastLoad} to 1`);
  }
  const { clocks = 1, from = 0 } = trace ?? {};
  if (!(clocks >= 1 && clocks <= maxTraceClocks && from >= 0 && from <= faultLimits.clocks)) {
    throw new Refusal(
      `a trace is of 1 to ${maxTraceClocks} clocks, from 0 to ${faultLimits.clocks}; ` +
        `${clocks} from ${from} were asked for`,
    );
  }
}

/** One trial of a link on the built-in simulator. Times are in clocks of the first domain. */
class Drive<Ports extends PortSpecs> {
  private readonly shape: LinkShape;
  private readonly periods: Readonly<Record<string, number>>;
  private readonly load: number;
  private readonly rig: Rig;
  private readonly run: HarnessRun;
  private readonly encoder: PacketEncoder;
  private readonly decoder: PacketDecoder;
  private readonly scoreboard: Scoreboard;
  private readonly traces: readonly WireTrace[];
  /** When the next packet is due, forward and reverse. */
  private readonly due = [0, 0];
  private longest = 0;
  private breaches = 0;
  /** Arrivals that may still count as progress, so that endless copies do not. */
  private credit = 0;
  private lastProgress = 0;

  constructor(
    link: WholeLink<Ports>,
    private readonly trial: LinkTrial,
  ) {
    const { shape, dut } = link;
    const { faults = {}, stall, seed = 1, trace } = trial;
    this.shape = shape;
    this.periods = periodsUnder(shape, faults);
    this.load = trial.traffic?.load ?? 1;

    const isPaced = this.load < 1;
    let rig: Rig | undefined;
    const harness = buildHarness({
      ...{ dut, params: undefined, stall, seed },
      domains: shape.benchDomains,
      periods: this.periods,
      // After a fault the link may have to come up again, perhaps more than once.
      quietClocks: shape.quietClocks + 4 * shape.startClocks,
      connect(h, pins) {
        rig = new Rig(h, shape, firstDomainOf(dut), { faults, isPaced, trace, seed });
        buildLink(rig, (whole) => link.connect(whole, pins));
      },
    });
    this.rig = rig!;
    this.run = new HarnessRun(harness);
    this.encoder = new PacketEncoder(shape, isPaced);
    this.decoder = new PacketDecoder(shape, () => this.breaches++);
    this.scoreboard = new Scoreboard(shape);

    const decoders = link.decoders();
    this.traces = [...this.rig.taps].map(
      ([wire, domain]) => new WireTrace(wire, decoders[wire]!, (row) => this.timeOf(domain, row)),
    );
  }

  /** Sends the packets and waits for the last. Returns false if the link hung. */
  send(packets: Iterable<Packet>, onBatch: (count: number) => void): boolean {
    const { run, encoder } = this;
    let [count, bytes] = [0, 0];
    for (const packet of packets) {
      this.offer(packet);
      count++;
      if ((bytes += packet.data.length + 16) < batchBytes) continue;
      bytes = 0;
      run.add(encoder.take());
      while (!run.needsRows) if (!this.advance(false)) return false;
      onBatch(count);
    }
    encoder.flush();
    run.add(encoder.take());
    while (this.peek('done') === 0) if (!this.advance(true)) return false;
    return true;
  }

  report(hung: boolean): LinkReport {
    const counts: Record<string, number> = {};
    for (const { name, register } of this.rig.counters) {
      counts[name] = (counts[name] ?? 0) + this.peek(register);
    }
    if (this.breaches > 0) counts['missing starts or ends'] = this.breaches;
    const lines = this.traces.flatMap((trace) => trace.lines);
    return {
      clockMhz: this.shape.clockMhz,
      upAt: this.upAt,
      hung,
      ...this.scoreboard.score(),
      counts,
      ...(this.trial.trace && { trace: lines.sort((a, b) => a.clock - b.clock) }),
    };
  }

  private get upAt(): number | null {
    return this.peek('link_started') === 1 ? this.peek('link_up_at') : null;
  }

  /** A link that is busy, but has got no packet across for this long, never will. */
  private get patience(): number {
    const { quietClocks, startClocks, wireBytesPerClock } = this.shape;
    const { faults: { pull, stalledReader } = {}, stall = 0, trace } = this.trial;
    const work = 64 * (quietClocks + startClocks) + 8 * this.longest;
    const gap = this.longest / (this.load * wireBytesPerClock);
    const waits = [pull?.clocks, stalledReader?.clocks, trace?.from, trace?.clocks, gap];
    return waits.reduce<number>((total, wait) => total + (wait ?? 0), work / (1 - stall));
  }

  private peek(name: string): number {
    return Number(this.run.simulator.peek(name));
  }

  private timeOf(domain: string, count: number): number {
    const { periods } = this;
    const released = resetClocks * Math.max(...Object.values(periods));
    const firstEdge = (name: string): number => Math.floor(released / periods[name]!) + 1;
    const { firstDomain } = this.rig;
    const time = (firstEdge(domain) + count) * periods[domain]!;
    return Math.max(0, time / periods[firstDomain]! - firstEdge(firstDomain));
  }

  private offer(packet: Packet): void {
    const { shape, periods, due } = this;
    const way = Number(packet.reverse ?? false);
    const { domain } = shape.sources[laneOf(shape.sources, packet)]!;
    const clocks = (due[way]! * periods[this.rig.firstDomain]!) / periods[domain]!;
    due[way]! += packet.data.length / (this.load * shape.wireBytesPerClock);

    this.encoder.add(packet, Math.round(clocks));
    this.decoder.expect(packet);
    this.scoreboard.offer(packet);
    this.longest = Math.max(this.longest, packet.data.length);
  }

  private advance(isLast: boolean): boolean {
    try {
      for (const captured of this.run.advance(isLast)) this.take(captured);
    } catch (error) {
      if (error instanceof Mismatch && this.peek('hung') === 1) return false;
      throw error;
    }
    return this.run.simulator.cycle() - this.lastProgress < this.patience;
  }

  private take(captured: Tables): void {
    const { scoreboard } = this;
    const now = this.run.simulator.cycle();
    this.shape.sources.forEach(({ domain }, index) => {
      for (const count of captured[entryName(index)]?.time ?? []) {
        scoreboard.enter(index, this.timeOf(domain, Number(count)));
        this.credit += 2;
        this.lastProgress = now;
      }
    });
    for (const { packet, sink, first, last } of this.decoder.push(captured)) {
      scoreboard.arrive(packet, this.timeOf(sink.domain, first), this.timeOf(sink.domain, last));
      if (this.credit === 0) continue;
      this.credit--;
      this.lastProgress = now;
    }
    for (const trace of this.traces) {
      const rows = captured[tapName(trace.wire)];
      if (rows !== undefined) trace.push(rows, this.trial.trace?.from ?? this.upAt ?? Infinity);
    }
  }
}

export interface DriveOptions {
  /** In place of random ones. The link must have admitted them. */
  readonly packets?: readonly Packet[];
  readonly onProgress?: (share: number) => void;
}

export function drive<Ports extends PortSpecs>(
  link: WholeLink<Ports>,
  trial: LinkTrial,
  { packets: given, onProgress }: DriveOptions = {},
): LinkReport {
  const { traffic = {}, seed = 1 } = trial;
  checkTrial(link.shape, trial);
  const packets = given ?? randomPackets(link.shape, traffic, new Random(seed));
  const running = new Drive(link, trial);
  const total = given?.length ?? traffic.packets ?? defaultPackets;
  return running.report(!running.send(packets, (count) => onProgress?.(count / total)));
}
