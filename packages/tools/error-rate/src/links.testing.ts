import { Core } from '@ip/core';
import { coreTemplate } from '@ip/core-template';
import { Noise } from '@ip/trellis';
import { Sweep } from './index.js';

export const blockBits = 10_000;

/** A block with bursts at this rate for each bit, of 1 to 29 errors each and so 15 on average. */
export function burstyBlock(burstRate, noise) {
  const fraction = () =>
    (noise.bits(new Uint8Array(32)).reduce((a, b) => 2 * a + b) + 0.5) / 2 ** 32;
  const gap = () => -Math.log(fraction()) / burstRate;
  const decoded = new Uint8Array(blockBits);
  for (let at = gap(); at < blockBits; at += gap()) {
    const start = Math.floor(at);
    decoded.fill(1, start, start + Math.ceil(29 * fraction()));
  }
  return { sent: new Uint8Array(blockBits), decoded, channel: { symbols: 100, errors: 7 } };
}

/** A stand-in for a decoder, whose bursts get ten times rarer with each decibel. */
const bursty = new Core({
  ...coreTemplate.declaration,
  errorRate: {
    unusedParams: [],
    paramsForRate: () => ({}),
    links: () => [
      {
        rate: '1/2',
        summary: 'bursts <made up>',
        blockBits,
        send: (ebN0Db, seed, stream) => burstyBlock(10 ** -ebN0Db, new Noise(seed, ...stream)),
      },
    ],
  },
});

export function sweepOf(changes = {}) {
  const plan = {
    core: bursty.id,
    params: {},
    ebN0Db: [3, 4, 9],
    errors: 2000,
    maxBits: 3e6,
    seed: 1,
  };
  return new Sweep(bursty, { ...plan, ...changes });
}
