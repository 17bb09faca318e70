import { collect, intArrayOf, range, toBigInts } from '@ip/common';
import { Simulator } from '@ip/sim';
import { expect } from 'vitest';
import { firSerial } from './index.js';

/** Complex samples are [re, im] pairs. */
export function blockOf({ config }, samples, load?) {
  return { channels: config.parts, data: intArrayOf(config.input, samples.flat()), load };
}

const valuesOf = (blocks) => blocks.flatMap(({ data }) => toBigInts(data));

/** The results, on which the model and the RTL must agree. Complex parts alternate. */
export async function results(core, blocks) {
  const modelled = valuesOf(await collect(core.run(blocks)));
  expect(valuesOf(await collect(core.simulate(blocks)))).toEqual(modelled);
  return modelled;
}

export async function filtered(values, samples, load?) {
  const core = firSerial.configure(values);
  return (await results(core, [blockOf(core, samples, load)])).map(Number);
}

export const repeated = (value, count) => range(count).map(() => value);

/** The core on its bare pins, with a record of each clock on which `ordy` was high. */
export class Pins {
  readonly core;
  readonly simulator;
  readonly outputs = [];
  /** The number of the next clock edge. */
  edge = 0;

  constructor(values) {
    this.core = firSerial.configure(values);
    this.simulator = new Simulator(this.core.design());
    this.simulator.reset();
  }

  get values() {
    return this.outputs.map(({ value }) => value);
  }

  /** One edge with these inputs, which then return to 0. */
  clock(inputs = {}) {
    const { simulator, edge } = this;
    simulator.poke(inputs);
    const isReal = this.core.config.beats === 2 ? simulator.peek('real_out') === 1n : undefined;
    if (simulator.peek('ordy') === 1n || isReal) {
      this.outputs.push({ edge, value: Number(simulator.peek('dout')), isReal });
    }
    simulator.step(1);
    for (const name of Object.keys(inputs)) simulator.poke(name, 0);
    this.edge++;
    return this;
  }

  idle(clocks) {
    for (let clock = 0; clock < clocks; clock++) this.clock();
    return this;
  }

  /** Sends words `spacing` clocks apart. An object stands for all the inputs beside `irdy`. */
  send(words, spacing = this.core.config.inputPeriod) {
    for (const word of words) {
      this.clock({ irdy: 1, ...(typeof word === 'object' ? word : { din: word }) });
      this.idle(spacing - 1);
    }
    return this;
  }

  load(words) {
    for (const coeff of words) this.clock({ loadc: 1, coeff });
    return this.clock();
  }

  drain() {
    return this.idle(3 * this.core.timing.latency);
  }

  /** What a unit impulse now brings out, which leaves the history zero. */
  impulseResponse() {
    const { taps } = this.core.config;
    this.drain().outputs.length = 0;
    return this.send([1, ...repeated(0, taps - 1)]).drain().values;
  }

  /** A pulse of `reset_n` between two clock edges. */
  pulseReset() {
    this.simulator.poke('reset_n', 0);
    this.simulator.peek('ordy');
    this.simulator.poke('reset_n', 1);
    return this;
  }
}
