import { maxOf, minOf, Refusal, type SampleBlock } from '@ip/common';
import { checkSampleBlock } from '@ip/filter';
import type { SerialFirConfig } from './config.js';

/** Samples. A complex one is two channels, real first. */
export interface SerialFirInput extends SampleBlock {
  /**
   * Taps to load from the first on, once earlier results have left and before these samples enter.
   * Complex parts alternate, real first.
   */
  readonly load?: readonly number[];
}

/** Refuses a block that the core's ports could not carry. */
export function checkInput(config: SerialFirConfig, block: SerialFirInput): void {
  const { parts, input, loadable } = config;
  checkSampleBlock({ channels: parts, input }, block);

  const { load } = block;
  if (load === undefined) return;
  if (!loadable) throw new Refusal('loadable=false allows no taps to be loaded');
  if (load.length % parts !== 0) throw new Refusal('the last tap to load has no imaginary part');
  const [min, max] = [minOf(input), maxOf(input)];
  const bad = load.findIndex((word) => !Number.isInteger(word) || word < min || word > max);
  if (bad < 0) return;
  const allowed = `dataWidth=${input.width} holds whole numbers from ${min} to ${max}`;
  throw new Refusal(`loaded word ${bad} is ${load[bad]}, but ${allowed}`);
}
