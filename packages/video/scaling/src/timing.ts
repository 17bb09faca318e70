// The clocks that the hardware takes, worked out from where the outputs lie.
import { ceilDiv, clog2, gcd, range } from '@ip/common';
import type { Timing } from '@ip/core';
import { horizontalLatency, lookahead, settlingClocks, verticalLatency } from './latency.js';
import { positionsOf } from './model/positions.js';
import { sideOf, type Direction, type Scaling } from './scaling.js';

/** The newest input in each output's window. It may lie past the picture's end. */
export function newestInputs(scaling: Scaling, direction: Direction): number[] {
  const side = sideOf[direction];
  const { phases } = scaling.method[direction];
  const resize = { from: scaling.input[side], to: scaling.output[side], phases };
  return positionsOf(resize, scaling).map(({ base }) => base + lookahead(scaling, direction));
}

/** The clocks of a pass along the line memories that makes an output row, and of one that does not. */
export function passClocks(scaling: Scaling): { emitting: number; filling: number } {
  const { input, format, sharesTables } = scaling;
  const newest = newestInputs(scaling, 'horizontal');
  const shifts = Math.max(input.width, newest.at(-1)! + 1);
  const repeats = newest.length - new Set(newest).size;
  return {
    emitting: (shifts + repeats) * format.sequence + Number(sharesTables),
    filling: input.width * format.sequence + Number(sharesTables),
  };
}

/** From the end of the rows that were stored ahead until the first pass. */
function handoverClocks(scaling: Scaling, storedRowsSkipped: number): number {
  const { method, sharesTables } = scaling;
  const headers = settlingClocks + 2;
  const lookUp = method.kind !== 'polyphase' ? 0 : sharesTables ? 4 : 2;
  const ready = (direction: Direction): number => clog2(method[direction].phases) + 1;
  const perSkip = sharesTables ? 3 : 1;
  return (
    headers +
    Math.max(
      ready('vertical') + lookUp + perSkip * storedRowsSkipped,
      ready('horizontal') + Math.min(lookUp, 2),
    )
  );
}

interface Rows {
  /** The output rows for which an input row is the newest. */
  outputsOf(row: number): number;
  /** The clock on which an input row begins. */
  startOf(row: number): number;
  readonly firstOutputRow: number;
  /** The clock on which the first output row's pass begins. */
  readonly firstPass: number;
}

function rowsOf(scaling: Scaling): Rows {
  const newest = newestInputs(scaling, 'vertical');
  const { emitting, filling } = passClocks(scaling);
  const counts = new Map<number, number>();
  for (const row of newest) counts.set(row, (counts.get(row) ?? 0) + 1);
  const outputsOf = (row: number): number => counts.get(row) ?? 0;

  const stored = scaling.overlapsFrames ? lookahead(scaling, 'vertical') : 0;
  const handover = handoverClocks(scaling, Math.min(stored, newest[0]!));
  const intakeOf = (row: number): number =>
    row >= stored
      ? 0
      : scaling.input.width * scaling.format.sequence + (row === stored - 1 ? handover : 0);
  const passesOf = (row: number): number =>
    outputsOf(row) > 0 || row < stored ? outputsOf(row) * emitting : filling;
  const startOf = (row: number): number =>
    range(row).reduce((clocks, each) => clocks + intakeOf(each) + passesOf(each), 0);
  const firstOutputRow = newest[0]!;
  return {
    outputsOf,
    startOf,
    firstOutputRow,
    firstPass: startOf(firstOutputRow) + intakeOf(firstOutputRow),
  };
}

/** Beyond this many rows, a part of the vertical ratio's period stands for all of it. */
const longestPeriod = 9;

/**
 * Throughput is taken from this input row to the one twice as far down. It is past the rows that
 * fill the window, and both ends follow the same kind of pass.
 */
export function timedRows(scaling: Scaling): number {
  const { input, output } = scaling;
  const rows = rowsOf(scaling);
  const period = input.height / gcd(input.height, output.height);
  const emits = (row: number): boolean => rows.outputsOf(row - 1) > 0;
  const alike = range(ceilDiv(input.height, 2)).filter(
    (row) => row > 0 && emits(row) === emits(2 * row),
  );
  const steady = alike.filter((row) => row > rows.firstOutputRow);
  const fair = (row: number): boolean =>
    period > longestPeriod ? row >= longestPeriod : row % period === 0;
  return steady.find(fair) ?? alike.at(-1) ?? 1;
}

export function scalerTiming(scaling: Scaling): Timing {
  const { input, format, sharesTables } = scaling;
  const [rows, count] = [rowsOf(scaling), timedRows(scaling)];
  const intoRow = newestInputs(scaling, 'horizontal')[0]! * format.sequence + Number(sharesTables);
  return {
    latency: rows.firstPass + verticalLatency(scaling) + intoRow + horizontalLatency(scaling),
    throughput: {
      beats: count * input.width * format.sequence,
      clocks: rows.startOf(2 * count) - rows.startOf(count),
    },
  };
}

/** From a frame's first sample to its last output, and to its last input, whichever is later. */
export function frameClocks(scaling: Scaling): number {
  const lastRow = Math.max(newestInputs(scaling, 'vertical').at(-1)!, scaling.input.height - 1);
  return (
    rowsOf(scaling).startOf(lastRow + 1) + verticalLatency(scaling) + horizontalLatency(scaling)
  );
}
