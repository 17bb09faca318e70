// Rows as lists of characters: lane 0's two, then lane 1's.
import { range } from '@ip/common';
import { Crc, crc8, crcOf, Encoder8b10b } from '@ip/line-coding';
import { codes, messageTypes, packetCrcs, type PortName } from '../codes.js';

export type Row = readonly number[];
export type MessageType = keyof typeof messageTypes;

export interface WirePacket {
  readonly port: PortName;
  readonly data: Uint8Array;
  readonly channel?: number;
  /** Of a priority packet, with retry. */
  readonly sequence?: number;
  readonly error?: boolean;
}

export class RowEncoder {
  /** `crcs` are in bits. */
  constructor(
    readonly lanes: number,
    private readonly crcs: Partial<Record<PortName, number>> = {},
  ) {}

  idle(): Row[] {
    return [this.control(codes.comma, codes.idle)];
  }

  compensation(): Row[] {
    return range(2).map(() => this.control(codes.compensation, codes.compensation));
  }

  message(type: MessageType, value: number): Row[] {
    const code = messageTypes[type];
    return [this.control(codes.message, code), this.control(value, crcOf(crc8, [code, value]))];
  }

  training(count: number, status: number): Row[] {
    const lanes = range(this.lanes).map((lane) => {
      const fields = [lane, this.lanes - 1, count % 256, status];
      return [codes.comma, codes.training, ...fields, crcOf(crc8, fields), codes.training];
    });
    return range(4).map((row) => lanes.flatMap((own) => own.slice(2 * row, 2 * row + 2)));
  }

  /** Data rows, of which the last may be padded. */
  data(bytes: ArrayLike<number>): Row[] {
    const rows: number[][] = [];
    for (let start = 0; start < bytes.length; start += 2 * this.lanes) {
      const row: number[] = [];
      for (let n = 0; n < 2 * this.lanes; n++) row.push(bytes[start + n] ?? codes.pad);
      rows.push(row);
    }
    return rows;
  }

  packet({ port, data, channel = 0, sequence = 0, error = false }: WirePacket): Row[] {
    const header = 16 * (sequence % 16) + channel;
    const spec = packetCrcs[this.crcs[port] ?? 0];
    const trailer = spec === undefined ? [] : new Crc(spec).push([header]).push(data).bytes;
    const bytes = new Uint8Array(data.length + trailer.length);
    bytes.set(data);
    bytes.set(trailer, data.length);
    const end = this.control(error ? codes.badEnd : codes.goodEnd, codes[port]);
    return [this.control(codes[port], header), ...this.data(bytes), end];
  }

  private control(first: number, second: number): Row {
    return range(2 * this.lanes).map((n) => (n % 2 === 0 ? first : second));
  }
}

/** Gives each lane's 20 bits of a row, the first lowest. */
export function laneEncoder(lanes: number): (row: Row) => number[] {
  const encoders = range(lanes).map(() => new Encoder8b10b());
  return (row) =>
    encoders.map(
      (each, lane) => each.encode(row[2 * lane]!) | (each.encode(row[2 * lane + 1]!) << 10),
    );
}
