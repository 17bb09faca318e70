import {
  defineVendorInterface,
  pipelinedInstance,
  pipelinedParams,
  vendorControlPorts,
} from '@ip/float';
import { vendorOperand, vendorResult, vendorStatusPorts, vendorWord } from '@ip/float';
import { statusPorts, type MultConfig, type MultParams } from './params.js';

export const vendor = defineVendorInterface({
  name: 'altfp_mult',
  parameters: {
    width_exp: 8,
    width_man: 23,
    pipeline: 5,
    rounding: 'TO_NEAREST',
    dedicated_multiplier_circuitry: 'AUTO',
  },
  ports: {
    ...vendorControlPorts,
    dataa: vendorOperand,
    datab: vendorOperand,
    result: vendorResult,
    ...vendorStatusPorts([...statusPorts, 'denormal', 'indefinite']),
  },
  coreParams: (instance): Partial<MultParams> => ({
    ...pipelinedParams(instance),
    dedicatedMultiplier: vendorWord(
      'dedicated_multiplier_circuitry',
      instance.dedicated_multiplier_circuitry,
      ['auto', 'yes', 'no'],
    ),
  }),
  instanceOf: (config: MultConfig) => ({
    ...pipelinedInstance(config),
    dedicated_multiplier_circuitry: config.dedicatedMultiplier.toUpperCase(),
  }),
});
