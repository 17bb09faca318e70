import type { Rows, Tables } from '@ip/bench';
import { ceilDiv, intArray } from '@ip/common';
import type { Packet } from '../packet.js';
import { laneOf, type Lane, type LinkShape } from '../shape.js';
import { dataColumns, sourceColumns, sourceName } from './columns.js';

/**
 * The clock stops while any source has no row, so all get a row that ends a round after this many
 * bytes. That bounds what waits in memory when some source gets no packets.
 */
const roundBytes = 1 << 18;

/** Some bytes of a packet, and the clock of its source before which they are not offered. */
interface Piece {
  readonly packet: Packet;
  readonly from: number;
  readonly to: number;
  readonly due: number;
}

type Entry = Piece | 'end of round';

function* interleaved(pair: readonly Piece[], bytes: number): Generator<Piece> {
  for (let from = 0; pair.some(({ to }) => from < to); from += bytes) {
    for (const piece of pair) {
      if (from < piece.to) yield { ...piece, from, to: Math.min(piece.to, from + bytes) };
    }
  }
}

/** Turns packets into rows for the sources. How they are split among calls changes nothing. */
export class PacketEncoder {
  private readonly entries: Entry[][];
  /** For each source that interleaves, the packet that waits for a partner. */
  private readonly held: (Piece | undefined)[];
  private bytesInRound = 0;

  constructor(
    private readonly shape: LinkShape,
    private readonly isPaced = false,
  ) {
    this.entries = shape.sources.map(() => []);
    this.held = shape.sources.map(() => undefined);
  }

  add(packet: Packet, due = 0): void {
    const { sources } = this.shape;
    const index = laneOf(sources, packet);
    const piece = { packet, from: 0, to: packet.data.length, due };
    const { interleave, bytes } = sources[index]!;
    const partner = this.held[index];

    if (interleave === undefined || this.isPaced) {
      this.entries[index]!.push(piece);
    } else if (partner === undefined || partner.packet.port === packet.port) {
      this.release(index);
      this.held[index] = piece;
    } else {
      for (const part of interleaved([partner, piece], interleave)) this.entries[index]!.push(part);
      this.held[index] = undefined;
    }

    this.bytesInRound += ceilDiv(piece.to, bytes) * bytes;
    if (sources.length > 1 && this.bytesInRound >= roundBytes) {
      this.flush();
      for (const entries of this.entries) entries.push('end of round');
      this.bytesInRound = 0;
    }
  }

  /** Stops waiting for partners. */
  flush(): void {
    this.held.forEach((_, index) => this.release(index));
  }

  /** The rows of all that was added since the last call. */
  take(): Tables {
    const tables = this.shape.sources.map(
      (lane, index) =>
        [sourceName(index), this.rowsOf(lane, this.entries[index]!.splice(0))] as const,
    );
    return Object.fromEntries(tables);
  }

  private release(index: number): void {
    const piece = this.held[index];
    if (piece !== undefined) this.entries[index]!.push(piece);
    this.held[index] = undefined;
  }

  private rowsOf(lane: Lane, entries: readonly Entry[]): Rows {
    const { bytes } = lane;
    const wordsIn = (entry: Entry): number =>
      entry === 'end of round' ? 1 : ceilDiv(entry.to - entry.from, bytes);
    const count = entries.reduce((sum, entry) => sum + wordsIn(entry), 0);
    const formats = Object.entries(sourceColumns(this.shape, lane, this.isPaced));
    const rows = Object.fromEntries(
      formats.map(([name, format]) => [name, intArray(format, count) as Int32Array]),
    );
    const { sop, eop, err, mty, adr, due, ends_round: endsRound } = rows;
    const columns = dataColumns(lane).map((name) => rows[name]!);

    let row = 0;
    for (const entry of entries) {
      if (entry === 'end of round') {
        endsRound![row++] = 1;
        continue;
      }
      const { data, port, error = false } = entry.packet;
      sop![row] = Number(entry.from === 0);
      if (due !== undefined) due[row] = entry.due;
      for (let start = entry.from; start < entry.to; start += bytes, row++) {
        adr![row] = port;
        const used = Math.min(bytes, entry.to - start);
        for (let byte = 0; byte < used; byte++) {
          columns[byte >> 2]![row]! |= data[start + byte]! << (24 - 8 * (byte & 3));
        }
      }
      if (entry.to < data.length) continue;
      eop![row - 1] = 1;
      err![row - 1] = Number(error);
      mty![row - 1] = wordsIn(entry) * bytes - (entry.to - entry.from);
    }
    return rows;
  }
}
