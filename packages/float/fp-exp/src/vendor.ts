import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import { vendorOperand, vendorResult, vendorStatusPorts } from '@ip/float';
import { statusPorts, usualLatency, type ExpConfig, type ExpParams } from './params.js';

export const vendor = defineVendorInterface({
  name: 'altfp_exp',
  parameters: { width_exp: 8, width_man: 23, pipeline: 17, rounding: 'TO_NEAREST' },
  defaultPipeline: usualLatency,
  ports: {
    ...vendorControlPorts,
    data: vendorOperand,
    result: vendorResult,
    ...vendorStatusPorts(statusPorts),
  },
  coreParams: (instance): Partial<ExpParams> => pipelinedParams(instance),
  instanceOf: (config: ExpConfig) => pipelinedInstance(config),
});
