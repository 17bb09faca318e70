import { setInt, type IntArray, type SampleBlock } from '@ip/common';
import type { Convolver } from '@ip/convolve';
import type { Model, ModelOptions } from '@ip/core';
import type { Banks } from '@ip/filter';
import { isZeroCentre, type SerialFirConfig } from './config.js';
import { convolverOf } from './convolution.js';
import { checkInput, type SerialFirInput } from './input.js';

/** The taps after a load. Words past the last are ignored, and taps past the last word stay. */
function loaded(config: SerialFirConfig, before: Banks, words: readonly number[]): Banks {
  const { taps, parts, loadTaps, symmetry } = config;
  return before.map((old, part) =>
    old.map((value, tap) => {
      const isMirrored = tap >= loadTaps;
      const word = words[(isMirrored ? taps - 1 - tap : tap) * parts + part];
      if (word === undefined || isZeroCentre(config, tap)) return value;
      return isMirrored && symmetry === 'odd' ? 0 - word : word;
    }),
  );
}

export class SerialFirModel implements Model<SerialFirInput, SampleBlock> {
  private taps: Banks;
  private convolver: Convolver;
  /** Enough of the latest input to bring a new convolver to the same history and phase. */
  private recent: number[] = [];
  /** For a decimator's result that was part summed when taps were loaded. */
  private straddling: { taps: Banks; convolver: Convolver } | undefined;

  constructor(
    private readonly config: SerialFirConfig,
    private readonly options: ModelOptions,
  ) {
    this.taps = config.tapParts;
    this.convolver = this.resumedWith(this.taps);
  }

  push(input: SerialFirInput): SampleBlock {
    const { parts, loadable } = this.config;
    checkInput(this.config, input);
    if (input.load !== undefined) this.load(input.load);
    if (loadable) this.remember(input.data);

    const data = this.convolver.push(input.data);
    this.finishStraddling(input.data, data);
    return { channels: parts, data };
  }

  private load(words: readonly number[]): void {
    const { parts, decimation = 1 } = this.config;
    const before = this.straddling?.taps ?? this.taps;
    this.taps = loaded(this.config, this.taps, words);
    this.convolver = this.resumedWith(this.taps);

    // A decimator spends each input on one arm of its taps. Arms that are spent keep the old ones.
    const nextArm = (decimation - ((this.recent.length / parts) % decimation)) % decimation;
    if (nextArm === decimation - 1) return;
    const taps = this.taps.map((fresh, part) =>
      fresh.map((value, tap) => (tap % decimation <= nextArm ? value : before[part]![tap]!)),
    );
    this.straddling = { taps, convolver: this.resumedWith(taps) };
  }

  private finishStraddling(samples: IntArray, results: IntArray): void {
    const { parts, decimation = 1 } = this.config;
    const mixed = this.straddling?.convolver.push(samples.slice(0, decimation * parts)) ?? [];
    if (mixed.length === 0) return;
    for (let part = 0; part < parts; part++) setInt(results, part, mixed[part]!);
    this.straddling = undefined;
  }

  private remember(data: IntArray): void {
    const { parts, taps, decimation = 1 } = this.config;
    // Forgetting whole rounds of `decimation` samples keeps the phase.
    const round = parts * decimation;
    const surplus = this.recent.length + data.length - parts * taps;
    const forgotten = Math.max(0, Math.floor(surplus / round) * round);
    const fresh: ArrayLike<number | bigint> = data.slice(
      Math.max(0, forgotten - this.recent.length),
    );
    this.recent = this.recent.slice(forgotten).concat(Array.from(fresh, Number));
  }

  private resumedWith(taps: Banks): Convolver {
    const convolver = convolverOf(this.config, taps, this.options);
    convolver.push(Float64Array.from(this.recent));
    return convolver;
  }
}
