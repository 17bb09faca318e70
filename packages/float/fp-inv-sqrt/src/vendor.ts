import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import { vendorOperand, vendorResult, vendorStatusPorts } from '@ip/float';
import { statusPorts, usualLatency, type InvSqrtConfig, type InvSqrtParams } from './params.js';

export const vendor = defineVendorInterface({
  name: 'altfp_inv_sqrt',
  parameters: { width_exp: 8, width_man: 23, pipeline: 26, rounding: 'TO_NEAREST' },
  defaultPipeline: usualLatency,
  ports: {
    ...vendorControlPorts,
    data: vendorOperand,
    result: vendorResult,
    ...vendorStatusPorts(statusPorts),
  },
  coreParams: (instance): Partial<InvSqrtParams> => pipelinedParams(instance),
  instanceOf: (config: InvSqrtConfig) => pipelinedInstance(config),
});
