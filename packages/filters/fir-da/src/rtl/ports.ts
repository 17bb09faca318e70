import { clog2, type IntFormat } from '@ip/common';
import {
  bool,
  input,
  IntType,
  output,
  uint,
  type DomainSpecs,
  type Inside,
  type Outside,
} from '@ip/hdl';
import type { FirDaConfig } from '../config.js';

export const typeFor = ({ width, signed }: IntFormat): IntType => new IntType(width, signed);

export function domains({ hasReset }: FirDaConfig): DomainSpecs {
  return { main: hasReset ? { clock: 'CLK', reset: { name: 'RST' } } : { clock: 'CLK' } };
}

export function ports(config: FirDaConfig) {
  const { reloadable, hasChannelSelect } = config;
  const isHilbert = config.filterType === 'hilbert';
  const [sample, result] = [typeFor(config.input), typeFor(config.output)];
  const channel = uint(clog2(config.channels));
  const onlyIf = <P>(isThere: boolean, port: P): P | undefined => (isThere ? port : undefined);

  return {
    ND: input(bool),
    DIN: input(sample),
    RFD: output(bool),
    RDY: output(bool),
    DOUT: onlyIf(!isHilbert, output(result)),
    DOUT_I: onlyIf(isHilbert, output(sample)),
    DOUT_Q: onlyIf(isHilbert, output(result)),
    SEL_I: onlyIf(hasChannelSelect, output(channel)),
    SEL_O: onlyIf(hasChannelSelect, output(channel)),
    COEF_LD: onlyIf(reloadable, input(bool)),
    LD_WE: onlyIf(reloadable, input(bool)),
    LD_DIN: onlyIf(reloadable, input(typeFor(config.coefficient))),
  };
}

export type FirDaPorts = ReturnType<typeof ports>;
export type FirDaInside = Inside<FirDaPorts>;
export type FirDaOutside = Outside<FirDaPorts>;
