import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import { vendorOperand, vendorStatusPorts } from '@ip/float';
import { statusPorts, type CompareConfig, type CompareParams } from './params.js';

export const vendor = defineVendorInterface({
  name: 'altfp_compare',
  parameters: { width_exp: 8, width_man: 23, pipeline: 3, rounding: 'TO_NEAREST' },
  ports: {
    ...vendorControlPorts,
    dataa: vendorOperand,
    datab: vendorOperand,
    ...vendorStatusPorts(statusPorts),
  },
  coreParams: (instance): Partial<CompareParams> => pipelinedParams(instance),
  instanceOf: (config: CompareConfig) => pipelinedInstance(config),
});
