import { collect, intArrayOf, Random, range } from '@ip/common';
import { Simulator } from '@ip/sim';
import { randomTaps } from './bench/random-params.js';
import { kinds } from './filter-types.js';
import { firDa } from './index.js';

/** A core on 8-bit samples, with random 8-bit taps of the structure that `values` declares. */
export function coreOf(taps, values = {}) {
  const { filterType = 'singleRate', coefficientWidth = 8, coefficientSigned = true } = values;
  const symmetry = values.symmetry ?? kinds[filterType].alternating ?? 'none';
  const format = { width: coefficientWidth, signed: coefficientSigned };
  const coefficients = randomTaps(new Random(taps), { filterType, symmetry, taps }, format);
  return firDa.configure({ inputWidth: 8, coefficientWidth, coefficients, ...values });
}

export function noise(core, count, seed = 1) {
  const random = new Random(seed);
  return range(count).map(() => Number(random.value(core.config.input)));
}

export function blockOf({ config }, samples) {
  return { channels: config.channels, data: intArrayOf(config.input, samples) };
}

export const valuesOf = (blocks) => blocks.flatMap(({ data }) => Array.from(data, Number));

export const modelled = (core, samples) => valuesOf([core.model().push(blockOf(core, samples))]);

export async function simulated(core, samples) {
  return valuesOf(await collect(core.simulate([blockOf(core, samples)], { stall: 0.2 })));
}

/** The textbook sum, for one channel at a single rate. */
export function convolved(taps, samples) {
  return samples.map((_, time) =>
    taps.reduce((sum, tap, j) => sum + tap * (samples[time - j] ?? 0), 0),
  );
}

/** The core's own pins from power-up, with a record of what each clock edge saw. */
export class Pins {
  /** The edges that took a sample. */
  taken = [];
  /** The edges that saw RDY, with the outputs. */
  results = [];

  constructor(core) {
    this.simulator = new Simulator(core.design());
    this.outputs = core.ports.filter((port) => port.direction === 'output').map(({ name }) => name);
    const inputs = core.ports.filter(({ direction }) => direction === 'input');
    this.rest = Object.fromEntries(
      inputs.filter(({ name }) => name !== 'CLK').map(({ name }) => [name, 0]),
    );
  }

  /** The values of the results, with I before Q. */
  get values() {
    return this.results.flatMap(({ DOUT, DOUT_I, DOUT_Q }) => DOUT ?? [DOUT_I, DOUT_Q]);
  }

  /** One edge, with the other inputs at 0. Returns the outputs that it saw. */
  clock(inputs = {}) {
    const { simulator } = this;
    simulator.poke({ ...this.rest, ...inputs });
    const seen = Object.fromEntries(
      this.outputs.map((name) => [name, Number(simulator.peek(name))]),
    );
    const edge = simulator.cycle();
    if (inputs.ND && seen.RFD) this.taken.push(edge);
    if (seen.RDY) this.results.push({ edge, ...seen });
    simulator.step(1);
    return seen;
  }

  idle(clocks = 40) {
    return range(clocks).map(() => this.clock());
  }

  /** Clocks until RFD is high, and returns how many edges that took, the last included. */
  waitForRfd(inputs = {}) {
    for (let edges = 1; edges < 20_000; edges++) if (this.clock(inputs).RFD) return edges;
    throw new Error('RFD stays low');
  }

  /** Holds ND high until each sample has been taken. */
  send(samples) {
    for (const DIN of samples) this.waitForRfd({ ND: 1, DIN });
    return this;
  }

  /** Sends the samples, and returns the values that come out from now until it falls quiet. */
  filter(samples) {
    this.results = [];
    this.send(samples).idle();
    return this.values;
  }

  /** Pulses COEF_LD and writes the words, each after `gap` idle clocks. Returns what it saw. */
  load(words, gap = 0) {
    const start = this.clock({ COEF_LD: 1 });
    return [
      start,
      ...words.flatMap((LD_DIN) => [...this.idle(gap), this.clock({ LD_WE: 1, LD_DIN })]),
    ];
  }
}

export const gapsOf = (edges) => edges.slice(1).map((edge, index) => edge - edges[index]);
