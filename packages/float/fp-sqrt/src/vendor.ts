import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import { vendorOperand, vendorResult, vendorStatusPorts } from '@ip/float';
import { longLatency, statusPorts, type SqrtConfig, type SqrtParams } from './params.js';

export const vendor = defineVendorInterface({
  name: 'altfp_sqrt',
  parameters: { width_exp: 8, width_man: 23, pipeline: 28, rounding: 'TO_NEAREST' },
  defaultPipeline: longLatency,
  ports: {
    ...vendorControlPorts,
    data: vendorOperand,
    result: vendorResult,
    ...vendorStatusPorts(statusPorts),
  },
  coreParams: (instance): Partial<SqrtParams> => pipelinedParams(instance),
  instanceOf: (config: SqrtConfig) => pipelinedInstance(config),
});
