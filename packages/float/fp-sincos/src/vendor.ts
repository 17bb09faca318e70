import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import { vendorOperand, vendorResult, vendorWord } from '@ip/float';
import { operations, type SincosConfig, type SincosParams } from './params.js';

export const vendor = defineVendorInterface({
  name: 'altfp_sincos',
  parameters: {
    width_exp: 8,
    width_man: 23,
    pipeline: 36,
    rounding: 'TO_NEAREST',
    operation: 'SIN',
  },
  ports: {
    ...vendorControlPorts,
    data: vendorOperand,
    result: vendorResult,
  },
  coreParams: (instance): Partial<SincosParams> => ({
    ...pipelinedParams(instance),
    operation: vendorWord('operation', instance.operation, operations),
  }),
  instanceOf: (config: SincosConfig) => ({
    ...pipelinedInstance(config),
    operation: config.operation.toUpperCase(),
  }),
});
