import type { Model } from '@ip/core';
import type { Packet, Packets, WireDecoder } from '@ip/link';
import { idleLines, type Bus, type Lines } from '../bus.js';
import { isBus, type Structure } from '../structure.js';
import type { BusEvent } from './peers.js';
import { PacketCollector, WordQueues } from './words.js';

/** Longer than any pipeline or round of polls. */
const patience = 64;

/** A model of each end of a bus, joined. It carries packets whole, clock by clock. */
function modelOfBus(given: Bus): (packets: Packets) => Packet[] {
  // The sink always has space, so sizes change only the order among channels.
  const bus = { ...given, channels: given.channels.map(() => ({ burstWords: 64, lateWords: 4 })) };
  const [queues, collector] = [new WordQueues(bus), new PacketCollector(bus)];
  let idle = 0;
  const source = bus.level.sourcePeer(bus, { queues });
  const sink = bus.level.sinkPeer(bus, {
    take(channel, word) {
      idle = 0;
      collector.add(channel, word);
    },
  });

  let [before, after] = [idleLines(bus), idleLines(bus)];
  return (packets) => {
    for (const packet of packets) queues.add(packet);
    for (idle = 0; collector.packets.length < packets.length; idle++) {
      if (idle > patience) throw new Error('the models of a POS-PHY bus are deadlocked');
      source.clock(before, after);
      sink.clock(before, after);
      [before, after] = [after, before];
    }
    return collector.packets.splice(0);
  };
}

/** Packets go over A and, on a bridge, over their channel's B too. */
export function linkModel({ a, paths }: Structure): Model<Packets, Packets> {
  const overA = modelOfBus(a);
  const bridges = paths.map(({ b }) => (isBus(b) ? modelOfBus(b) : undefined));
  const overB = (packets: Packets): Packet[] =>
    bridges.flatMap((carry, port) => {
      const own = packets.filter((packet) => packet.port === port);
      const arrived = carry?.(own.map((packet) => ({ ...packet, port: 0 })));
      return arrived?.map((packet) => ({ ...packet, port })) ?? own;
    });
  return {
    push: (packets) => (a.direction === 'source' ? overA(overB(packets)) : overB(overA(packets))),
  };
}

function describe({ width }: Bus, { word, channel, address }: BusEvent): string {
  if (word === undefined) return address === undefined ? 'idle' : `select ${address}`;
  const used = width / 4 - 2 * (word.eop === 1 ? word.mod : 0);
  const bytes = word.dat
    .toString(16)
    .padStart(width / 4, '0')
    .slice(0, used);
  const marks = (['sop', 'eop', 'err'] as const).filter((line) => word[line] === 1);
  const port = channel === undefined ? 'no port' : `port ${channel}`;
  return [port, bytes, ...marks.map((mark) => mark.toUpperCase())].join(' ');
}

/** Says what each clock of a bus did, and which rules it broke. */
export function traceDecoder(bus: Bus): WireDecoder {
  const watcher = bus.level.watcher(bus);
  return (row) => {
    const values = Object.entries(row).map(([line, value]) => [line, Number(value)] as const);
    const event = watcher.clock({
      ...idleLines(bus),
      ...(Object.fromEntries(values) as Partial<Lines>),
    });
    return [[describe(bus, event), ...event.breaches].join('; ')];
  };
}
