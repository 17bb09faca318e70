import { avalonSink, avalonSource, type AvalonStOptions } from '@ip/avalon';
import { input, output, uint, type DomainSpecs, type UInt } from '@ip/hdl';
import type { EncoderConfig } from '../params.js';

export function domains(): DomainSpecs {
  return { main: { clock: 'clk', reset: { name: 'reset', async: true } } };
}

export function link(width: number): AvalonStOptions<UInt> {
  const names = { data: 'dat', valid: 'val', ready: 'rdy', sop: 'sop', eop: 'eop' };
  return { data: uint(width), readyLatency: 1, packets: true, names };
}

export function ports(config: EncoderConfig) {
  const isSerial = config.outputMode === 'serial';
  return {
    sink: avalonSink(link(config.inputWidth)),
    sel_code: input(uint(config.selectWidth)),
    source: avalonSource(link(isSerial ? 1 : config.wordWidth)),
    source_keep: isSerial ? undefined : output(uint(config.wordWidth)),
    source_point: config.hasTcm ? output(uint(3)) : undefined,
    end_state: output(uint(config.maxConstraintLength - 1)),
    error: output(uint(3)),
  };
}

export type Ports = ReturnType<typeof ports>;
