import type { Harness } from '@ip/bench';
import type { Stream } from '@ip/blocks';
import type { LinkFaults } from '@ip/core';
import { anyOf, bool, mux, type Bool, type Signal, type UInt } from '@ip/hdl';
import { tapName } from './columns.js';
import { mayRead, Rounds, sink, source, type ReceivedWord, type Word } from './lanes.js';
import type { Rig } from './rig.js';
import { bitErrors, deadBits, delayBits, laneDelays, type DeadWire } from './wire.js';

export interface WireOptions {
  /** It runs against the packets, or on a two-way link from the far end to the core. */
  readonly reverse?: boolean;
  /** What it shows while the cable is pulled; by default, noise. */
  readonly dead?: DeadWire;
}

interface Lanes {
  readonly rounds: Rounds | undefined;
  readonly entering: Bool[];
  readonly leaving: Bool[];
}

/** What a link core's bench builds its whole link with. It is in one clock domain. */
export class LinkHarness {
  readonly h: Harness;

  constructor(
    private readonly rig: Rig,
    private readonly domain: string,
    private readonly lanes: Lanes,
  ) {
    this.h = rig.h.in(domain);
  }

  /** None, except under `ipcore link`. */
  get faults(): LinkFaults {
    return this.rig.faults;
  }

  /** Under `ipcore link`, where a link may misbehave and the report says so. */
  get isTrial(): boolean {
    return this.rig.instruments !== undefined;
  }

  in(domain: string): LinkHarness {
    return new LinkHarness(this.rig, domain, this.lanes);
  }

  /** The words that a source is to take, in its own domain, with random idles. */
  send(index: number): Stream<Word> {
    const words = source(this.rig, index, this.lanes.rounds);
    this.lanes.entering.push(words.fire);
    return words;
  }

  /** In a sink's domain: low on its random stalls, and while its reader is stalled. */
  mayRead(index: number): Bool {
    return mayRead(this.rig, index);
  }

  /** Takes a word from a sink on each of its clocks that `isNew` is high. */
  receive(index: number, isNew: Bool, word: ReceivedWord): void {
    sink(this.rig, index, isNew, word);
    this.lanes.leaving.push(isNew);
  }

  /** Holds the traffic back until this, of any domain, has been high. */
  startWhen(isUp: Bool): void {
    this.rig.startWhen(isUp);
  }

  isUnplugged(reverse = false): Bool {
    const { pull } = this.faults;
    if (pull === undefined || pull.only === (reverse ? 'forward' : 'reverse'))
      return bool.of(false);
    return this.rig.during(this.domain, 'cable pulls', pull);
  }

  /** The bits after bit errors and a pulled cable. It adds no delay. */
  wire(name: string, bits: UInt, { reverse = false, dead = 'noise' }: WireOptions = {}): UInt {
    const { h, faults } = this;
    let line = bits;
    if ((faults.bitErrorRate ?? 0) > 0) {
      const { flips, hits } = bitErrors(h, name, bits.width, faults.bitErrorRate!);
      for (const hit of hits) this.count('bit errors', hit);
      line = line.xor(flips);
    }
    if (faults.pull === undefined) return line;
    return mux(this.isUnplugged(reverse), deadBits(h, name, bits.width, dead), line);
  }

  /** The lanes, each late by a seeded number of bit times up to the skew. */
  skew(name: string, lanes: readonly UInt[], { firstBit }: { firstBit: 'low' | 'high' }): UInt[] {
    const delays = laneDelays(lanes.length, this.faults.skew ?? 0, this.rig.random);
    return lanes.map((lane, index) =>
      delayBits(this.h.m, `${name}_skew${index}`, lane, { delay: delays[index]!, firstBit }),
    );
  }

  /** Reports on how many clocks this is high. Counts of one name add up. */
  count(name: string, pulse: Bool): void {
    this.rig.count(this.domain, name, pulse);
  }

  /** An error flag: it fails `run` and `verify`, and `ipcore link` counts it. */
  alarm(name: string, flag: Bool): void {
    if (this.isTrial) return this.count(name, flag);
    this.h.m.assert(flag.not(), `${name} was raised on a clean link`);
  }

  /** Gives the decoder of this name a row on each clock, while a trace is being taken. */
  tap(wire: string, row: Readonly<Record<string, Signal>>): void {
    const { rig, domain } = this;
    const trace = rig.instruments?.trace;
    if (trace === undefined) return;

    const { firstDomain } = rig;
    const isTracing =
      trace.from === undefined
        ? rig
            .elapsed(firstDomain)
            .lt(trace.clocks)
            .and(rig.now(firstDomain).lt(longestWait(rig) + trace.clocks))
        : rig.now(firstDomain).lt(trace.from + trace.clocks);
    const isOver = rig.sample(domain, 'trace_is_over', isTracing.not());
    this.h.capture(tapName(wire), isOver.not(), row);
    rig.taps.set(wire, domain);
  }
}

/** After this a trace stops waiting for traffic to start, as its rows would keep the run alive. */
const longestWait = ({ shape }: Rig): number => 4 * shape.startClocks + 16;

/** Lets `connect` build a whole link on a rig. */
export function buildLink(rig: Rig, connect: (link: LinkHarness) => void): void {
  const rounds = rig.shape.sources.length > 1 ? new Rounds(rig) : undefined;
  const lanes: Lanes = { rounds, entering: [], leaving: [] };
  connect(new LinkHarness(rig, rig.firstDomain, lanes));
  rig.finish();
  rig.h.mark('input', anyOf(lanes.entering));
  rig.h.mark('output', anyOf(lanes.leaving));
}
