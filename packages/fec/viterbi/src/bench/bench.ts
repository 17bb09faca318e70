import type { Bench } from '@ip/core';
import type { ViterbiConfig } from '../config.js';
import type { ViterbiInput, ViterbiOutput } from '../data.js';
import type { ViterbiParams } from '../params.js';
import type { ViterbiPorts } from '../rtl/ports.js';
import { lines, ViterbiCodec } from './codec.js';
import { connect } from './connect.js';
import { quietClocks } from './drive.js';
import { randomParams } from './random-params.js';
import { corners, stimulus } from './stimulus.js';
import { testDataInput } from './test-data.js';

export const bench: Bench<ViterbiParams, ViterbiConfig, ViterbiPorts, ViterbiInput, ViterbiOutput> =
  {
    connect,
    quietClocks,
    codec: (config) => new ViterbiCodec(config),
    stimulus,
    testbenchStimulus: (config, random) => corners(config, random, testDataInput(config)),
    lines,
    randomParams,
  };
