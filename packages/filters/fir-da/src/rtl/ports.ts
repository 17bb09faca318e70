import { handshakeIn, handshakeOut, loadPins } from '@ip/blocks';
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
import { drainClocks, outputBacklog } from './plan.js';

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

  const samples = handshakeIn('samples');
  const results = handshakeOut('results', { backlog: outputBacklog(config) });
  const reload = loadPins('reload', { settleClocks: drainClocks(config) });
  return {
    ND: samples('valid', input(bool)),
    DIN: samples('data', input(sample)),
    RFD: samples('ready', output(bool)),
    RDY: results('valid', output(bool)),
    DOUT: onlyIf(!isHilbert, results('data', output(result))),
    DOUT_I: onlyIf(isHilbert, results('data', output(sample))),
    DOUT_Q: onlyIf(isHilbert, results('data', output(result))),
    SEL_I: onlyIf(hasChannelSelect, output(channel)),
    SEL_O: onlyIf(hasChannelSelect, results('channel', output(channel))),
    COEF_LD: onlyIf(reloadable, reload('start', input(bool))),
    LD_WE: onlyIf(reloadable, reload('valid', input(bool))),
    LD_DIN: onlyIf(reloadable, reload('data', input(typeFor(config.coefficient)))),
  };
}

export type FirDaPorts = ReturnType<typeof ports>;
export type FirDaInside = Inside<FirDaPorts>;
export type FirDaOutside = Outside<FirDaPorts>;
