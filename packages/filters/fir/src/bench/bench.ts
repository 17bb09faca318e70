import type { Bench } from '@ip/core';
import { sampleLines } from '@ip/filter';
import type { FirConfig } from '../config.js';
import type { FirInput, FirOutput } from '../model.js';
import type { FirParams } from '../params.js';
import type { FirPorts } from '../rtl/ports.js';
import { FirCodec } from './codec.js';
import { connect, quietClocks } from './connect.js';
import { randomParams } from './random-params.js';
import { stimulus, wipe } from './stimulus.js';

export const bench: Bench<FirParams, FirConfig, FirPorts, FirInput, FirOutput> = {
  connect,
  quietClocks,
  periods: () => ({ main: 10, bus: 23 }),
  codec: (config) => new FirCodec(config),
  stimulus,
  wipe,
  lines: (output) => [
    ...sampleLines(output),
    ...output.flatMap(({ replies = [] }) => replies.map((word) => `reply ${word}`)),
  ],
  randomParams,
};
