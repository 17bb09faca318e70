import { ceilDiv, Refusal, type IntArray, type SampleBlock } from '@ip/common';
import { createConvolver, type Convolver } from '@ip/convolve';
import type { Model, ModelOptions } from '@ip/core';
import { checkSampleBlock, type TaggedBlock } from '@ip/filter';
import { isStructuralZero, type FirConfig } from './config.js';
import { overflows, roundings } from './output-bits.js';

/** An access on the coefficient bus: a write if it has `data`, else a read. */
export interface BusAccess {
  readonly address: number;
  readonly data?: number;
}

export interface FirInput extends TaggedBlock {
  /** Carried out before the block's samples enter, once earlier results have left. */
  readonly accesses?: readonly BusAccess[];
}

export interface FirOutput extends SampleBlock {
  /** The replies to reads. One outside the taps' addresses gets none. */
  readonly replies?: readonly number[];
}

/** Refuses a block that the core's ports could not carry. */
export function checkInput(config: FirConfig, input: FirInput): void {
  const { data, banks, accesses } = input;
  checkSampleBlock(config, input);
  if (banks !== undefined && banks.length !== data.length) {
    throw new Refusal(`found ${banks.length} bank tags for ${data.length} samples`);
  }
  for (const { data: word } of accesses ?? []) {
    if (word === undefined ? config.isReadable : config.isWritable) continue;
    const wanted = word === undefined ? 'read' : 'write';
    throw new Refusal(`coefficientAccess=${config.coefficientAccess} allows no ${wanted}`);
  }
}

export class FirModel implements Model<FirInput, FirOutput> {
  private readonly banks: number[][];
  private convolver: Convolver;
  /** Enough of the latest input to bring a new convolver to the same history and phase. */
  private recent: number[] = [];

  constructor(
    private readonly config: FirConfig,
    private readonly options: ModelOptions,
  ) {
    this.banks = config.banks.map((bank) => [...bank]);
    this.convolver = this.newConvolver();
  }

  push(input: FirInput): FirOutput {
    const { channels, isWritable } = this.config;
    checkInput(this.config, input);
    const replies = input.accesses === undefined ? undefined : this.access(input.accesses);
    if (isWritable) this.remember(input.data);
    return { channels, data: this.convolver.push(input.data, input.banks), replies };
  }

  private access(accesses: readonly BusAccess[]): number[] {
    const { baseAddress, words } = this.config;
    const replies: number[] = [];
    for (const { address, data } of accesses) {
      const bank = this.banks[Math.floor((address - baseAddress) / words)];
      const tap = (address - baseAddress) % words;
      if (bank === undefined) continue;
      if (data === undefined) replies.push(bank[tap]!);
      else this.write(bank, tap, data);
    }
    if (accesses.some(({ data }) => data !== undefined)) {
      this.convolver = this.newConvolver();
      this.convolver.push(Float64Array.from(this.recent));
    }
    return replies;
  }

  private write(bank: number[], tap: number, data: number): void {
    const { coefficientWidth, symmetry, taps } = this.config;
    if (isStructuralZero(this.config, tap)) return;
    const value = BigInt.asIntN(coefficientWidth, BigInt(data));
    if (symmetry !== 'none')
      bank[taps - 1 - tap] = Number(symmetry === 'symmetric' ? value : -value);
    bank[tap] = Number(value);
  }

  private remember(data: IntArray): void {
    const { channels, decimation, interpolation, taps } = this.config;
    // Forgetting whole rounds of `decimation` samples keeps the phase.
    const round = channels * decimation;
    const total = this.recent.length + data.length;
    const surplus = total - channels * ceilDiv(taps, interpolation);
    const forgotten = Math.max(0, Math.floor(surplus / round) * round);
    const fresh: ArrayLike<number | bigint> = data.slice(
      Math.max(0, forgotten - this.recent.length),
    );
    this.recent = this.recent.slice(forgotten).concat(Array.from(fresh, Number));
  }

  private newConvolver(): Convolver {
    const { config } = this;
    return createConvolver({
      banks: this.banks.map((bank) => [...bank]),
      input: config.input,
      channels: config.channels,
      interpolation: config.interpolation,
      decimation: config.decimation,
      phase: config.decimationPhase,
      output: {
        format: config.output,
        dropBits: config.outputLsbDrop,
        rounding: roundings[config.outputLsbRounding],
        overflow: overflows[config.outputMsbRounding],
      },
      reuseOutput: this.options.reuseOutput,
    });
  }
}
