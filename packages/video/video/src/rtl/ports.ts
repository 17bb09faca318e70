import { avalonSink, avalonSlave, avalonSource } from '@ip/avalon';
import type { AvalonMaster, AvalonReceiver, AvalonSender, AvalonSlave } from '@ip/avalon';
import type { AvalonStOptions } from '@ip/avalon';
import { bool, output, uint } from '@ip/hdl';
import type { Bool, DomainSpecs, Inside, PortSpecs, UInt, Wire } from '@ip/hdl';
import type { StreamFormat } from '../format.js';
import { busOptions, type Links, type StreamLink } from '../links.js';
import { masterDomains, masterPort, type VideoMaster } from '../memory/links.js';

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
  /** The pins of those buses that have one. */
  readonly interrupts: readonly Wire<Bool>[];
  readonly masters: readonly VideoMaster[];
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

export function videoDomains({ pins, masters }: Links): DomainSpecs {
  const { clock = 'clock', reset = 'reset' } = pins ?? {};
  return { main: { clock, reset: { name: reset, async: true } }, ...masterDomains(masters) };
}

const interruptPins = ({ buses }: Links): string[] => buses.flatMap((bus) => bus.interrupt ?? []);

export function videoPorts(links: Links): PortSpecs {
  const { inputs, outputs, buses, masters = [] } = links;
  const sinkOf = (format: StreamFormat): PortSpecs[string] =>
    avalonSink({ ...streamOptions(format), looseFraming: true });
  return Object.fromEntries<PortSpecs[string]>([
    ...inputs.map(({ name, format }) => [name, sinkOf(format)] as const),
    ...outputs.map(({ name, format }) => [name, avalonSource(streamOptions(format))] as const),
    ...buses.map((bus) => [bus.name, avalonSlave(busOptions(bus))] as const),
    ...interruptPins(links).map((name) => [name, output(bool)] as const),
    ...masters.map((link) => [link.name, masterPort(link)] as const),
  ]);
}

export function videoIo(links: Links, io: Inside<PortSpecs>): VideoIo {
  const { inputs, outputs, buses, masters = [] } = links;
  return {
    inputs: inputs.map((link) => ({ ...link, port: io[link.name] as AvalonReceiver<UInt> })),
    outputs: outputs.map((link) => ({ ...link, port: io[link.name] as AvalonSender<UInt> })),
    buses: buses.map(({ name }) => io[name] as AvalonSlave),
    interrupts: interruptPins(links).map((name) => io[name] as Wire<Bool>),
    masters: masters.map((link) => ({ ...link, port: io[link.name] as AvalonMaster })),
  };
}
