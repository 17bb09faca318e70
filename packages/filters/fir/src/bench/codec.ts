import { Mismatch, type Columns, type Rows, type Tables } from '@ip/bench';
import { ceilDiv, intArray, range, setInt, type IntArray } from '@ip/common';
import type { Codec } from '@ip/core';
import type { FirConfig } from '../config.js';
import { checkInput, type BusAccess, type FirInput, type FirOutput } from '../model.js';
import type { WireLayout } from '../rates.js';

/** What a row of the input does. Only a core with a coefficient bus has this column. */
export const operations = { beat: 0, write: 1, read: 2 } as const;

/** A row is a beat: a sample for each wire, then a bank tag for each if there are banks. */
export function inputColumns({ sink, input, bankBits, bus }: FirConfig): Columns {
  const each = (name: string, format: Columns[string]): [string, Columns[string]][] =>
    format.width === 0 ? [] : range(sink.wires).map((wire) => [`${name}${wire}`, format]);
  const busColumns = bus && {
    operation: { width: 2, signed: false },
    address: { width: bus.addressWidth, signed: false },
    word: { width: bus.dataWidth, signed: true },
  };
  const wires = [...each('data', input), ...each('bank', { width: bankBits, signed: false })];
  return { ...Object.fromEntries(wires), ...busColumns };
}

/** Where a wire's value on a beat lies among interleaved samples; -1 for a spare slot. */
function sampleIndex(layout: WireLayout, channels: number, beat: number, wire: number): number {
  const { perWire, lanes } = layout;
  const channel = Math.floor(wire / lanes) * perWire + (beat % perWire);
  const time = Math.floor(beat / perWire) * lanes + (wire % lanes);
  return channel < channels ? time * channels + channel : -1;
}

function joined<T>(first: ArrayLike<T>, second: ArrayLike<T>): T[] {
  return Array.from(first).concat(Array.from(second));
}

export class FirCodec implements Codec<FirInput, FirOutput> {
  /** Samples and tags that do not fill a frame yet. */
  private samples: (number | bigint)[] = [];
  private tags: number[] = [];
  /** For each output wire, beats that do not fill a frame yet. */
  private beats: (number | bigint)[][];
  private timesIn = 0;
  private timesOut = 0;
  /** Zeros sent after the input, to fill the last beats. */
  private padding = 0;

  constructor(private readonly config: FirConfig) {
    this.beats = range(config.source.wires).map(() => []);
  }

  encode(input: FirInput): Tables {
    checkInput(this.config, input);
    const { data, banks = new Int16Array(data.length), accesses = [] } = input;
    this.timesIn += data.length / input.channels;
    this.samples = joined<number | bigint>(this.samples, data);
    this.tags = joined(this.tags, banks);
    return { input: this.takeFrames(accesses) };
  }

  /** A beat is valid only when full, so the last results need some more input to push them out. */
  flush(): Tables {
    const { channels, sink, source, interpolation, decimation, decimationPhase } = this.config;
    const lastOutput = ceilDiv(this.outputsFor(this.timesIn), source.lanes) * source.lanes - 1;
    const needed = Math.floor((lastOutput * decimation + decimationPhase) / interpolation) + 1;
    this.padding = ceilDiv(Math.max(needed, this.timesIn), sink.lanes) * sink.lanes - this.timesIn;

    const zeros = new Int16Array(this.padding * channels);
    this.samples = joined<number | bigint>(this.samples, zeros);
    this.tags = joined(this.tags, zeros);
    return { input: this.takeFrames([]) };
  }

  decode({ output, replies }: Tables): FirOutput {
    const { channels, source } = this.config;
    const fresh = (wire: number): IntArray => output?.[`data${wire}`] ?? [];
    const wires = this.beats.map((held, wire) => joined<number | bigint>(held, fresh(wire)));
    const frames = Math.floor(wires[0]!.length / source.perWire);
    const data = intArray(this.config.output, frames * source.lanes * channels);

    wires.forEach((values, wire) => {
      for (let beat = 0; beat < frames * source.perWire; beat++) {
        const index = sampleIndex(source, channels, beat, wire);
        if (index >= 0) setInt(data, index, values[beat]!);
        else if (Number(values[beat]) !== 0)
          throw new Mismatch(`a spare slot of wire ${wire} is not 0`);
      }
    });
    this.beats = wires.map((values) => values.slice(frames * source.perWire));

    const wanted = Math.max(0, this.outputsFor(this.timesIn) - this.timesOut);
    this.timesOut += frames * source.lanes;
    if (this.timesOut > this.outputsFor(this.timesIn + this.padding)) {
      throw new Mismatch(`${this.timesOut} results came out for ${this.timesIn} samples`);
    }
    const words: ArrayLike<number | bigint> | undefined = replies?.word;
    return {
      channels,
      data: data.slice(0, wanted * channels),
      replies: words && Array.from(words, Number),
    };
  }

  finish(): void {
    const expected = this.outputsFor(this.timesIn);
    if (this.timesOut < expected || this.beats[0]!.length > 0) {
      throw new Mismatch(`${this.timesOut} whole results came out, but ${expected} were due`);
    }
  }

  private outputsFor(times: number): number {
    const { interpolation, decimation, decimationPhase } = this.config;
    return Math.max(0, ceilDiv(times * interpolation - decimationPhase, decimation));
  }

  /** Rows for the accesses, and then for as many whole frames as there are. */
  private takeFrames(accesses: readonly BusAccess[]): Rows {
    const { channels, sink } = this.config;
    const frames = Math.floor(this.samples.length / (channels * sink.lanes));
    const length = accesses.length + frames * sink.perWire;
    const columns = Object.entries(inputColumns(this.config));
    const rows = Object.fromEntries(
      columns.map(([name, format]) => [name, intArray(format, length)]),
    );

    accesses.forEach(({ address, data }, row) => {
      setInt(rows.operation!, row, data === undefined ? operations.read : operations.write);
      setInt(rows.address!, row, address);
      setInt(rows.word!, row, data ?? 0);
    });
    for (let wire = 0; wire < sink.wires; wire++) {
      const [data, bank] = [rows[`data${wire}`]!, rows[`bank${wire}`]];
      for (let row = accesses.length; row < length; row++) {
        const index = sampleIndex(sink, channels, row - accesses.length, wire);
        if (index < 0) continue;
        setInt(data, row, this.samples[index]!);
        if (bank !== undefined) setInt(bank, row, this.tags[index]!);
      }
    }

    this.samples = this.samples.slice(frames * sink.lanes * channels);
    this.tags = this.tags.slice(frames * sink.lanes * channels);
    return rows;
  }
}
