import { Refusal, suggestion } from '@ip/common';
import { flatten, type Design, type NamedNet, type Net, type Netlist } from '@ip/hdl';
import { Clocks } from './clocks.js';
import type { Engine } from './engine.js';
import { History, SimulationError } from './failure.js';
import { Interpreter } from './interpreter.js';
import { withLateSynchronizers } from './late-synchronizers.js';
import { checkedValue, SimulatedMemory } from './memory.js';
import { State } from './state.js';
import { VcdWriter } from './vcd.js';
import { WasmEngine } from './wasm-engine.js';

export interface SimulatorOptions {
  /** Decides the junk in unreset registers and memories, and which synchronizers are late. */
  readonly seed?: number | undefined;
  /** By clock port, in whole time units; 10 by default. A clock rises at each multiple. */
  readonly periods?: Readonly<Record<string, number>> | undefined;
  /** By default `wasm`. Both give the same results. */
  readonly engine?: 'wasm' | 'interpreter' | undefined;
  /** Makes level, Gray and reset synchronizers one cycle late at random. */
  readonly lateSynchronizers?: boolean | undefined;
  /** Receives a value change dump in pieces, the last of them on `close`. */
  readonly vcd?: ((text: string) => void) | undefined;
}

export interface RunOptions {
  readonly cycles: number;
  /** The clock whose edges are counted; by default the first. */
  readonly clock?: string | undefined;
  /** A one-bit signal that is checked before each instant, and stops the run when high. */
  readonly until?: string | undefined;
}

export type PokeValue = bigint | number | boolean;

const engines = { wasm: WasmEngine, interpreter: Interpreter };

function byName<T extends { name: string }>(
  kind: string,
  items: readonly T[],
): (name: string) => T {
  const known = new Map(items.map((item) => [item.name, item]));
  return (name) => {
    const item = known.get(name);
    if (item !== undefined) return item;
    const names = [...known.keys()];
    throw new Refusal(`no ${kind} ${name}; ${suggestion(name, names)}`);
  };
}

/** Runs a design cycle by cycle. Inputs start at 0, and resets inactive. */
export class Simulator {
  readonly netlist: Netlist;
  /** Finds a port, wire or register by name. */
  readonly signal: (name: string) => NamedNet;
  private readonly input: (name: string) => NamedNet;
  private readonly seed: number;
  private readonly clocks: Clocks;
  private readonly state: State;
  private readonly engine: Engine;
  private readonly history: History;
  private vcd: VcdWriter | undefined;
  private now = 0;

  constructor(design: Design, options: SimulatorOptions = {}) {
    const { seed = 1, engine = 'wasm', vcd } = options;
    if (!Number.isSafeInteger(seed)) throw new Refusal(`a seed is a whole number, not ${seed}`);
    if (!Object.hasOwn(engines, engine)) {
      throw new Refusal(`no engine ${engine}; ${suggestion(engine, Object.keys(engines))}`);
    }
    let netlist = flatten(design);
    if (options.lateSynchronizers === true) netlist = withLateSynchronizers(netlist, design, seed);

    this.netlist = netlist;
    this.seed = seed;
    this.signal = byName('signal', netlist.signals);
    this.input = byName('input', netlist.inputs);
    this.clocks = new Clocks(netlist.clocks, options.periods);
    this.state = new State(netlist, seed);
    this.engine = new engines[engine](netlist, this.state, this.clocks);
    this.history = new History(netlist, this.state, this.clocks);
    this.vcd = vcd && new VcdWriter(netlist, this.clocks, (net) => this.engine.value(net), vcd);
    this.driveResets(false);
  }

  /** The time of the latest instant. */
  get time(): number {
    return this.now;
  }

  /** The clocks that rise at the next instant. */
  get nextClocks(): string[] {
    return this.clocks.risingAt(this.clocks.instantAfter(this.now));
  }

