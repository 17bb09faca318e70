import type { SampleBlock } from '@ip/common';
import type { Bench } from '@ip/core';
import { sampleLines } from '@ip/filter';
import type { SerialFirConfig } from '../config.js';
import type { SerialFirInput } from '../input.js';
import type { SerialFirParams } from '../params.js';
import type { SerialFirPorts } from '../rtl/ports.js';
import { SerialFirCodec } from './codec.js';
import { connect, quietClocks } from './connect.js';
import { randomParams } from './random-params.js';
import { stimulus, wipe } from './stimulus.js';

export const bench: Bench<
  SerialFirParams,
  SerialFirConfig,
  SerialFirPorts,
  SerialFirInput,
  SampleBlock
> = {
  connect,
  quietClocks,
  codec: (config) => new SerialFirCodec(config),
  stimulus,
  wipe,
  lines: sampleLines,
  randomParams,
};
