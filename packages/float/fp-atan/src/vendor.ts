import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import { vendorOperand, vendorResult } from '@ip/float';
import type { AtanConfig, AtanParams } from './params.js';

export const vendor = defineVendorInterface({
  name: 'altfp_atan',
  parameters: { width_exp: 8, width_man: 23, pipeline: 34, rounding: 'TO_NEAREST' },
  ports: {
    ...vendorControlPorts,
    data: vendorOperand,
    result: vendorResult,
  },
  coreParams: (instance): Partial<AtanParams> => pipelinedParams(instance),
  instanceOf: (config: AtanConfig) => pipelinedInstance(config),
});
