import { defineVendorInterface, vendorOperand, vendorResult, vendorStatusPorts } from '@ip/float';
import type { InvConfig, InvParams } from './params.js';

export const vendor = defineVendorInterface({
  name: 'altfp_matrix_inv',
  parameters: { width_exp: 8, width_man: 23, dimension: 8, blocks: 2, rounding: 'TO_NEAREST' },
  ports: {
    sysclk: { direction: 'input' },
    enable: { direction: 'input', unconnected: 1 },
    reset: { direction: 'input', unconnected: 0 },
    load: { direction: 'input' },
    datain: vendorOperand,
    dataout: vendorResult,
    ...vendorStatusPorts(['outvalid', 'busy', 'done']),
  },
  coreParams: ({ width_exp, width_man, dimension, blocks }): Partial<InvParams> => ({
    exponentWidth: width_exp,
    mantissaWidth: width_man,
    dimension,
    blocks,
    clockEnable: true,
    asyncClear: true,
  }),
  instanceOf: ({ exponentWidth, mantissaWidth, dimension, blocks }: InvConfig) => ({
    width_exp: exponentWidth,
    width_man: mantissaWidth,
    dimension,
    blocks,
  }),
});
