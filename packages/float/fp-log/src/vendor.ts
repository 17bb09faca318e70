import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import { vendorOperand, vendorResult, vendorStatusPorts } from '@ip/float';
import { statusPorts, usualLatency, type LogConfig, type LogParams } from './params.js';

export const vendor = defineVendorInterface({
  name: 'altfp_log',
  parameters: { width_exp: 8, width_man: 23, pipeline: 21 },
  defaultPipeline: usualLatency,
  ports: {
    ...vendorControlPorts,
    data: vendorOperand,
    result: vendorResult,
    ...vendorStatusPorts(statusPorts),
  },
  coreParams: (instance): Partial<LogParams> => pipelinedParams(instance),
  instanceOf: (config: LogConfig) => pipelinedInstance(config),
});
