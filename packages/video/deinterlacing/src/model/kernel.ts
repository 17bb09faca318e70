import { range } from '@ip/common';
import { newSamples, planeCount, sampleBytes, type Samples } from '@ip/video';
import { createMemory, instantiate, ModuleBuilder } from '@ip/wasm';
import { edgePlanes, edgeSearch, placeNames, type Method } from '../method.js';
import { defineFill, type FillKernels } from './kernel-fill.js';
import { defineMotion, type MotionKernels } from './kernel-motion.js';
import { defineCoarsen, defineSearch, type SearchKernels } from './kernel-search.js';
import type { RowSteps } from './rows.js';

type Kernels = MotionKernels & SearchKernels & FillKernels;

/** Kernels read before the start of an array, and read and write past its end, by less than this. */
const margin = 64;

/** Row steps, and the arrays that they can work on. */
export interface Workshop {
  readonly steps: RowSteps;
  readonly arrays: readonly Samples[];
}

/** High quality on SIMD kernels, with arrays of these lengths in their memory. */
export function kernelWorkshop(method: Method, width: number, lengths: number[]): Workshop {
  const { bits } = method.format;
  const searched = edgePlanes(method, range(planeCount(method.format))).length;
  let end = margin;
  const reserve = (bytes: number): number => {
    const start = end;
    end += margin * Math.ceil(bytes / margin + 1);
    return start;
  };
  const scratch = (): number => reserve(2 * width);
  const [changes, peak, zeros] = [scratch(), scratch(), scratch()];
  const [slopes, evens, room] = [scratch(), scratch(), scratch()];
  const coarse = range(2 * searched).map(scratch);
  const starts = lengths.map((length) => reserve(length * sampleBytes(bits)));

  const module = new ModuleBuilder();
  defineMotion(module, method);
  defineCoarsen(module, bits);
  defineSearch(module, searched);
  defineFill(module, bits);
  const memory = createMemory(end);
  const kernels = instantiate<Kernels>(module.compile(), memory);
  const roomAt = (x: number): number =>
    Math.max(Math.min(x - 1, width - 2 - x, edgeSearch.reach), 0);
  new Uint8Array(memory.buffer).set(range(width).map(roomAt), room);

  const coarsened = (row: Samples, index: number): number => {
    if (bits === edgeSearch.bits) return row.byteOffset;
    kernels.coarsen(row.byteOffset, coarse[index]!, width);
    return coarse[index]!;
  };
  const steps: RowSteps = {
    measure({ above, oldAbove, below, oldBelow, still, oldStill }, motion, stored) {
      for (const plane of above.keys()) {
        const pairs = [above, oldAbove, below, oldBelow, still, oldStill];
        kernels.raise(changes, peak, width, ...pairs.map((rows) => rows[plane]!.byteOffset));
      }
      kernels.settle(peak, stored?.byteOffset ?? zeros, motion.byteOffset, width);
    },
    fill(rows, motion, target) {
      const pairs = rows.above.map((above, plane) => [above, rows.below[plane]!]);
      kernels.search(
        slopes,
        evens,
        room,
        width,
        ...edgePlanes(method, pairs).flat().map(coarsened),
      );
      target.forEach((row, plane) => {
        const addresses = placeNames.map((name) => rows[name][plane]!.byteOffset);
        const isChroma = method.chroma422 && plane === 0;
        const taken = isChroma ? evens : slopes;
        kernels.fill(
          row.byteOffset,
          motion.byteOffset,
          taken,
          Number(isChroma),
          width,
          ...addresses,
        );
      });
    },
    difference: (row, other) => kernels.difference(row.byteOffset, other.byteOffset, width),
  };
  const Kind = newSamples(bits, 0).constructor as Uint8ArrayConstructor;
  const arrays = starts.map((start, index) => new Kind(memory.buffer, start, lengths[index]));
  return { steps, arrays };
}
