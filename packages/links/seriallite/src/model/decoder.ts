// Decodes and checks one direction of a line.
import { range } from '@ip/common';
import { characterName, Crc, crc8, crcOf, Decoder8b10b, specialFlag } from '@ip/line-coding';
import { codes, messageTypes, packetCrcs, type PortName } from '../codes.js';
import type { MessageType, Row, WirePacket } from './encoder.js';

export type LineEvent =
  | { readonly kind: 'idle' | 'compensation' }
  | { readonly kind: 'training'; readonly count: number; readonly status: number }
  | { readonly kind: MessageType; readonly value: number }
  | { readonly kind: 'start'; readonly port: PortName }
  | ({ readonly kind: 'packet' } & Required<WirePacket>)
  | { readonly kind: 'word'; readonly data: Row }
  | { readonly kind: 'error'; readonly reason: string };

export interface LineFormat {
  readonly lanes: number;
  /** In bits. */
  readonly crcs?: Partial<Record<PortName, number>>;
  readonly isStreaming?: boolean;
}

interface OpenPacket {
  readonly header: number;
  readonly bytes: number[];
  isPadded: boolean;
  isBad: boolean;
}

const portOf = (code: number | undefined): PortName | undefined =>
  (['regular', 'priority'] as const).find((port) => codes[port] === code);

const isAlike = (row: Row): boolean => row.every((character, n) => character === row[n % 2]);

export class LineDecoder {
  private readonly decoders: readonly Decoder8b10b[];
  private readonly open: Partial<Record<PortName, OpenPacket>> = {};
  /** The rows so far of a message or a training sequence. */
  private group: Row[] = [];
  private events: LineEvent[] = [];

  constructor(private readonly format: LineFormat) {
    this.decoders = range(format.lanes).map(() => new Decoder8b10b());
  }

  /** Takes a clock's 20 bits of each lane, aligned and in step, and says what they complete. */
  push(lanes: readonly number[]): LineEvent[] {
    this.events = [];
    const row: number[] = [];
    for (let n = 0; n < 2 * lanes.length; n++) {
      const group = (lanes[n >> 1]! >> (10 * (n & 1))) & 0x3ff;
      const { character, error } = this.decoders[n >> 1]!.decode(group);
      if (error !== undefined) this.fault(`a ${error} error on lane ${n >> 1}`);
      row.push(character);
    }
    const isDamaged = this.events.length > 0;
    if (row[0]! >= specialFlag) this.control(row, isDamaged);
    else if (this.group.length > 0) this.continueGroup(row);
    else this.data(row);
    return this.events;
  }

  private fault(reason: string): void {
    this.events.push({ kind: 'error', reason });
    for (const packet of Object.values(this.open)) packet.isBad = true;
  }

  private control(row: Row, isDamaged: boolean): void {
    const [first, second] = row as [number, number];
    if (this.group.splice(0).length > 0) this.fault('a message or sequence is cut short');
    if (!isAlike(row)) this.fault('a control row differs between lanes');
    const [starting, ending] = [portOf(first), portOf(second)];

    if (first === codes.comma && second === codes.idle) {
      this.events.push({ kind: 'idle' });
    } else if (first === codes.compensation && second === first) {
      this.events.push({ kind: 'compensation' });
    } else if (first === codes.message || (first === codes.comma && second === codes.training)) {
      this.group = [row];
    } else if (starting !== undefined && second < specialFlag) {
      this.abandon('priority');
      this.abandon(starting);
      this.open[starting] = { header: second, bytes: [], isPadded: false, isBad: isDamaged };
      this.events.push({ kind: 'start', port: starting });
    } else if (ending !== undefined && (first === codes.goodEnd || first === codes.badEnd)) {
      if (ending === 'regular') this.abandon('priority');
      this.close(ending, first === codes.badEnd);
    } else {
      this.fault(`no row starts with ${characterName(first)} ${characterName(second)}`);
    }
  }

  private continueGroup(row: Row): void {
    const { group } = this;
    group.push(row);
    const [first, code] = group[0] as [number, number];
    if (first === codes.message) {
      const [value, crc] = row as [number, number];
      const kind = (Object.keys(messageTypes) as MessageType[]).find(
        (t) => messageTypes[t] === code,
      );
      const isGood = kind !== undefined && isAlike(row) && crc === crcOf(crc8, [code, value]);
      if (isGood) this.events.push({ kind, value });
      else this.fault('a bad message');
    } else if (group.length < 4) {
      return;
    } else {
      const [count, status] = group[2] as [number, number];
      const isGood = range(this.format.lanes).every((lane) => {
        const fields = [lane, this.format.lanes - 1, count, status];
        const got = group.slice(1).flatMap((each) => each.slice(2 * lane, 2 * lane + 2));
        return got.join() === [...fields, crcOf(crc8, fields), codes.training].join();
      });
      if (isGood) this.events.push({ kind: 'training', count, status });
      else this.fault('a bad training sequence');
    }
    this.group = [];
  }

  private data(row: Row): void {
    const packet = this.open.priority ?? this.open.regular;
    const used = row.findLastIndex((character) => character !== codes.pad) + 1;
    const bytes = used === row.length ? row : row.slice(0, used);
    if (bytes.some((character) => character >= specialFlag)) return this.fault('a special in data');
    if (packet === undefined) {
      if (this.format.isStreaming !== true || bytes !== row) this.fault('data outside a packet');
      else this.events.push({ kind: 'word', data: row });
      return;
    }
    if (packet.isPadded) this.fault('data after padding');
    packet.isPadded = bytes !== row;
    packet.bytes.push(...bytes);
  }

  private abandon(port: PortName): void {
    if (this.open[port] === undefined) return;
    this.fault(`a ${port} packet has no end`);
    this.close(port, true);
  }

  private close(port: PortName, isAborted: boolean): void {
    const packet = this.open[port];
    if (packet === undefined) return this.fault(`an end outside a ${port} packet`);
    const { header, bytes } = packet;
    const spec = packetCrcs[this.format.crcs?.[port] ?? 0];
    const trailer = spec === undefined ? [] : bytes.splice(-spec.width / 8);
    const expected = spec === undefined ? [] : new Crc(spec).push([header]).push(bytes).bytes;
    if (!isAborted && trailer.join() !== expected.join())
      this.fault(`a ${port} packet's CRC fails`);
    if (!isAborted && bytes.length === 0) this.fault(`a ${port} packet is empty`);

    const [sequence, channel] = port === 'priority' ? [header >> 4, header & 15] : [0, header];
    const [data, error] = [Uint8Array.from(bytes), isAborted || packet.isBad];
    this.events.push({ kind: 'packet', port, channel, sequence, data, error });
    delete this.open[port];
  }
}
