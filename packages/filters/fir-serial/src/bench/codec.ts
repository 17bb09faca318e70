import { Mismatch, type Columns, type Tables } from '@ip/bench';
import { ceilDiv, intArray, intArrayOf, range, setInt, type SampleBlock } from '@ip/common';
import type { Codec } from '@ip/core';
import type { SerialFirConfig } from '../config.js';
import { checkInput, type SerialFirInput } from '../input.js';
import { lanesOf } from '../rtl/ports.js';

/** What a row of the input is. Only a loadable core has this column. */
export const operations = { sample: 0, firstWord: 1, furtherWord: 2 } as const;

/** The columns for the parts that share a bus, in and out. */
export function laneNames(config: SerialFirConfig): string[] {
  return lanesOf(config) === 1 ? ['data'] : ['re', 'im'];
}

/** A row is one word on `din` or `coeff`. */
export function inputColumns(config: SerialFirConfig): Columns {
  const lanes = Object.fromEntries(laneNames(config).map((name) => [name, config.input]));
  return config.loadable ? { ...lanes, operation: { width: 2, signed: false } } : lanes;
}

export class SerialFirCodec implements Codec<SerialFirInput, SampleBlock> {
  private samplesIn = 0;
  private samplesOut = 0;
  /** A real part whose imaginary part has not come out yet. */
  private held: (number | bigint)[] = [];

  constructor(private readonly config: SerialFirConfig) {}

  encode(input: SerialFirInput): Tables {
    const { config } = this;
    checkInput(config, input);
    const { data, load = [] } = input;
    this.samplesIn += data.length / config.parts;

    const names = laneNames(config);
    const values = [...load, ...data];
    const lanes = names.map((name, lane) => {
      const column = values.filter((_, index) => index % names.length === lane);
      return [name, intArrayOf(config.input, column)] as const;
    });
    const operation = new Int16Array(values.length / names.length)
      .fill(operations.furtherWord, 0, load.length / names.length)
      .fill(operations.firstWord, 0, Math.min(load.length, 1));
    return { input: { ...Object.fromEntries(lanes), ...(config.loadable ? { operation } : {}) } };
  }

  decode({ output }: Tables): SampleBlock {
    const { parts } = this.config;
    const lanes = laneNames(this.config).map((name) => output?.[name] ?? []);
    const fresh = range(lanes[0]!.length).flatMap((row) => lanes.map((lane) => lane[row]!));
    const values = this.held.concat(fresh);

    const data = intArray(this.config.output, values.length - (values.length % parts));
    for (let index = 0; index < data.length; index++) setInt(data, index, values[index]!);
    this.held = values.slice(data.length);
    this.samplesOut += data.length / parts;
    if (this.samplesOut > this.due) {
      throw new Mismatch(`${this.samplesOut} results came out for ${this.samplesIn} samples`);
    }
    return { channels: parts, data };
  }

  finish(): void {
    if (this.samplesOut === this.due && this.held.length === 0) return;
    throw new Mismatch(`${this.samplesOut} whole results came out, but ${this.due} were due`);
  }

  private get due(): number {
    const { interpolation = 1, decimation = 1 } = this.config;
    return ceilDiv(this.samplesIn * interpolation, decimation);
  }
}
