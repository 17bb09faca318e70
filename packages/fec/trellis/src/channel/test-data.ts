import { ParameterRefusal } from '@ip/common';
import { int, real, type Param, type ParamsOf } from '@ip/core';
import * as z from 'zod/mini';
import type { SoftChunk } from '../chunks.js';
import type { Code, Termination } from '../code.js';
import { encodeBlock, type EncodedBlock } from '../encoder.js';
import { Channel, type Received } from './channel.js';
import { Noise } from './noise.js';

const maxTestBits = 50_000_000;

const decibels = real({ min: -10, max: 100, default: 4, doc: '' });

const ebN0Db: Param<number | 'none'> = {
  schema: z.union([decibels.schema as z.ZodMiniNumber, z.literal('none')]),
  doc: 'Test data: Eb/N0 in dB at the punctured rate, or none for no noise',
  allowed: `${decibels.allowed}, or none`,
  choices: '-10 to 100, none',
  default: decibels.default,
  fromText: (text) => (text.trim().toLowerCase() === 'none' ? 'none' : decibels.fromText(text)),
};

/** The parameters of test data, to spread into a core's own. */
export const testDataParams = {
  bitsPerBlock: int({
    min: 3,
    max: maxTestBits - 1,
    default: 200,
    doc: 'Test data: steps in a block, not counting its tail',
  }),
  blocks: int({
    min: 1,
    max: maxTestBits - 1,
    default: 4,
    doc: 'Test data: blocks, but never fewer than there are code sets',
  }),
  ebN0Db,
  softStep: real({
    min: 1e-6,
    max: 1e9,
    doc: 'The amplitude between soft levels, for signals at +1 and -1; by default 3.2 / 2^softBits',
  }),
  seed: int({ min: 0, max: 0xffff_ffff, default: 1, doc: 'Test data: the seed' }),
};

export type TestDataParams = ParamsOf<typeof testDataParams>;

export interface TestDataOptions extends Partial<TestDataParams> {
  readonly codes: readonly Code[];
  readonly termination: Termination;
  readonly softBits: number;
}

/** One block, as sent and as received. `endState` is the decoder's `tr_init_state`. */
export interface TestBlock extends EncodedBlock, Received, SoftChunk {
  readonly codeSet: number;
  readonly code: Code;
}

function sizeOf(options: TestDataOptions): { bitsPerBlock: number; blocks: number } {
  const { bitsPerBlock = testDataParams.bitsPerBlock.default } = options;
  const { blocks = testDataParams.blocks.default } = options;
  return { bitsPerBlock, blocks: Math.max(blocks, options.codes.length) };
}

/** Applies the rules between the parameters of test data, throwing a `ParameterRefusal`. */
export function checkTestData(options: TestDataOptions): void {
  const { bitsPerBlock, blocks } = sizeOf(options);
  const least = Math.max(...options.codes.map((code) => code.constraintLength));
  if (bitsPerBlock < least) {
    const reason = `found ${bitsPerBlock}, but it must be at least the constraint length, ${least}`;
    throw new ParameterRefusal('bitsPerBlock', reason);
  }
  if (bitsPerBlock * blocks >= maxTestBits) {
    const reason = `${blocks} of ${bitsPerBlock} bits are too many; the total must be under ${maxTestBits}`;
    throw new ParameterRefusal('blocks', reason);
  }
}

/** Random input for a number of steps, with an uncoded bit in each for TCM. */
export function randomData(code: Code, steps: number, noise: Noise): Uint8Array {
  const data = noise.bits(new Uint8Array(steps));
  if (code.mode !== 'tcm') return data;
  return noise.bits(new Uint8Array(steps)).map((uncoded, step) => 2 * uncoded + data[step]!);
}

/** Seeded random blocks that take the code sets in turn, encoded and sent through the channel. */
export function* testBlocks(options: TestDataOptions): Generator<TestBlock> {
  checkTestData(options);
  const { codes, termination, softBits, softStep, seed = testDataParams.seed.default } = options;
  const { bitsPerBlock, blocks } = sizeOf(options);
  const level = options.ebN0Db ?? ebN0Db.default;
  const channels = codes.map(
    (code) =>
      new Channel(code, { softBits, softStep, ebN0Db: level === 'none' ? undefined : level }),
  );

  for (let index = 0; index < blocks; index++) {
    const codeSet = index % codes.length;
    const code = codes[codeSet]!;
    const noise = new Noise(seed, index);
    const block = encodeBlock(code, randomData(code, bitsPerBlock, noise), termination);
    yield { ...block, ...channels[codeSet]!.transmit(block, noise), codeSet, code, last: true };
  }
}