  /** Sets an input to a value that fits its width, as a signed or an unsigned number. */
  poke(name: string, value: PokeValue): void;
  /** Sets several inputs at once, or none if one is refused. */
  poke(values: Readonly<Record<string, PokeValue>>): void;
  poke(target: string | Readonly<Record<string, PokeValue>>, value?: PokeValue): void {
    const { state } = this;
    if (typeof target === 'string') {
      const { net } = this.input(target);
      state.write(state.slotOf(net), checkedValue(target, net.width, value!));
    } else {
      const writes = Object.keys(target).map((name) => {
        const { net } = this.input(name);
        return { net, checked: checkedValue(name, net.width, target[name]!) };
      });
      for (const { net, checked } of writes) state.write(state.slotOf(net), checked);
    }
    this.engine.settle();
  }

  /** The settled value of a port, wire or register; negative only if the signal is signed. */
  peek(name: string): bigint {
    const { net, signed } = this.signal(name);
    const value = this.engine.value(net);
    return signed ? BigInt.asIntN(net.width, value) : value;
  }

  /** Goes up to and including that many edges of `clock`. Other clocks run along. */
  step(cycles = 1, clock?: string): void {
    const end = this.timeAfter(cycles, clock);
    while (this.now < end) this.takeInstant();
  }

  /** Takes the next instant at which any clock rises, and returns those clocks. */
  tick(): string[] {
    this.takeInstant();
    return this.clocks.risingAt(this.now);
  }

  /** Like `step`, but at full speed. Returns the edges of `clock` that it took. */
  run({ cycles, clock, until }: RunOptions): number {
    const start = this.cycle(clock);
    const end = this.timeAfter(cycles, clock);
    const stop = until === undefined ? undefined : this.signal(until).net;
    if (stop !== undefined && stop.width !== 1) {
      throw new Refusal(`until needs a signal of one bit, and ${until} has ${stop.width}`);
    }

    if (this.vcd === undefined) {
      this.history.clear();
      this.now = this.engine.advance(this.now, end, stop);
    }
    // Without a VCD, an instant is left only if it breaks an assertion.
    while (this.now < end && !this.isHigh(stop)) this.takeInstant();
    return this.cycle(clock) - start;
  }

  /** Asserts every reset port for that many edges of the slowest clock, then releases them. */
  reset(cycles = 4): void {
    const end = this.timeAfter(cycles, this.clocks.slowest);
    this.driveResets(true);
    while (this.now < end) this.takeInstant();
    this.driveResets(false);
  }

  /** The edges of a clock so far; by default, of the first. */
  cycle(clock?: string): number {
    return this.clocks.edgesBy(this.now, clock);
  }

  memory(name: string): SimulatedMemory {
    const memory = byName('memory', this.netlist.memories)(name);
    return new SimulatedMemory(memory, this.state, () => this.engine.settle());
  }

  /** Ends the VCD, if there is one. */
  close(): void {
    this.vcd?.sample(this.now);
    this.vcd?.flush();
    this.vcd = undefined;
  }

  private takeInstant(): void {
    const { now, vcd } = this;
    const instant = this.clocks.instantAfter(now);
    if (this.netlist.assertions.length > 0) this.history.record(now);
    vcd?.sample(now);
    this.now = this.engine.advance(now, instant);
    if (this.now !== instant) throw this.failure();
    vcd?.passTime(now, instant);
  }

  private failure(): SimulationError {
    const rising = this.nextClocks;
    const broken = this.netlist.assertions.find(
      ({ clock, fails }) => rising.includes(clock) && this.isHigh(fails),
    )!;
    this.vcd?.flush();
    const waveform = this.history.waveform(broken, this.now);
    return new SimulationError(broken, this.seed, this.cycle(broken.clock), waveform);
  }

  private timeAfter(cycles: number, clock: string | undefined): number {
    if (!Number.isInteger(cycles) || cycles < 0) {
      throw new Refusal(`a count of cycles is a whole number, 0 or more, not ${cycles}`);
    }
    const end = (this.cycle(clock) + cycles) * this.clocks.periodOf(clock);
    if (!Number.isSafeInteger(end)) {
      throw new Refusal(`${cycles} cycles go past the last time that can be told apart, 2^53`);
    }
    return Math.max(end, this.now);
  }

  private driveResets(active: boolean): void {
    const levels = this.netlist.resets.map(({ name, activeLow }) => [name, active !== activeLow]);
    this.poke(Object.fromEntries(levels) as Record<string, boolean>);
  }

  private isHigh(net: Net | undefined): boolean {
    return net !== undefined && this.engine.value(net) === 1n;
  }
}
