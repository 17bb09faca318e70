import { counted } from '@ip/common';
import type { Model } from '@ip/core';
import type { Packet, Packets, WireDecoder } from '@ip/link';
import { statusBits } from '../codes.js';
import type { Config } from '../config.js';
import { LineDecoder, type LineEvent, type LineFormat } from './decoder.js';
import { laneEncoder, RowEncoder } from './encoder.js';

/** Of what this end sends or, if `reverse`, receives. */
export function formatOf(c: Config, reverse = false): LineFormat {
  const crcs = c.ports.map((port) => [port.name, reverse ? port.rxCrc : port.txCrc] as const);
  return {
    lanes: c.lanes,
    crcs: Object.fromEntries(crcs),
    isStreaming: c.dataMode === 'streaming',
  };
}

/** Carries a packet over one direction of a clean line. */
function carrier(c: Config, reverse: boolean): (packet: Packet) => Packet[] {
  const format = formatOf(c, reverse);
  const [rows, encode] = [new RowEncoder(c.lanes, format.crcs), laneEncoder(c.lanes)];
  const decoder = new LineDecoder(format);
  let count = 0;

  return ({ port: channel, priority = 0, data, error = false }) => {
    const { name, isStream } = c.ports[priority]!;
    const isNumbered = name === 'priority' && c.retry;
    if (isNumbered && error) return [];
    const sequence = isNumbered ? count++ : 0;
    const sent = isStream
      ? rows.data(data)
      : rows.packet({ port: name, channel, sequence, data, error });
    const events = sent.flatMap((row) => decoder.push(encode(row)));
    const flow = { ...(priority > 0 && { priority }), ...(reverse && { reverse }) };
    if (isStream) {
      const bytes = events.flatMap((event) => (event.kind === 'word' ? event.data : []));
      return [{ port: 0, data: Uint8Array.from(bytes), ...flow }];
    }
    return events
      .filter((event) => event.kind === 'packet')
      .map((got) => ({
        port: got.channel,
        data: got.data,
        ...flow,
        ...(got.error && { error: true }),
      }));
  };
}

export function linkModel(c: Config): Model<Packets, Packets> {
  const [forward, backward] = [carrier(c, false), carrier(c, true)];
  return {
    push: (packets) =>
      packets.flatMap((each) => (each.reverse === true ? backward : forward)(each)),
  };
}

function describeStatus(status: number, hasRetry: boolean): string {
  const has = (bit: number): boolean => ((status >> bit) & 1) === 1;
  const notes = [
    has(statusBits.isReady) ? 'ready' : 'not ready',
    has(statusBits.isFresh) && 'fresh',
    has(statusBits.heardFresh) && 'heard fresh',
    has(statusBits.holds) && 'holding',
    hasRetry && `oldest ${status >> 4}`,
  ];
  return notes.filter((note) => note !== false).join(', ');
}

function describe(event: LineEvent, hasRetry: boolean): string {
  switch (event.kind) {
    case 'training':
      return `training: ${describeStatus(event.status, hasRetry)}`;
    case 'ack':
    case 'nack':
    case 'pause':
      return `${event.kind.toUpperCase()} ${event.value}`;
    case 'start':
      return `start of ${event.port} packet`;
    case 'packet': {
      const { port, sequence, channel, data, error } = event;
      const number = hasRetry && port === 'priority' ? ` ${sequence}` : '';
      const size = counted(data.length, 'byte');
      return `${error ? 'bad end' : 'end'} of ${port} packet${number}: channel ${channel}, ${size}`;
    }
    case 'word':
      return 'stream word';
    case 'error':
      return `error: ${event.reason}`;
    default:
      return event.kind;
  }
}

/** Reads rows with the columns `lane0`, `lane1` and so on. */
export function lineTrace(c: Config, reverse: boolean): WireDecoder {
  let decoder: LineDecoder | undefined;
  return (row) => {
    const lanes = Object.values(row).map(Number);
    if (lanes.every((bits) => bits === 0)) {
      decoder = undefined;
      return ['silence'];
    }
    decoder ??= new LineDecoder(formatOf(c, reverse));
    return decoder.push(lanes).map((event) => describe(event, c.retry));
  };
}
