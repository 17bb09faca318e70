import { Mismatch, type Columns, type Tables } from '@ip/bench';
import { intArray, intArrayOf, setInt, type SampleBlock } from '@ip/common';
import type { Codec } from '@ip/core';
import { outputLayout, type FirDaConfig } from '../config.js';
import { checkInput, type FirDaInput } from '../model.js';

/** What a row of the input does. Only a reloadable core has this column. */
export const operations = { sample: 0, startReload: 1, word: 2 } as const;

export function inputColumns({ input, coefficient, reloadable }: FirDaConfig): Columns {
  if (!reloadable) return { data: input };
  return { data: input, operation: { width: 2, signed: false }, word: coefficient };
}

export class FirDaCodec implements Codec<FirDaInput, SampleBlock> {
  /** Values that do not fill a sample time yet. */
  private held: (number | bigint)[] = [];
  /** Samples in a decimator's unfinished block. */
  private phase = 0;
  private due = 0;
  private received = 0;

  constructor(private readonly config: FirDaConfig) {}

  encode(input: FirDaInput): Tables {
    checkInput(this.config, input);
    const { data, reload } = input;
    const { interpolation, decimation } = this.config;
    const samples = (reload === undefined ? this.phase : 0) + data.length;
    this.due += Math.floor(samples / decimation) * interpolation;
    this.phase = samples % decimation;

    const first = reload === undefined ? 0 : 1 + reload.length;
    const columns = Object.entries(inputColumns(this.config));
    const rows = Object.fromEntries(
      columns.map(([name, format]) => [name, intArray(format, first + data.length)]),
    );
    if (reload !== undefined) setInt(rows.operation!, 0, operations.startReload);
    reload?.forEach((word, index) => {
      setInt(rows.operation!, 1 + index, operations.word);
      setInt(rows.word!, 1 + index, word);
    });
    data.forEach((sample, index) => setInt(rows.data!, first + index, sample));
    return { input: rows };
  }

  decode({ output }: Tables): SampleBlock {
    const { channels, format } = outputLayout(this.config);
    const { data: sums = [], centre } = output ?? {};
    sums.forEach((sum, index) => {
      if (centre !== undefined) this.held.push(centre[index]!);
      this.held.push(sum);
    });
    this.received += sums.length;
    if (this.received > this.due) this.mismatch();

    const whole = this.held.splice(0, this.held.length - (this.held.length % channels));
    return { channels, data: intArrayOf(format, whole) };
  }

  finish(): void {
    if (this.received < this.due) this.mismatch();
  }

  private mismatch(): never {
    throw new Mismatch(`${this.received} results came out, but ${this.due} were due`);
  }
}
