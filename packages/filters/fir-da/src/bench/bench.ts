import type { SampleBlock } from '@ip/common';
import type { Bench } from '@ip/core';
import { sampleLines } from '@ip/filter';
import type { FirDaConfig } from '../config.js';
import type { FirDaInput } from '../model.js';
import type { FirDaParams } from '../params.js';
import type { FirDaPorts } from '../rtl/ports.js';
import { FirDaCodec } from './codec.js';
import { connect, quietClocks } from './connect.js';
import { randomParams } from './random-params.js';
import { stimulus, wipe } from './stimulus.js';

export const bench: Bench<FirDaParams, FirDaConfig, FirDaPorts, FirDaInput, SampleBlock> = {
  connect,
  quietClocks,
  codec: (config) => new FirDaCodec(config),
  stimulus,
  wipe,
  lines: sampleLines,
  randomParams,
};
