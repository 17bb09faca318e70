import { collect, Random, range, toBigInts } from '@ip/common';
import { Simulator } from '@ip/sim';
import { fir } from './index.js';

/** No two alike and no symmetry, so that a reversed or shifted tap shows. */
export const unevenTaps = [3, -5, 7, 11, -13, 2, 1];

/** The core with its taps taken as they are. */
export const exactFir = (params) => fir.configure({ coefficientScaling: 'none', ...params });

/** Taps that are neither zero nor powers of two, so that each needs its multiplier. */
export function awkwardTaps(count, symmetry = 'none', band = 1) {
  return range(count).map((tap) => {
    const offset = tap - (count - 1) / 2;
    if (band > 1 && offset !== 0 && offset % band === 0) return 0;
    const magnitude = 3 + 2 * ((symmetry === 'none' ? tap : Math.floor(Math.abs(offset))) % 60);
    return symmetry === 'antisymmetric' ? Math.sign(offset) * magnitude : magnitude;
  });
}

export function noise(core, times, seed = 1) {
  const random = new Random(seed);
  return range(times * core.config.channels).map(() => random.value(core.config.input));
}

/** Interleaved samples through the model or the RTL. */
export async function filtered(engine, core, samples, banks = undefined) {
  const input = [{ channels: core.config.channels, data: toBigInts(samples), banks }];
  const output = engine === 'model' ? core.run(input) : core.simulate(input, { stall: 0.2 });
  return (await collect(output)).flatMap(({ data }) => toBigInts(data));
}

/** Drives the core's pins clock by clock, with none of its own bench in between. */
export class Pins {
  beats = [];

  constructor(core, options = {}) {
    this.core = core;
    this.ports = new Set(core.ports.map(({ name }) => name));
    this.simulator = new Simulator(core.design(), options);
    this.simulator.reset();
    if (core.config.backpressure) this.simulator.poke('ast_source_ready', 1);
    this.simulator.step();
  }

  has(port) {
    return this.ports.has(port);
  }

  /** One clock, with the sink's pins as given and its marks otherwise low. */
  clock(sink = {}) {
    const { simulator } = this;
    for (const pin of ['valid', 'sop', 'eop', 'error', 'data']) {
      if (this.has(`ast_sink_${pin}`)) simulator.poke(`ast_sink_${pin}`, sink[pin] ?? 0);
    }
    const isReady = !this.has('ast_source_ready') || simulator.peek('ast_source_ready') === 1n;
    if (isReady && simulator.peek('ast_source_valid') === 1n) this.beats.push(this.sourceBeat());
    simulator.step();
  }

  idle(clocks) {
    for (let done = 0; done < clocks; done++) this.clock();
  }

  /** Each beat lists its wires' words. The frame is followed by idles up to the period. */
  frame(beats, idles = this.core.config.clocksPerSample - beats.length) {
    const width = this.core.config.inputWidth + this.core.config.bankBits;
    beats.forEach((words, slot) => {
      const data = words.reduceRight(
        (high, word) => (high << BigInt(width)) | BigInt.asUintN(width, BigInt(word)),
        0n,
      );
      this.clock({ valid: 1, sop: slot === 0, eop: slot === beats.length - 1, data });
    });
    this.idle(idles);
  }

  /** Sends one channel, waits for the results, and returns them. */
  filter(samples) {
    for (const sample of samples) this.frame([[sample]]);
    return this.drain().flatMap(({ wires }) => wires);
  }

  drain() {
    this.idle(this.core.timing.latency + this.core.config.clocksPerSample + 40);
    return this.beats.splice(0);
  }

  sourceBeat() {
    const { width } = this.core.config.output;
    const data = this.simulator.peek('ast_source_data');
    const wires = range(this.core.config.source.wires).map((wire) =>
      Number(BigInt.asIntN(width, data >> BigInt(wire * width))),
    );
    const marks = ['sop', 'eop', 'channel', 'error']
      .filter((pin) => this.has(`ast_source_${pin}`))
      .map((pin) => [pin, Number(this.simulator.peek(`ast_source_${pin}`))]);
    return { wires, cycle: this.simulator.cycle(), ...Object.fromEntries(marks) };
  }
}
