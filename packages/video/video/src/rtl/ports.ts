import { avalonSink, avalonSlave, avalonSource } from '@ip/avalon';
import type { AvalonReceiver, AvalonSender, AvalonSlave, AvalonStOptions } from '@ip/avalon';
import { uint, type DomainSpecs, type Inside, type PortSpecs, type UInt } from '@ip/hdl';
import type { StreamFormat } from '../format.js';
import { busOptions, type Links, type StreamLink } from '../links.js';

export interface VideoInput extends StreamLink {
  readonly port: AvalonReceiver<UInt>;
}

export interface VideoOutput extends StreamLink {
  readonly port: AvalonSender<UInt>;
}

/** A core's links, as its RTL sees them. */
export interface VideoIo {
  readonly inputs: readonly VideoInput[];
  readonly outputs: readonly VideoOutput[];
  readonly buses: readonly AvalonSlave[];
}

export function streamOptions({ bits, parallel }: StreamFormat): AvalonStOptions<UInt> {
  return {
    data: uint(bits * parallel),
    symbolsPerBeat: parallel,
    firstSymbol: 'low',
    readyLatency: 1,
    packets: true,
  };
}

export function videoDomains({ pins = { clock: 'clock', reset: 'reset' } }: Links): DomainSpecs {
  return { main: { clock: pins.clock, reset: { name: pins.reset, async: true } } };
}

export function videoPorts({ inputs, outputs, buses }: Links): PortSpecs {
  const sinkOf = (format: StreamFormat): PortSpecs[string] =>
    avalonSink({ ...streamOptions(format), looseFraming: true });
  return Object.fromEntries<PortSpecs[string]>([
    ...inputs.map(({ name, format }) => [name, sinkOf(format)] as const),
    ...outputs.map(({ name, format }) => [name, avalonSource(streamOptions(format))] as const),
    ...buses.map((bus) => [bus.name, avalonSlave(busOptions(bus))] as const),
  ]);
}

export function videoIo({ inputs, outputs, buses }: Links, io: Inside<PortSpecs>): VideoIo {
  return {
    inputs: inputs.map((link) => ({ ...link, port: io[link.name] as AvalonReceiver<UInt> })),
    outputs: outputs.map((link) => ({ ...link, port: io[link.name] as AvalonSender<UInt> })),
    buses: buses.map(({ name }) => io[name] as AvalonSlave),
  };
}
