import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import { vendorOperand, vendorResult, vendorStatusPorts } from '@ip/float';
import { statusPorts, type AbsConfig, type AbsParams } from './params.js';

const carriedIn = { direction: 'input', unconnected: 0 } as const;

export const vendor = defineVendorInterface({
  name: 'altfp_abs',
  parameters: { width_exp: 8, width_man: 23, pipeline: 0, rounding: 'TO_NEAREST' },
  ports: {
    ...vendorControlPorts,
    data: vendorOperand,
    ...Object.fromEntries(statusPorts.map((name) => [`${name}_in`, carriedIn])),
    result: vendorResult,
    ...vendorStatusPorts(statusPorts),
  },
  coreParams: (instance): Partial<AbsParams> => pipelinedParams(instance),
  instanceOf: (config: AbsConfig) => pipelinedInstance(config),
});
