import { range } from '@ip/common';
import { newSamples, planeCount, sampleBytes, type Samples } from '@ip/video';
import { createMemory, instantiate, ModuleBuilder } from '@ip/wasm';
import { edgePlanes, edgeSearch, placeNames, places, type Method, type Place } from '../method.js';
import { defineFill, type FillKernels } from './kernel-fill.js';
import { defineMotion, type MotionKernels } from './kernel-motion.js';
import { defineCoarsen, defineSearch, type SearchKernels } from './kernel-search.js';
import { clamp } from './motion.js';
import type { RowSteps, Site } from './rows.js';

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
  const planes = range(planeCount(method.format));
  const searched = edgePlanes(method, planes);
  let end = margin;
  const reserve = (bytes: number): number => {
    const start = end;
    end += margin * Math.ceil(bytes / margin + 1);
    return start;
  };
  const scratch = (): number => reserve(2 * width);
  const [changes, peak, zeros] = [scratch(), scratch(), scratch()];
  const [slopes, evens, room] = [scratch(), scratch(), scratch()];
  const coarse = range(2 * searched.length).map(scratch);
  const starts = lengths.map((length) => reserve(length * sampleBytes(bits)));

  const module = new ModuleBuilder();
  defineMotion(module, method);
  defineCoarsen(module, bits);
  defineSearch(module, searched.length);
  defineFill(module, bits);
  const memory = createMemory(end);
  const kernels = instantiate<Kernels>(module.compile(), memory);
  const roomAt = (x: number): number =>
    Math.max(Math.min(x - 1, width - 2 - x, edgeSearch.reach), 0);
  new Uint8Array(memory.buffer).set(range(width).map(roomAt), room);

  // Addresses are worked out as numbers, since views of each row would take longer than the kernels.
  const rowBytes = width * sampleBytes(bits);
  const addressesOf =
    (names: readonly Place[]) =>
    ({ fields, size, y }: Site, plane: number): number[] =>
      names.map((name) => {
        const place = places[name];
        const row = clamp((y + place[1]) >> 1, 0, size.height - 1);
        return fields[place[0]]![plane]!.byteOffset + row * rowBytes;
      });
  const pairsAt = addressesOf(['above', 'oldAbove', 'below', 'oldBelow', 'still', 'oldStill']);
  const [nearestAt, allAt] = [addressesOf(['above', 'below']), addressesOf(placeNames)];

  const coarsened = (address: number, index: number): number => {
    if (bits === edgeSearch.bits) return address;
    kernels.coarsen(address, coarse[index]!, width);
    return coarse[index]!;
  };
  const steps: RowSteps = {
    measure(site, motion, stored) {
      for (const plane of planes) kernels.raise(changes, peak, width, ...pairsAt(site, plane));
      kernels.settle(peak, stored?.byteOffset ?? zeros, motion.byteOffset, width);
    },
    fill(site, motion, target) {
      const rows: number[] = [];
      for (const plane of searched) rows.push(...nearestAt(site, plane));
      kernels.search(slopes, evens, room, width, ...rows.map(coarsened));
      for (const plane of planes) {
        const isChroma = method.chroma422 && plane === 0;
        const [row, taken] = [target[plane]!.byteOffset, isChroma ? evens : slopes];
        kernels.fill(row, motion.byteOffset, taken, Number(isChroma), width, ...allAt(site, plane));
      }
    },
    difference: (row, other) => kernels.difference(row.byteOffset, other.byteOffset, width),
  };
  const Kind = newSamples(bits, 0).constructor as Uint8ArrayConstructor;
  const arrays = starts.map((start, index) => new Kind(memory.buffer, start, lengths[index]));
  return { steps, arrays };
}
