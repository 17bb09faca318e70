import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import { vendorOperand, vendorResult, vendorStatusPorts } from '@ip/float';
import { statusPorts, usualLatency, type InvConfig, type InvParams } from './params.js';

export const vendor = defineVendorInterface({
  name: 'altfp_inv',
  parameters: { width_exp: 8, width_man: 23, pipeline: 20, rounding: 'TO_NEAREST' },
  defaultPipeline: usualLatency,
  ports: {
    ...vendorControlPorts,
    data: vendorOperand,
    result: vendorResult,
    ...vendorStatusPorts(statusPorts),
  },
  coreParams: (instance): Partial<InvParams> => pipelinedParams(instance),
  instanceOf: (config: InvConfig) => pipelinedInstance(config),
});
