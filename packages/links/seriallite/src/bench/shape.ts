import { ceilDiv, counted, Refusal } from '@ip/common';
import type { Timing } from '@ip/core';
import type { Lane, LinkShape, Packet } from '@ip/link';
import type { Config } from '../config.js';
import { quarantineClocks, rowLatency } from '../sizing.js';

/** The hardware has no such limit. */
const longestRegular = 2 ** 20;

/** A packet's priority is its port's place among those present. */
function lanesOf(c: Config, forward: string, backward: string): Lane[] {
  return [false, true].flatMap((reverse) =>
    c.ports.map(({ isStream }, priority) => {
      const domain = reverse ? backward : forward;
      return { bytes: c.bytes, domain, priority, reverse, isStream };
    }),
  );
}

function admit(c: Config, packet: Packet): Packet {
  const port = c.ports[packet.priority ?? 0];
  const size = `it has ${counted(packet.data.length, 'byte')}`;
  if (port?.name === 'priority' && packet.data.length > c.priorityBytes) {
    throw new Refusal(
      `${size}; a priority packet has at most ${c.priorityBytes} (maxPriorityBytes)`,
    );
  }
  if (port?.isStream !== true) return packet;
  if (packet.error === true)
    throw new Refusal('it is marked as bad, but a stream has no error flag');
  if (packet.data.length % c.bytes === 0) return packet;
  throw new Refusal(`${size}; a stream takes whole words of ${c.bytes}`);
}

/** Fits random traffic to the port that it fell to. */
function format(c: Config, packet: Packet): Packet {
  const { name, isStream } = c.ports[packet.priority ?? 0]!;
  const { length } = packet.data;
  if (name === 'priority') {
    return { ...packet, data: packet.data.subarray(0, ((length - 1) % c.priorityBytes) + 1) };
  }
  if (!isStream) return packet;
  const data = new Uint8Array(c.bytes * ceilDiv(length, c.bytes));
  data.set(packet.data);
  return { ...packet, data, error: false };
}

export function shape(c: Config): LinkShape {
  const isOnlyStream = c.ports.every(({ isStream }) => isStream);
  const step = isOnlyStream ? c.bytes : 1;
  const longest = c.regularPort ? longestRegular - (longestRegular % step) : c.priorityBytes;
  const channels = c.ports.map((port) => port.channels);
  const pause = c.flowControl ? 2 * c.pauseUnits + 16 : 0;
  const isDropped = ({ priority = 0, error = false }: Packet): boolean =>
    error && c.retry && c.ports[priority]!.name === 'priority';
  return {
    // The far end's clock is the one that this end recovers.
    sources: lanesOf(c, 'main', 'rx'),
    sinks: lanesOf(c, 'rx', 'main'),
    periods: { main: 10, rx: 10 },
    ports: Math.max(...channels),
    priorities: c.ports.length,
    portsByPriority: channels,
    lengths: { min: step, max: longest, step },
    clockMhz: 1e6 / c.periodPs,
    wireBytesPerClock: c.bytes,
    startClocks: c.resetClocks + 300 + 2 * c.wireLoop,
    quietClocks: 100 + c.priorityWords + c.wireLoop + pause + (c.retry ? 3 * c.timeOut : 0),
    faults: {
      bitErrors: true,
      pull: true,
      skew: c.lanes > 1 || 'it has one lane',
      clockOffset: ['rx'],
    },
    ownFaults: {
      invert: 'A mask of the lanes whose polarity is swapped',
      reverse: '1 wires the lanes in reverse order',
      rotate: 'Wires each lane to the one this many further on',
      delay: 'Bit times that the line takes beyond wireDelayNs',
    },
    ...(isOnlyStream && { noAborts: 'a stream has no error flag' }),
    admit: (packet) => admit(c, packet),
    format: (packet) => format(c, packet),
    expected: (packet) => (isDropped(packet) ? undefined : packet),
  };
}

export function timing(c: Config): Timing {
  const { name, isStream, txCrc } = c.ports[0]!;
  const length = name === 'priority' ? c.priorityBytes : 1024;
  const words = ceilDiv(length, c.bytes);
  const rows = isStream ? words : 2 + ceilDiv(length + txCrc / 8, c.bytes);
  const oneWay = rowLatency(c) + Math.ceil(c.wireClocks);

  // With retry, 8 packets go in the time that one takes to be written, sent and acknowledged.
  const window = name === 'priority' && c.retry ? (words + rows + 2 * oneWay + 10) / 8 : 0;
  const share = 1 - 2 / (c.compensationPeriod ?? Infinity);
  // A priority packet may be stored whole at both ends, which a run of few packets feels.
  const slack = name === 'priority' ? 1.002 + words / 1000 : 1.002;
  return {
    latency: oneWay + 12 + (isStream ? quarantineClocks : ceilDiv(txCrc / 8, c.bytes)),
    throughput: { beats: words, clocks: Math.ceil((slack * Math.max(rows, window)) / share) },
  };
}
