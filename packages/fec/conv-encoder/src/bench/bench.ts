import type { Bench } from '@ip/core';
import type { CodedChunk, EncoderInput, EncoderOutput } from '../data.js';
import type { EncoderConfig, EncoderParams } from '../params.js';
import { storeLatency } from '../rtl/block-store.js';
import type { Ports } from '../rtl/ports.js';
import { EncoderCodec } from './codec.js';
import { connect } from './connect.js';
import { randomParams } from './random-params.js';
import { stimulus } from './stimulus.js';

function linesOf({ words, keep, points, last, endState }: CodedChunk): string[] {
  const steps = Array.from(words, (word, step) => {
    const point = points === undefined ? '' : ` at point ${points[step]}`;
    return `${word.toString(2)} keeping ${keep[step]!.toString(2)}${point}`;
  });
  return last ? [...steps, `an end in state ${endState}`] : steps;
}

function lines(output: readonly EncoderOutput[]): string[] {
  const steps = output.flatMap(({ chunks }) => chunks.flatMap(linesOf));
  const error = output.at(-1)?.error ?? 0;
  return error === 0 ? steps : [...steps, `error ${error}`];
}

export const bench: Bench<EncoderParams, EncoderConfig, Ports, EncoderInput, EncoderOutput> = {
  connect,
  quietClocks: () => storeLatency + 2,
  codec: (config) => new EncoderCodec(config),
  stimulus,
  lines,
  randomParams,
};
