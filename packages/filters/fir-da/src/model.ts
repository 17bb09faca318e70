import { intArray, range, Refusal, type IntArray, type SampleBlock } from '@ip/common';
import { createConvolver, type Convolver } from '@ip/convolve';
import type { Model, ModelOptions } from '@ip/core';
import { checkSampleBlock } from '@ip/filter';
import { outputLayout, type FirDaConfig } from './config.js';
import { isStructuralZero, tapProblem } from './taps.js';

export interface FirDaInput extends SampleBlock {
  /** Words for `LD_DIN`, loaded before the block's samples enter, once earlier results have left. */
  readonly reload?: readonly number[];
}

/** Refuses a block that the core's ports could not carry. */
export function checkInput(config: FirDaConfig, input: FirDaInput): void {
  checkSampleBlock(config, input);
  const { reload } = input;
  if (reload === undefined) return;
  if (!config.reloadable) throw new Refusal('a reload needs reloadable=true');
  if (reload.length < config.words) {
    throw new Refusal(`a reload takes ${config.words} words, but this one has ${reload.length}`);
  }
  reload.forEach((word, index) => {
    const problem = tapProblem(word, config.coefficient);
    if (problem !== undefined) throw new Refusal(`word ${index} of the reload ${problem}`);
  });
}

function tapsFromWords(config: FirDaConfig, words: readonly number[]): number[] {
  const { taps, symmetry } = config;
  return range(taps).map((tap) => {
    if (isStructuralZero(config, tap)) return 0;
    if (tap < config.words) return words[tap]!;
    const mirror = words[taps - 1 - tap]!;
    return symmetry === 'symmetric' ? mirror : 0 - mirror;
  });
}

/** The taps with the zeros that an interpolated filter implies between them. */
export function impulseResponse(taps: readonly number[], zeroPacking: number): number[] {
  const length = (taps.length - 1) * zeroPacking + 1;
  return range(length).map((index) => (index % zeroPacking === 0 ? taps[index / zeroPacking]! : 0));
}

export class FirDaModel implements Model<FirDaInput, SampleBlock> {
  private filter: Convolver;
  /** The in-phase path of a Hilbert filter. */
  private delay: Convolver | undefined;
  /** Samples of a decimator's unfinished block, which a reset would drop. */
  private waiting = new Float64Array();

  constructor(
    private readonly config: FirDaConfig,
    private readonly options: ModelOptions = {},
  ) {
    this.filter = this.convolver(config.coefficients);
    this.delay = this.centreDelay();
  }

  push(input: FirDaInput): SampleBlock {
    checkInput(this.config, input);
    if (input.reload !== undefined) this.reload(input.reload);

    const { channels, format } = outputLayout(this.config);
    const filtered = this.filter.push(this.wholeBlocks(input.data));
    if (this.delay === undefined) return { channels, data: filtered };

    const delayed = this.delay.push(input.data);
    const data = intArray(format, 2 * filtered.length);
    for (let index = 0; index < filtered.length; index++) {
      data[2 * index] = delayed[index]!;
      data[2 * index + 1] = filtered[index]!;
    }
    return { channels, data };
  }

  /** What `RST` does between two pushes: the history stays, and a decimator starts a new block. */
  reset(): void {
    if (!this.config.hasReset) throw new Refusal('a reset needs hasReset=true');
    this.waiting = new Float64Array();
  }

  private reload(words: readonly number[]): void {
    this.filter = this.convolver(tapsFromWords(this.config, words));
    this.delay = this.centreDelay();
    this.waiting = new Float64Array();
  }

  private wholeBlocks(data: IntArray): IntArray {
    const { hasReset, decimation } = this.config;
    if (!hasReset || decimation === 1) return data;

    const all = new Float64Array(this.waiting.length + data.length);
    all.set(this.waiting);
    all.set(Array.isArray(data) ? data.map(Number) : data, this.waiting.length);
    const whole = all.length - (all.length % decimation);
    this.waiting = all.slice(whole);
    return all.subarray(0, whole);
  }

  private centreDelay(): Convolver | undefined {
    const { filterType, taps } = this.config;
    if (filterType !== 'hilbert') return undefined;
    return this.convolver([...range((taps - 1) / 2).fill(0), 1]);
  }

  private convolver(taps: readonly number[]): Convolver {
    const { input, channels, interpolation, decimation, zeroPacking } = this.config;
    return createConvolver({
      banks: [impulseResponse(taps, zeroPacking)],
      input,
      channels,
      interpolation,
      decimation,
      phase: decimation - 1,
      output: { format: outputLayout(this.config).format },
      reuseOutput: this.options.reuseOutput,
    });
  }
}
