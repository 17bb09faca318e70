import { handshakeIn, handshakeOut, loadPins } from '@ip/blocks';
import type { IntFormat } from '@ip/common';
import {
  bool,
  input,
  IntType,
  output,
  uint,
  type DomainSpecs,
  type Inside,
  type Int,
  type Outside,
} from '@ip/hdl';
import type { SerialFirConfig } from '../config.js';
import { drainClocks, outputBacklog } from './plan.js';

export function domains(): DomainSpecs {
  return { main: { clock: 'clk', reset: { name: 'reset_n', activeLow: true, async: true } } };
}

/** Parts that lie side by side on a bus. */
export const lanesOf = ({ parts, beats }: SerialFirConfig): number => parts / beats;

function busType(config: SerialFirConfig, { width, signed }: IntFormat): IntType {
  return lanesOf(config) === 1 ? new IntType(width, signed) : uint(2 * width);
}

/** The parts on a bus, real first. The real part is its upper half. */
export function partsOnBus(config: SerialFirConfig, bus: Int): Int[] {
  if (lanesOf(config) === 1) return [bus];
  const half = bus.width / 2;
  return [bus.slice(bus.width - 1, half).asSigned(), bus.slice(half - 1, 0).asSigned()];
}

export function ports(config: SerialFirConfig) {
  const { loadable } = config;
  const isSerial = config.complexIo === 'serial';
  const word = busType(config, config.input);

  const samples = handshakeIn('samples');
  const results = handshakeOut('results', { backlog: outputBacklog(config) });
  const gaplessWords = config.loadTaps * config.beats;
  const reload = loadPins('reload', { settleClocks: drainClocks(config), gaplessWords });
  return {
    din: samples('data', input(word)),
    irdy: samples('valid', input(bool)),
    real_in: isSerial ? samples('user', input(bool)) : undefined,
    coeff: loadable ? reload('data', input(word)) : undefined,
    loadc: loadable ? reload('valid', input(bool)) : undefined,
    dout: results('data', output(busType(config, config.output))),
    ordy: results('valid', output(bool)),
    real_out: isSerial ? results('user', output(bool)) : undefined,
  };
}

export type SerialFirPorts = ReturnType<typeof ports>;
export type SerialFirInside = Inside<SerialFirPorts>;
export type SerialFirOutside = Outside<SerialFirPorts>;
