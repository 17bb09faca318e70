import * as float from '@ip/float';

const statusPorts = ['nan'];

/** No core is a fused multiply-add alone, so this one puts ports round its model and circuit. */
export const fma = float.defineOperator({
  id: 'fma',
  summary: 'Fused multiply-add',
  version: '0',
  params: float.arithmeticParams(statusPorts, '4'),
  presets: {},
  derive: (params) =>
    float.deriveArithmetic(params, { operands: ['a', 'b', 'c'], statusPorts, defaultLatency: 4 }),
  compute: (config, { a, b, c, rm }) =>
    float.ieeeResults(config.format, float.floatFma(float.arithmeticOf(config, rm), a, b, c)),
  circuit: (m, config, { a, b, c, rm }) =>
    float.ieeeSignals(float.fmaCircuit(m, float.circuitOptionsOf(config, rm), a, b, c)),
  randomParams: (random) => float.randomArithmeticParams(random, statusPorts),
});
