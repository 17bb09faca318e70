import { Mismatch, rowCount, type Rows, type Tables } from '@ip/bench';
import type { Packet } from '../packet.js';
import { Queue } from '../queue.js';
import { laneOf, type Lane, type LinkShape } from '../shape.js';
import { dataColumns, sinkName } from './columns.js';

export interface Arrival {
  readonly packet: Packet;
  readonly sink: Lane;
  /** The sink's clocks at its first and last word; 0 unless the harness measures. */
  readonly first: number;
  readonly last: number;
}

class OpenPacket {
  bytes = new Uint8Array(64);
  length = 0;
  error = false;

  constructor(readonly first: number) {}

  makeRoom(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.length + more));
    grown.set(this.bytes);
    this.bytes = grown;
  }
}

/** Puts the words of one sink together, port by port. */
class Assembler {
  /** For a stream, the packets that it is yet to give. */
  readonly awaited = new Queue<{ port: number; length: number }>();
  private readonly open = new Map<number, OpenPacket>();

  constructor(
    private readonly sink: Lane,
    private readonly onBreach: (what: string) => void,
  ) {}

  *push(rows: Rows): Generator<Arrival> {
    const { sink, open } = this;
    const { sop, eop, err, mty, adr, time } = rows as Record<string, Int32Array | undefined>;
    const columns = dataColumns(sink).map((name) => rows[name] as Int32Array);

    for (let row = 0, count = rowCount(rows); row < count; row++) {
      const awaited = this.awaited.first;
      const port = awaited?.port ?? sink.port ?? adr?.[row] ?? 0;
      const now = time?.[row] ?? 0;
      let packet = open.get(port);

      const starts = sink.isStream === true ? packet === undefined : sop![row] === 1;
      if (starts && packet !== undefined) {
        this.onBreach(`a start inside a packet of port ${port}`);
        packet.error = true;
        yield this.close(port, packet, now);
      }
      const isStray = !starts && packet === undefined;
      if (isStray) this.onBreach(`a word outside a packet of port ${port}`);
      if (starts || packet === undefined) open.set(port, (packet = new OpenPacket(now)));

      packet.makeRoom(sink.bytes);
      const used = sink.bytes - (mty?.[row] ?? 0);
      for (let byte = 0; byte < used; byte++) {
        packet.bytes[packet.length++] = columns[byte >> 2]![row]! >> (24 - 8 * (byte & 3));
      }
      packet.error ||= isStray || err?.[row] === 1;

      const ends =
        sink.isStream === true ? packet.length >= (awaited?.length ?? 0) : eop![row] === 1;
      if (!ends) continue;
      this.awaited.shift();
      yield this.close(port, packet, now);
    }
  }

  private close(port: number, { bytes, length, error, first }: OpenPacket, last: number): Arrival {
    const { sink } = this;
    this.open.delete(port);
    const packet: Packet = {
      port,
      data: bytes.slice(0, length),
      ...((sink.priority ?? 0) > 0 && { priority: sink.priority }),
      ...(error && { error }),
      ...(sink.reverse === true && { reverse: true }),
    };
    return { packet, sink, first, last };
  }
}

function refuseBreach(what: string): never {
  throw new Mismatch(`the link gave ${what}`);
}

/** Turns the rows of the sinks into packets. */
export class PacketDecoder {
  private readonly assemblers: readonly Assembler[];

  /** If `onBreach` returns, words with no start or end are taken as a flagged packet. */
  constructor(
    private readonly shape: LinkShape,
    onBreach: (what: string) => void = refuseBreach,
  ) {
    this.assemblers = shape.sinks.map((sink) => new Assembler(sink, onBreach));
  }

  /** Tells a stream where its packets end. */
  expect(packet: Packet): void {
    const index = laneOf(this.shape.sinks, packet);
    if (this.shape.sinks[index]?.isStream !== true) return;
    this.assemblers[index]!.awaited.push({ port: packet.port, length: packet.data.length });
  }

  push(captured: Tables): Arrival[] {
    return this.assemblers.flatMap((assembler, index) => {
      const rows = captured[sinkName(index)];
      return rows === undefined ? [] : [...assembler.push(rows)];
    });
  }
}
