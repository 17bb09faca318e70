// Works out which arrival is which packet of a flow, from their contents alone.

/** A packet, without its bytes. Times are in clocks of the first domain. */
export interface Seen {
  readonly digest: number;
  readonly length: number;
  readonly isBad: boolean;
  /** When its first word moved; `Infinity` for a packet that never entered. */
  first: number;
}

export interface Matching {
  /** For each packet sent, the index of the arrival that delivered it, or -1. */
  readonly arrivalOf: Int32Array;
  readonly flagged: number;
  readonly lost: number;
  readonly duplicated: number;
  readonly outOfOrder: number;
  readonly corrupted: number;
}

/** Random packets of this many bytes do not repeat, so they say for certain where they belong. */
const uniqueBytes = 6;
/** How far a shorter packet is looked for, which bounds the time. */
const reach = 4096;
const witnesses = 5;

/** 53 bits that stand for some bytes. */
export function digestOf(bytes: Uint8Array): number {
  let [low, high] = [0x811c9dc5 ^ bytes.length, 0x27d4eb2f];
  for (let index = 0; index < bytes.length; index++) {
    low = Math.imul(low ^ bytes[index]!, 0x01000193);
    high = Math.imul(((high << 5) | (high >>> 27)) ^ bytes[index]!, 0x9e3779b1);
  }
  return (low >>> 0) + 2 ** 32 * (high >>> 11);
}

/** Finds the packet that an unflagged arrival is a copy of, or -1. */
class Finder {
  private readonly unique = new Map<number, number>();

  constructor(
    private readonly sent: readonly Seen[],
    private readonly arrivals: readonly Seen[],
  ) {
    sent.forEach(({ digest, length, isBad }, index) => {
      if (length >= uniqueBytes && !isBad) this.unique.set(digest, index);
    });
  }

  /** `next` is the packet in turn, and `damaged` arrivals have come since the one before it. */
  find(at: number, next: number, damaged: number): number {
    const { length, digest, first } = this.arrivals[at]!;
    const isUnique = length >= uniqueBytes;
    if (this.isCopy(at, next) && (damaged === 0 || isUnique)) return next;
    if (isUnique) return this.unique.get(digest) ?? -1;

    // A damaged short packet often looks like another, so the arrivals after it have their say.
    let best = { index: -1, weight: this.weight(at, next + damaged) - 1 };
    const end = Math.min(this.sent.length, next + reach, this.nextCertain(at));
    for (let index = Math.max(0, next - 1); index < end; index++) {
      if (this.sent[index]!.first > first) break;
      if (!this.isCopy(at, index)) continue;
      const weight = this.weight(at, index) - Math.log2(1 + Math.abs(index - next - damaged));
      if (weight > best.weight) best = { index, weight };
    }
    return best.index;
  }

  private isCopy(at: number, index: number): boolean {
    const [arrival, packet] = [this.arrivals[at], this.sent[index]];
    if (arrival === undefined || packet === undefined || arrival.isBad) return false;
    return packet.digest === arrival.digest && !packet.isBad && packet.first <= arrival.first;
  }

  /** The bits that agree over the next few arrivals, if this one is packet `index`. */
  private weight(at: number, index: number): number {
    let bits = 0;
    for (let step = 0; step < witnesses; step++) {
      if (this.isCopy(at + step, index + step)) bits += 8 * this.sent[index + step]!.length;
    }
    return bits;
  }

  /** The packet that one of the next few arrivals is for certain, before which this one must be. */
  private nextCertain(at: number): number {
    const later = this.arrivals.slice(at + 1, at + witnesses);
    return later.flatMap(({ digest }) => this.unique.get(digest) ?? [])[0] ?? Infinity;
  }
}

export function match(sent: readonly Seen[], arrivals: readonly Seen[]): Matching {
  const finder = new Finder(sent, arrivals);
  const arrivalOf = new Int32Array(sent.length).fill(-1);
  /** Packets that a flagged or corrupted arrival stands in the place of. */
  const isDamaged = new Uint8Array(sent.length);
  const counts = { flagged: 0, duplicated: 0, outOfOrder: 0, corrupted: 0 };
  let [next, damaged] = [0, 0];
  const passTo = (end: number): void => {
    isDamaged.fill(1, next, Math.min(end, next + damaged));
    [next, damaged] = [end, 0];
  };

  arrivals.forEach(({ isBad }, at) => {
    const index = isBad ? -1 : finder.find(at, next, damaged);
    if (index < 0) {
      counts[isBad ? 'flagged' : 'corrupted']++;
      damaged++;
    } else if (arrivalOf[index]! >= 0) {
      counts.duplicated++;
    } else {
      arrivalOf[index] = at;
      if (index < next) counts.outOfOrder++;
      else {
        passTo(index);
        next++;
      }
    }
  });
  passTo(sent.length);

  const lost = sent.filter((_, index) => arrivalOf[index]! < 0 && isDamaged[index] === 0).length;
  return { arrivalOf, lost, ...counts };
}
