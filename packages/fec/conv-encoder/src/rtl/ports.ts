import { avalonSink, avalonSource, type AvalonStOptions } from '@ip/avalon';
import { inBundle, input, output, uint, type DomainSpecs, type PortSpec, type UInt } from '@ip/hdl';
import type { EncoderConfig } from '../params.js';

export function domains(): DomainSpecs {
  return { main: { clock: 'clk', reset: { name: 'reset', async: true } } };
}

export function link(width: number): AvalonStOptions<UInt> {
  const names = { data: 'dat', valid: 'val', ready: 'rdy', sop: 'sop', eop: 'eop' };
  return { data: uint(width), readyLatency: 1, packets: true, looseFraming: true, names };
}

/** A port that counts with the beats of a link. */
const beside = <I, O>(bundle: string, port: PortSpec<I, O>): PortSpec<I, O> =>
  inBundle({ bundle, role: 'user' }, port);

export function ports(config: EncoderConfig) {
  const isSerial = config.outputMode === 'serial';
  return {
    sink: avalonSink(link(config.inputWidth)),
    sel_code: beside('sink', input(uint(config.selectWidth))),
    source: avalonSource(link(isSerial ? 1 : config.wordWidth)),
    source_keep: isSerial ? undefined : beside('source', output(uint(config.wordWidth))),
    source_point: config.hasTcm ? beside('source', output(uint(3))) : undefined,
    end_state: beside('source', output(uint(config.maxConstraintLength - 1))),
    error: output(uint(3)),
  };
}

export type Ports = ReturnType<typeof ports>;
