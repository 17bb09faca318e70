import { range, type IntArray } from '@ip/common';
import { fitTo } from '@ip/fixed-point';
import { createMemory, instantiate } from '@ip/wasm';
import { dotScheme, fitsDotScheme } from './dot-scheme.js';
import { doubleScheme } from './double-scheme.js';
import { layoutOf } from './layout.js';
import type { Settings } from './options.js';
import { polyphaseOf, tapsOf } from './polyphase.js';
import { canOverflow, outputRange } from './range.js';
import { compileRoutines, type Plan, type Routines } from './routines.js';
import { sumBytes, tileLanes } from './scheme.js';
import { fitsVectorFinish, vectorFinish } from './vector-finish.js';
import { wideFinish } from './wide-finish.js';

/** The words of every table, by bank, then arm, then limb. */
function tablesOf({ settings, polyphase, scheme, layout }: Plan): Int32Array[] {
  const { arms, frameRows, historyFrames } = polyphase;
  const rowBytes = settings.channels * scheme.elementBytes;
  return settings.banks.flatMap((bank) =>
    arms.flatMap((arm) => {
      const taps = tapsOf(arm, bank, settings.interpolation);
      const offsetOf = (age: number): number => {
        const row = historyFrames * frameRows + arm.newestRow - age;
        return (row % frameRows) * layout.planeStride + Math.floor(row / frameRows) * rowBytes;
      };
      return range(scheme.limbs).map((limb) => new Int32Array(scheme.table(taps, limb, offsetOf)));
    }),
  );
}

/** The generated code and its memory: the steps that take one chunk from samples to results. */
export class Kernel {
  readonly plan: Plan;
  /** The history, then the chunk. */
  readonly samples: Int16Array | Float64Array;
  private readonly routines: Routines;
  private readonly memory: ArrayBuffer;
  private readonly doubles: Float64Array;
  /** Each table ends where the next starts. */
  private readonly tableStarts: number[];
  private readonly overflows: boolean;

  constructor(settings: Settings) {
    const { banks, input, interpolation, output, channels } = settings;
    const sums = outputRange(banks, input, interpolation);
    const polyphase = polyphaseOf(settings);
    const scheme = fitsDotScheme(settings) ? dotScheme(settings) : doubleScheme(settings, sums);
    const finish = fitsVectorFinish(sums, output)
      ? vectorFinish(sums, output)
      : wideFinish(scheme, output);
    const layout = layoutOf(settings, polyphase, scheme);
    this.plan = { settings, polyphase, scheme, finish, layout };
    this.overflows = canOverflow(sums, output);

    const tables = tablesOf(this.plan);
    let end = layout.tables;
    this.tableStarts = [end, ...tables.map((table) => (end += table.byteLength))];
    const memory = createMemory(end);
    const words = new Int32Array(memory.buffer);
    tables.forEach((table, index) => words.set(table, this.tableStarts[index]! / 4));

    const rows = (polyphase.historyFrames + layout.chunkFrames) * polyphase.frameRows;
    this.memory = memory.buffer;
    this.samples = new scheme.Samples(this.memory, layout.samples, rows * channels);
    this.doubles = new Float64Array(this.memory);
    this.routines = instantiate(compileRoutines(this.plan), memory);
  }

  /** Deals the history and the chunk's first frames out to the planes. */
  deal(frames: number): void {
    const { settings, polyphase, layout } = this.plan;
    const rowBytes = settings.channels * this.samples.BYTES_PER_ELEMENT;
    for (let row = 0; row < polyphase.frameRows; row++) {
      const plane = layout.planes + row * layout.planeStride;
      this.routines.deal(layout.samples + row * rowBytes, plane, polyphase.historyFrames + frames);
    }
  }

  /** Sums lanes with one bank. It spoils up to a tile of lanes after `end`. */
  sum(arm: number, bank: number, start: number, end: number): void {
    this.sumTo(this.plan.layout.armSums + start * sumBytes, arm, bank, start, end);
  }

  /** Sums lanes, each with its own bank. */
  sumMixed(arm: number, laneBanks: Int32Array, start: number, end: number): void {
    for (let lane = start; lane < end;) {
      const bank = laneBanks[lane]!;
      let stop = lane + 1;
      while (stop < end && laneBanks[stop] === bank) stop++;
      if (stop - lane >= tileLanes) {
        this.sum(arm, bank, lane, stop);
      } else {
        stop = Math.min(lane + tileLanes, end);
        this.sumMixedTile(arm, laneBanks, lane, stop);
      }
      lane = stop;
    }
  }

  /** Moves the sums of the arm just summed to their places in the output. */
  interleave(arm: number, firstFrame: number, endFrame: number): void {
    const { settings, polyphase, scheme, layout } = this.plan;
    if (layout.sums === layout.armSums) return;
    const rowBytes = settings.channels * sumBytes;
    const source = layout.armSums + firstFrame * rowBytes;
    const target = layout.sums + (firstFrame * polyphase.arms.length + arm) * rowBytes;
    for (let limb = 0; limb < scheme.limbs; limb++) {
      const shift = limb * layout.limbStride;
      this.routines.interleave(source + shift, target + shift, endFrame - firstFrame);
    }
  }

  /** Finishes `count` outputs of the chunk, from `first`, into `target` from `at`. */
  finish(first: number, count: number, target: IntArray, at: number): void {
    const { settings, layout } = this.plan;
    this.routines.finish(layout.sums + first * sumBytes, layout.results, count);
    if (!Array.isArray(target)) {
      const Results = target.constructor as Int32ArrayConstructor;
      target.set(new Results(this.memory, layout.results, count), at);
      return;
    }
    const { format, overflow } = settings.output;
    const words = new BigInt64Array(this.memory, layout.results, 2 * count);
    for (let index = 0; index < count; index++) {
      const [low, high] = [words[2 * index]!, words[2 * index + 1]!];
      const value = high === low >> 63n ? low : (high << 64n) + BigInt.asUintN(64, low);
      target[at + index] = this.overflows ? fitTo(format, value, overflow) : value;
    }
  }

  /** Sums the whole tile once for each bank in it, and keeps that bank's lanes. */
  private sumMixedTile(arm: number, laneBanks: Int32Array, start: number, end: number): void {
    const { scheme, layout } = this.plan;
    let doneLanes = 0;
    for (let first = start; first < end; first++) {
      if ((doneLanes & (1 << (first - start))) !== 0) continue;
      const bank = laneBanks[first]!;
      this.sumTo(layout.tileSums, arm, bank, start, end);
      for (let lane = first; lane < end; lane++) {
        if (laneBanks[lane] !== bank) continue;
        doneLanes |= 1 << (lane - start);
        for (let limb = 0; limb < scheme.limbs; limb++) {
          const from = (layout.tileSums + limb * layout.limbStride) / sumBytes;
          const to = (layout.armSums + limb * layout.limbStride) / sumBytes;
          this.doubles[to + lane] = this.doubles[from + lane - start]!;
        }
      }
    }
  }

  private sumTo(target: number, arm: number, bank: number, start: number, end: number): void {
    const { polyphase, scheme, layout } = this.plan;
    const planes = layout.planes + start * scheme.elementBytes;
    for (let limb = 0; limb < scheme.limbs; limb++) {
      const index = (bank * polyphase.arms.length + arm) * scheme.limbs + limb;
      const table = this.tableStarts[index]!;
      const tableEnd = this.tableStarts[index + 1]!;
      this.routines.sum(table, tableEnd, planes, target + limb * layout.limbStride, end - start);
    }
  }
}
