import { rowCount, type Rows } from '@ip/bench';
import { ceilDiv, range } from '@ip/common';
import type { Codec } from '@ip/core';
import { accessWord, newLine, pin, repliesOf, type Line } from '@ip/raster';
import { blockOf, rowsOf, symbolColumns, type BeatBlock } from '@ip/video';
import { outputChecker, type OutputEvent, type OutputResult } from './events.js';
import type { ClockedOutputConfig } from './params.js';

/** What a row of the feed is. All but a beat use its `value`. */
export const steps = { beat: 0, access: 1, lines: 2, period: 3, offset: 4 } as const;

/** The bits of a captured row's `edges`. */
const edges = { begins: 1, isStopped: 2 } as const;

function feedRows({ format }: ClockedOutputConfig, events: readonly OutputEvent[]): Rows {
  const blocks: BeatBlock[] = [];
  const others: { row: number; step: number; value: number }[] = [];
  let row = 0;
  const add = (step: keyof typeof steps, value: number): void => {
    blocks.push(range(format.parallel + 1).map(() => new Int32Array(1)));
    others.push({ row: row++, step: steps[step], value });
  };
  for (const event of events) {
    if (event.kind === 'lines') add('lines', event.count);
    else if (event.kind === 'read' || event.kind === 'write') add('access', accessWord(event));
    else if (event.kind === 'reference') {
      add('offset', event.offset);
      add('period', event.period);
    } else {
      blocks.push(blockOf(format, event));
      row += blocks.at(-1)![0]!.length;
    }
  }
  const [step, value] = [new Int32Array(row), new Int32Array(row)];
  for (const other of others) [step[other.row], value[other.row]] = [other.step, other.value];
  return { step, value, ...rowsOf(format, blocks) };
}

/** Gathers captured clocks into lines. One is whole once the next begins, or the raster stops. */
class LineGatherer {
  private pieces: Record<string, Int32Array>[] = [];

  constructor(private readonly config: ClockedOutputConfig) {}

  add(rows: Rows | undefined): Line[] {
    if (rows === undefined) return [];
    const columns = rows as Record<string, Int32Array>;
    const keep = (from: number, to: number): void => {
      const cut = Object.entries(columns).map(
        ([name, values]) => [name, values.slice(from, to)] as const,
      );
      if (to > from) this.pieces.push(Object.fromEntries(cut));
    };
    const lines: Line[] = [];
    let start = 0;
    columns.edges!.forEach((edge, row) => {
      if (edge === 0) return;
      keep(start, row);
      if (this.pieces.length > 0) lines.push(this.joined());
      start = edge === edges.begins ? row : row + 1;
    });
    keep(start, rowCount(rows));
    return lines;
  }

  private joined(): Line {
    const { wiring, format } = this.config;
    const pieces = this.pieces.splice(0);
    const line = newLine(
      wiring,
      pieces.reduce((sum, piece) => sum + rowCount(piece), 0),
    );
    let filled = 0;
    for (const piece of pieces) {
      line.pins.set(piece.pins!, filled);
      symbolColumns(format).forEach((name, lane) => line.lanes[lane]!.set(piece[name]!, filled));
      filled += rowCount(piece);
    }
    const { number, standard } = pieces[0]!;
    return { ...line, ...(number && { number: number[0]! }), standard: standard?.[0] ?? 0 };
  }
}

export function codec(config: ClockedOutputConfig): Codec<readonly OutputEvent[], OutputResult[]> {
  const [check, gatherer] = [outputChecker(config), new LineGatherer(config)];
  let owed = 0;
  return {
    encode(events) {
      for (const event of events) {
        check(event);
        if (event.kind === 'lines') owed += event.count;
      }
      return { stream: feedRows(config, events) };
    },
    decode(captured) {
      // The raster runs on while the last events are carried out.
      const drawn = gatherer.add(captured.video).slice(0, owed);
      owed -= drawn.length;
      return [...drawn, ...repliesOf(captured)];
    },
    finish() {},
  };
}

const clocksInText = 64;

function lineText({ pins, lanes, number, standard }: Line, index: number): string[] {
  const place = `line ${index}`;
  const changes: string[] = [];
  for (const [name, bit] of Object.entries(pin)) {
    const clocks: number[] = [];
    for (let at = 0; at < pins.length; at++) {
      if (((pins[at]! ^ (at > 0 ? pins[at - 1]! : 0)) & bit) !== 0) clocks.push(at);
    }
    if (clocks.length > 0) changes.push(`${name} changes at ${clocks.join(' ')}`);
  }
  const samples = range(ceilDiv(pins.length, clocksInText)).flatMap((part) =>
    lanes.map((lane, symbol) => {
      const from = part * clocksInText;
      return `${place}, symbol ${symbol} from ${from}: [${lane.subarray(from, from + clocksInText).join(' ')}]`;
    }),
  );
  const numbers = `vid_ln ${number ?? 'none'}, vid_std ${standard}`;
  return [`${place}: ${pins.length} clocks, ${numbers}; ${changes.join('; ')}`, ...samples];
}

export function lines(output: readonly OutputResult[][]): string[] {
  const results = output.flat();
  const replies = results.filter((result) => result.kind === 'reply');
  return [
    ...results.filter((result) => result.kind === 'line').flatMap(lineText),
    ...replies.map(({ data }, index) => `av read ${index}: ${data}`),
  ];
}
