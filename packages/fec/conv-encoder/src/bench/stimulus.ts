import { range, type Random } from '@ip/common';
import type { BitChunk } from '@ip/trellis';
import type { EncoderInput } from '../data.js';
import type { EncoderConfig } from '../params.js';
import { timing } from '../timing.js';

/** Plain streaming, then blocks of every code set and of awkward lengths, then misuse. */
export function stimulus(config: EncoderConfig, random: Random): EncoderInput[] {
  const { codes, maxBlock } = config;
  const isStored = config.termination === 'tailBiting';
  const block = (codeSet: number, steps: number, last = true): BitChunk => {
    const most = 2 ** config.inputWidth - 1;
    return { bits: Uint8Array.from(range(steps), () => random.int(0, most)), codeSet, last };
  };

  // Enough to show the throughput once the core has settled.
  const steps = Math.max(100, 2 * timing(config).throughput.beats + 1);
  const plain = isStored
    ? range(Math.max(2, Math.ceil(steps / maxBlock))).map(() => block(0, maxBlock))
    : [block(0, steps)];

  const varied = range(4).flatMap((round) =>
    codes.map(({ constraintLength }, codeSet) => {
      const least = isStored ? constraintLength - 1 : 1;
      const most = isStored ? Math.min(maxBlock, 60) : 60;
      return block(codeSet, round < 2 ? least + round : random.int(least, most));
    }),
  );

  const shortest = codes[0]!.constraintLength - 1;
  const split = [block(0, 1, false), block(0, shortest, false), block(0, 0)];
  const badLengths = isStored ? [block(0, shortest - 1), block(0, maxBlock + 1)] : [];
  const highestSelect = block(2 ** config.selectWidth - 1, config.maxConstraintLength);
  return [plain, ...varied, ...split, ...badLengths, highestSelect, block(0, shortest + 1)];
}
