import { rowCount, type Rows } from '@ip/bench';
import type { TraceLine } from '@ip/core';

/** Gets a wire's row of each clock from reset on, and says what that clock completes. */
export type WireDecoder = (row: Readonly<Record<string, bigint>>) => readonly string[];

export const maxTraceClocks = 100_000;

/** The decoded lines of one wire, with repeats folded. */
export class WireTrace {
  readonly lines: TraceLine[] = [];
  private rows = 0;

  constructor(
    readonly wire: string,
    private readonly decode: WireDecoder,
    /** The first domain's clock at one of the wire's. */
    private readonly clockOf: (row: number) => number,
  ) {}

  /** Rows before the clock `from` are decoded, for the state that they leave, but not kept. */
  push(rows: Rows, from: number): void {
    const { lines, wire } = this;
    const columns = Object.entries(rows);
    for (let index = 0; index < rowCount(rows); index++) {
      const row = Object.fromEntries(columns.map(([name, all]) => [name, BigInt(all[index]!)]));
      const clock = Math.floor(this.clockOf(this.rows++));
      for (const text of this.decode(row)) {
        const last = lines.at(-1);
        if (clock < from) continue;
        if (last?.text === text) lines[lines.length - 1] = { ...last, times: last.times + 1 };
        else lines.push({ clock, wire, text, times: 1 });
      }
    }
  }
}

export const traceColumns = ['Clock', 'Wire', 'What'] as const;

export function traceCells({ clock, wire, text, times }: TraceLine): string[] {
  return [String(clock), wire, times > 1 ? `${text} (${times} times)` : text];
}
