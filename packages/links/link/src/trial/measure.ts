import { Mismatch } from '@ip/bench';
import type { LinkReport, LinkTraffic, PacketLink, Timing } from '@ip/core';
import type { PortSpecs } from '@ip/hdl';
import { drive, type WholeLink } from './drive.js';

const lonePackets = 6;
const longPacketBytes = 1024;

/** The worst latency of lone short packets, and the rate of long ones, through the first source. */
export function measure<Ports extends PortSpecs>(
  link: WholeLink<Ports>,
  timing: Timing,
  seed: number,
): ReturnType<PacketLink<unknown>['measure']> {
  const { sources, lengths, wireBytesPerClock } = link.shape;
  const { bytes, port = 0, priority = 0 } = sources[0]!;
  const send = (length: number, traffic: LinkTraffic): LinkReport => {
    const flow = { ports: [port], priorities: [priority], lengths: [length, length] as const };
    const report = drive(link, { seed, traffic: { ...flow, ...traffic } });
    if (report.packets.delivered === traffic.packets) return report;
    throw new Mismatch(`only ${report.packets.delivered} of ${traffic.packets} packets arrived`);
  };

  const load = Math.max(0.001, lengths.min / (wireBytesPerClock * (2 * timing.latency + 1)));
  const latency = send(lengths.min, { packets: lonePackets, load: Math.min(load, 1) }).latency!.max;

  const { step = 1 } = lengths;
  const longest = Math.max(lengths.min, Math.min(lengths.max, longPacketBytes));
  const length = longest - (longest % step);
  const words = Math.ceil(length / bytes);
  const packets = Math.ceil((2000 + 20 * timing.latency) / words);
  const { throughput } = send(length, { packets });
  const clocks = (packets * length) / throughput.bytesPerClock - latency;
  return { latency, beatsPerClock: (packets * words) / clocks };
}
