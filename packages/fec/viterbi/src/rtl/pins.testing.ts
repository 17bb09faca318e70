import { range, Random } from '@ip/common';
import { Simulator } from '@ip/sim';
import { ViterbiCodec } from '../bench/codec.js';
import { transmit } from '../bench/packets.js';
import { asPacket } from '../data.js';
import { viterbi } from '../index.js';

export const smallCode = { constraintLength: 3, polynomials: ['7', '5'] };
export const gsmCode = { constraintLength: 5, polynomials: ['23', '33'] };

/** A decoder on the simulator, with its pins driven and watched directly. */
export class Pins {
  constructor(params) {
    this.core = viterbi.configure(params);
    this.config = this.core.config;
    this.simulator = new Simulator(this.core.design());
    this.random = new Random(1);
    const named = (direction) =>
      this.core.ports.filter((port) => port.direction === direction).map(({ name }) => name);
    this.inputs = named('input');
    this.outputs = named('output');
    this.reset();
  }

  reset() {
    this.simulator.poke('sink_val', 0);
    this.simulator.reset();
    this.wasReady = false;
  }

  /** One packet from the channel, by default noisy, with the bits that were sent. */
  packet(steps, { start = {}, end = {}, ...channel } = {}) {
    const options = { codeSet: start.codeSet ?? 0, steps, ebN0Db: -1, ...channel };
    const { bits, endState, ...received } = transmit(this.config, this.random, options);
    const ending = end === 'known' ? { state: endState } : end;
    return { ...asPacket(received, this.config.fields, start, ending), sent: [...bits] };
  }

  /** What the model gives for these chunks from reset. */
  expected(...chunks) {
    const model = this.core.model();
    return chunks.flatMap((chunk) => [...model.push(chunk).bits]);
  }

  /** The values of the sink's pins for each step. */
  wordsOf(...chunks) {
    const { fields, softBits } = this.config;
    return chunks.flatMap((chunk) => {
      const rows = new ViterbiCodec(this.config).encode(chunk).input;
      return range(rows.sop.length).map((step) => {
        const own = this.inputs.filter((pin) => pin in rows).map((pin) => [pin, rows[pin][step]]);
        const rr = range(fields).reduce(
          (sum, field) => sum | (BigInt(rows[`rr${field}`][step]) << BigInt(field * softBits)),
          0n,
        );
        const markers = { sink_sop: rows.sop[step], sink_eop: rows.eop[step] };
        return { ...Object.fromEntries(own), rr, ...markers };
      });
    });
  }

  /**
   * Offers the words, holding `sink_val` while it waits, until nothing has moved for `quiet` clocks.
   * `pins` gives other values for a clock. Returns the outputs on every clock.
   */
  run(words, { pins = () => ({}), quiet = 300 } = {}) {
    const { simulator } = this;
    const [clocks, taken, left] = [[], [], []];
    for (let clock = 0, silence = 0; silence < quiet; clock++, silence++) {
      const word = words[taken.length];
      const driven = {
        ...word,
        sink_val: Number(word !== undefined),
        source_rdy: 1,
        ...pins(clock),
      };
      simulator.poke(driven);
      const seen = Object.fromEntries(
        this.outputs.map((pin) => [pin, Number(simulator.peek(pin))]),
      );
      const isTaken = driven.sink_val === 1 && this.wasReady;
      if (isTaken) taken.push(clock);
      if (seen.source_val === 1) left.push(clock);
      if (isTaken || seen.source_val === 1) silence = 0;
      clocks.push({ ...driven, ...seen });
      this.wasReady = seen.sink_rdy === 1;
      simulator.step();
    }
    return {
      clocks,
      taken,
      left,
      bits: left.map((clock) => clocks[clock].decbit),
      last: clocks.at(-1),
    };
  }

  send(chunks, options) {
    return this.run(this.wordsOf(...chunks), options);
  }
}

/** The distinct gaps between neighbours. */
export const gapsIn = (clocks) => [
  ...new Set(clocks.slice(1).map((clock, at) => clock - clocks[at])),
];
