/** @module @ip/fp-functions */
import { defineCore } from '@ip/core';
import { formatPresets, operatorCodec, operatorDomains, operatorFigures } from '@ip/float';
import { operatorFiles, operatorLines, type OperatorPorts, type Patterns } from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { connect } from './bench.js';
import { derive, type FunctionConfig } from './config.js';
import { functionModel } from './model/index.js';
import { params } from './params.js';
import { portsOf } from './ports.js';
import { preview } from './preview.js';
import { randomParams } from './random-params.js';
import { datapathOf } from './rtl/index.js';
import { stimulus } from './stimulus.js';

export type { FunctionConfig } from './config.js';
export { functionNames, type FunctionName } from './functions.js';
export type { FunctionParams } from './params.js';

/** Works a thing out once for each configuration: tracing a circuit can take a second. */
function perConfig<T>(make: (config: FunctionConfig) => T): (config: FunctionConfig) => T {
  const known = new WeakMap<FunctionConfig, T>();
  return (config) => {
    if (!known.has(config)) known.set(config, make(config));
    return known.get(config)!;
  };
}

const estimateOf = perConfig((config) =>
  datapathOf(config, config.signature).estimate().at(config.operator.latency),
);
const buildOf = perConfig((config) =>
  datapathOf(config, config.signature).plan(config.operator.latency),
);

export const fpFunctions = defineCore<
  typeof params,
  FunctionConfig,
  OperatorPorts,
  readonly Patterns[],
  Patterns[]
>({
  id: 'fp-functions',
  family: 'float',
  summary: 'Any of 44 floating-point functions, pipelined for a frequency or a latency',
  version: manifest.version,
  params,
  presets: formatPresets,
  derive,
  timing: ({ operator }) => ({ latency: operator.latency, throughput: { beats: 1, clocks: 1 } }),
  resources: (config) => ({ multipliers: estimateOf(config).multipliers }),
  figures: (config) => operatorFigures(estimateOf(config)),
  model: functionModel,
  domains: ({ operator }) => operatorDomains(operator),
  ports: (config) => portsOf(config, config.operator),
  rtl: (m, io, config) => buildOf(config)(m, io),
  bench: {
    connect,
    quietClocks: ({ operator }) => operator.latency + 4,
    codec: ({ operator }) => operatorCodec(operator),
    stimulus,
    lines: operatorLines,
    randomParams: (random) => randomParams(random),
  },
  files: operatorFiles,
  preview: (config, { input }) => preview(config, input?.flat()),
});
