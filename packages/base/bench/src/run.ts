import { suggestion, toBigInts } from '@ip/common';
import type { PortSpecs } from '@ip/hdl';
import { SimulationError, Simulator, type SimulatorOptions } from '@ip/sim';
import { buildHarness, type BuiltHarness, type HarnessOptions } from './build.js';
import { CaptureHost, FeedHost } from './host.js';
import { Mismatch, type Tables } from './rows.js';

export interface RunOptions extends Pick<SimulatorOptions, 'engine' | 'vcd' | 'lateSynchronizers'> {
  /** Called before each edge of the first clock, which gives up the speed of batches. */
  readonly onCycle?: (simulator: Simulator) => void;
}

/** Short enough that a caller can show progress or stop. */
const batchCycles = 1 << 18;

/**
 * A harness on the built-in simulator. The clock stops whenever a feed runs dry, so how rows are
 * split among calls changes nothing that the hardware sees.
 */
export class HarnessRun {
  readonly simulator: Simulator;
  private readonly feeds: readonly FeedHost[];
  private readonly captures: readonly CaptureHost[];

  constructor(
    { design, periods, seed, feeds, captures }: BuiltHarness,
    private readonly options: RunOptions = {},
  ) {
    const { engine, vcd, lateSynchronizers } = options;
    this.simulator = new Simulator(design, { engine, vcd, lateSynchronizers, periods, seed });
    this.feeds = feeds.map((queue) => new FeedHost(this.simulator, queue));
    this.captures = captures.map((queue) => new CaptureHost(this.simulator, queue));
    this.reset();
  }

  /** Resets the design and the harness, and forgets rows that are under way. */
  reset(): void {
    for (const queue of [...this.feeds, ...this.captures]) queue.clear();
    this.simulator.reset();
  }

  /** Whether the clock cannot go on until a feed gets more rows. */
  get needsRows(): boolean {
    return this.feeds.length === 0 || this.feeds.some((feed) => feed.isDry);
  }

  /** Queues rows without running. */
  add(tables: Tables): void {
    const names = this.feeds.map(({ queue }) => queue.name);
    for (const [name, rows] of Object.entries(tables)) {
      const feed = this.feeds[names.indexOf(name)];
      if (feed === undefined) throw new Error(`no feed ${name}; ${suggestion(name, names)}`);
      feed.add(rows);
    }
  }

  /** Runs until a feed needs more rows, yielding what is captured on the way. */
  *push(tables: Tables): Generator<Tables> {
    this.add(tables);
    while (!this.needsRows) yield* this.advance(false);
  }

  /** Runs until the design has taken every row and fallen quiet. */
  *finish(): Generator<Tables> {
    while (this.simulator.peek('done') === 0n) yield* this.advance(true);
  }

  /** One batch of clocks, for a caller that watches the run. `isLast` says no more rows come. */
  *advance(isLast: boolean): Generator<Tables> {
    const { simulator } = this;
    for (const feed of this.feeds) feed.refill(isLast);
    try {
      this.runUntilPause();
    } catch (error) {
      throw error instanceof SimulationError
        ? new Mismatch(error.message, { cause: error })
        : error;
    }

    for (const capture of this.captures) {
      for (let rows = capture.take(); rows !== undefined; rows = capture.take()) {
        yield { [capture.queue.name]: rows };
      }
    }
    if (simulator.peek('hung') === 1n) {
      throw new Mismatch(`the design stopped taking input before cycle ${simulator.cycle()}`);
    }
  }

  private runUntilPause(): void {
    const { simulator } = this;
    const { onCycle } = this.options;
    if (onCycle === undefined) {
      simulator.run({ cycles: batchCycles, until: 'pause' });
      return;
    }
    while (simulator.peek('pause') === 0n) {
      if (simulator.nextClocks.includes(simulator.netlist.clocks[0]!)) onCycle(simulator);
      simulator.tick();
    }
  }
}

/** A table as a test writes it: a list of rows. A column that a row leaves out is 0. */
export type RowList = readonly Readonly<Record<string, number | bigint | boolean | undefined>>[];

/** For tests: builds a harness, feeds it all its rows, and returns each capture's. */
export function simulateHarness<Params, Ports extends PortSpecs>(
  options: HarnessOptions<Params, Ports> & RunOptions,
  feeds: Readonly<Record<string, RowList>>,
): Record<string, Record<string, bigint>[]> {
  const built = buildHarness(options);
  const tables = Object.entries(feeds).map(([name, list]) => {
    const columns = Object.keys(built.feeds.find((feed) => feed.name === name)?.columns ?? {});
    const rows = columns.map((column) => [column, list.map((row) => BigInt(row[column] ?? 0))]);
    return [name, Object.fromEntries(rows) as Tables[string]] as const;
  });

  const run = new HarnessRun(built, options);
  const lists = new Map(built.captures.map(({ name }) => [name, [] as Record<string, bigint>[]]));
  for (const captured of [...run.push(Object.fromEntries(tables)), ...run.finish()]) {
    for (const [name, rows] of Object.entries(captured)) {
      const list = lists.get(name)!;
      const start = list.length;
      for (const [column, values] of Object.entries(rows)) {
        toBigInts(values).forEach((value, index) => ((list[start + index] ??= {})[column] = value));
      }
    }
  }
  return Object.fromEntries(lists);
}
