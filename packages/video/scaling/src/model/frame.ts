import { joinPairs, newSamples, pickFromPairs, type Planes, type Size } from '@ip/video';
import { tapsAfter, type Direction, type Scaling, type Table } from '../scaling.js';
import { axisOf, type Axis, type PlaneJob } from './axis.js';
import { simdScaler } from './kernel.js';
import { pickingScaler, plainScaler, type PlaneScaler } from './plain.js';
import { chromaPositionsOf, positionsOf, type Position } from './positions.js';

/** All that can change from one frame to the next. */
export interface FrameSettings extends Record<Direction, Table | undefined> {
  readonly input: Size;
  readonly output: Size;
}

export interface FrameScaler {
  scale(source: Planes, target: Planes): void;
  /** How many output rows need only the first `rows` of the input. */
  rowsWithin(rows: number): number;
}

/** Below this many outputs, compiling a kernel takes longer than it saves. */
const leastForKernel = 4096;

/** With a line saved, a window that is used again has lost its oldest row to the next oldest. */
function loseOldestRows({ sources, taps }: Axis, rows: readonly Position[]): void {
  rows.forEach(({ base }, y) => {
    if (base === rows[y - 1]?.base) sources[y * taps] = sources[y * taps + 1]!;
  });
}

/** Scales a plane in which Cb and Cr alternate, given what scales one of them. */
function alternating(scaleOne: PlaneScaler, bits: number, job: PlaneJob): PlaneScaler {
  const { horizontal, vertical } = job;
  const before = newSamples(bits, horizontal.from * vertical.from);
  const halves = [0, 1].map(() => newSamples(bits, horizontal.to * vertical.to));
  return (source, target) => {
    halves.forEach((half, parity) => {
      pickFromPairs(before, source, parity);
      scaleOne(before, half);
    });
    joinPairs(target, halves[0]!, halves[1]!);
  };
}

function planeScaler(scaling: Scaling, job: PlaneJob): PlaneScaler {
  const picks = scaling.method.kind === 'nearest';
  const isLarge = job.horizontal.to * job.vertical.to >= leastForKernel;
  const fast = isLarge && !picks ? simdScaler(scaling, job) : undefined;
  if (fast !== undefined) return fast;
  const plain = picks ? pickingScaler(job) : plainScaler(scaling, job);
  return job.hasPairs === true ? alternating(plain, scaling.format.bits, job) : plain;
}

export function frameScaler(scaling: Scaling, settings: FrameSettings): FrameScaler {
  const { method } = scaling;
  const { input, output } = settings;
  const down = { from: input.height, to: output.height, phases: method.vertical.phases };
  const across = { from: input.width, to: output.width, phases: method.horizontal.phases };
  const rows = positionsOf(down, scaling);
  const vertical = axisOf(input.height, rows, method.vertical, settings.vertical);
  if (scaling.savesLine) loseOldestRows(vertical, rows);

  const scalerFor = (columns: readonly Position[], hasPairs: boolean): PlaneScaler => {
    const width = hasPairs ? input.width / 2 : input.width;
    const horizontal = axisOf(width, columns, method.horizontal, settings.horizontal);
    return planeScaler(scaling, { horizontal, vertical, hasPairs });
  };
  const full = scalerFor(positionsOf(across, scaling), false);
  const first = scaling.is422 ? scalerFor(chromaPositionsOf(across, scaling), true) : full;
  return {
    scale: (source, target) =>
      source.forEach((plane, index) => (index === 0 ? first : full)(plane, target[index]!)),
    rowsWithin: (count) =>
      rows.filter(({ base }) => base + tapsAfter(method.vertical) < count).length,
  };
}
