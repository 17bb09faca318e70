import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import {
  vendorOperand,
  vendorResult,
  vendorStatusPorts,
  vendorWord,
  type PipelinedParameters,
} from '@ip/float';
import { longLatency, statusPorts, type DivConfig, type DivParams } from './params.js';

function isByDigits({ pipeline, width_man }: PipelinedParameters): boolean {
  return pipeline >= longLatency(width_man);
}

export const vendor = defineVendorInterface({
  name: 'altfp_div',
  parameters: {
    width_exp: 8,
    width_man: 23,
    pipeline: 33,
    rounding: 'TO_NEAREST',
    optimize: 'SPEED',
  },
  defaultPipeline: longLatency,
  ports: {
    ...vendorControlPorts,
    dataa: vendorOperand,
    datab: vendorOperand,
    result: vendorResult,
    ...vendorStatusPorts([...statusPorts, 'denormal', 'indefinite']),
  },
  coreParams: (instance): Partial<DivParams> => ({
    ...pipelinedParams(instance),
    optimize: isByDigits(instance)
      ? vendorWord('optimize', instance.optimize, ['speed', 'area'])
      : undefined,
  }),
  instanceOf: (config: DivConfig) => ({
    ...pipelinedInstance(config),
    optimize: (config.optimize ?? 'speed').toUpperCase(),
  }),
  unused: (instance) => (isByDigits(instance) ? [] : ['optimize']),
});
