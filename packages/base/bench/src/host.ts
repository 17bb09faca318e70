import type { IntArray } from '@ip/common';
import type { Simulator } from '@ip/sim';
import { columnMemory, ringDepth, type Queue } from './queues.js';
import { rowCount, type Rows } from './rows.js';

/** The host's end of a ring buffer in the simulator. */
class Ring {
  protected readonly depth: number;
  /** Rows that the host has put in or taken out, modulo twice the depth. */
  protected served = 0;

  constructor(
    protected readonly simulator: Simulator,
    readonly queue: Queue,
  ) {
    this.depth = ringDepth(queue);
  }

  protected get position(): number {
    return Number(this.simulator.peek(`${this.queue.instance}.position`));
  }

  protected wrap(count: number): number {
    return count & (2 * this.depth - 1);
  }

  protected memory(name: string): ReturnType<Simulator['memory']> {
    return this.simulator.memory(`${this.queue.instance}.${name}`);
  }
}

export class FeedHost extends Ring {
  private waiting: { rows: Rows; next: number }[] = [];

  /** Whether the hardware has taken every row that it was given. */
  get isDry(): boolean {
    return this.waiting.length === 0 && this.position === this.served;
  }

  /** Back to the state after a reset. */
  clear(): void {
    this.waiting = [];
    this.served = 0;
    this.memory('limit').set(0, 0n);
    this.memory('closed').set(0, 0n);
  }

  add(rows: Rows): void {
    if (rowCount(rows) > 0) this.waiting.push({ rows, next: 0 });
  }

  /** Fills the ring; if `isLast`, and all rows are then in it, says that no more will come. */
  refill(isLast: boolean): void {
    let room = this.depth - this.wrap(this.served - this.position);
    while (room > 0 && this.waiting.length > 0) {
      const first = this.waiting[0]!;
      const address = this.served % this.depth;
      const count = Math.min(room, this.depth - address, rowCount(first.rows) - first.next);
      Object.keys(this.queue.columns).forEach((column, index) => {
        const values = first.rows[column]!.slice(first.next, first.next + count);
        this.memory(columnMemory(index)).load(address, values);
      });

      room -= count;
      this.served = this.wrap(this.served + count);
      first.next += count;
      if (first.next === rowCount(first.rows)) this.waiting.shift();
    }
    this.memory('limit').set(0, BigInt(this.served));
    if (isLast && this.waiting.length === 0) this.memory('closed').set(0, 1n);
  }
}

export class CaptureHost extends Ring {
  /** Back to the state after a reset. */
  clear(): void {
    this.served = 0;
    this.memory('limit').set(0, BigInt(this.depth));
  }

  /** The next rows that lie together in the ring; undefined if it is empty. */
  take(): Rows | undefined {
    const address = this.served % this.depth;
    const count = Math.min(this.wrap(this.position - this.served), this.depth - address);
    if (count === 0) return undefined;

    const rows: Record<string, IntArray> = {};
    Object.entries(this.queue.columns).forEach(([column, { signed }], index) => {
      rows[column] = this.memory(columnMemory(index)).dump(address, count, signed);
    });
    this.served = this.wrap(this.served + count);
    this.memory('limit').set(0, BigInt(this.wrap(this.served + this.depth)));
    return rows;
  }
}
