import { choice, flag, int, type ParamsOf } from '@ip/core';
import { checkedFormat, controlParams, vendorParams } from '@ip/float';
import { matrixParams, sizeChoice, type MatrixConfig, type Shape } from '@ip/matrix';

export const dimensions = [4, 6, 8, 16, 32, 64];

export const params = {
  dimension: sizeChoice(dimensions, { default: 8, doc: 'Rows, and columns' }),
  blocks: int({
    min: 2,
    max: 16,
    default: 2,
    doc: 'The most banks of RAM, each with a multiplier: more are faster, with the same results',
  }),
  complex: flag({ default: false, doc: 'Hermitian matrices, with the real part in the low bits' }),
  ...matrixParams,
  rootLatency: int({ min: 1, max: 64, default: 28, doc: 'Registers in the square root' }),
  dividerLatency: int({ min: 1, max: 64, default: 33, doc: 'Registers in the divider' }),
  clockEnable: controlParams.clockEnable,
  portNames: choice(['module', 'table'], {
    default: 'module',
    doc: "table has the guide's loaddata, outdata and ready for datain, dataout and busy",
  }),
  ...vendorParams('altfp_matrix_inv'),
};

export type InvParams = ParamsOf<typeof params>;

export type InvConfig = InvParams & MatrixConfig & { readonly shape: Shape };

export function configOf(given: InvParams): InvConfig {
  const shape = { rows: given.dimension, columns: given.dimension };
  return { ...given, format: checkedFormat(given), shape };
}
