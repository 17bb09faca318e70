import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import { vendorOperand, vendorResult, vendorStatusPorts, vendorWord } from '@ip/float';
import { statusPorts, type AddSubConfig, type AddSubParams } from './params.js';

export const vendor = defineVendorInterface({
  name: 'altfp_add_sub',
  parameters: {
    width_exp: 8,
    width_man: 23,
    pipeline: 11,
    rounding: 'TO_NEAREST',
    direction: 'ADD',
    optimize: 'SPEED',
  },
  ports: {
    ...vendorControlPorts,
    dataa: vendorOperand,
    datab: vendorOperand,
    add_sub: { direction: 'input', unconnected: 1 },
    result: vendorResult,
    ...vendorStatusPorts([...statusPorts, 'denormal', 'indefinite']),
  },
  coreParams: (instance): Partial<AddSubParams> => ({
    ...pipelinedParams(instance),
    direction: vendorWord('direction', instance.direction, ['add', 'sub', 'variable']),
    optimize: vendorWord('optimize', instance.optimize, ['speed', 'area']),
  }),
  instanceOf: (config: AddSubConfig) => ({
    ...pipelinedInstance(config),
    direction: config.direction.toUpperCase(),
    optimize: config.optimize.toUpperCase(),
  }),
});
