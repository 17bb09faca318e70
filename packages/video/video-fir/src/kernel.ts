// The filter in WebAssembly SIMD: rows of 16-bit samples, and two taps to each dot product.
import { ceilDiv, range } from '@ip/common';
import { fitsLanes, planeMemory, roundedLanes, sampleBytes, vectorBytes } from '@ip/video';
import type { Samples } from '@ip/video';
import { i16x8, i32, i32x4, i8x16, instantiate, ModuleBuilder, v128, whileLoop } from '@ip/wasm';
import type { I32, V128 } from '@ip/wasm';
import type { VideoFirConfig } from './params.js';

export type PlaneFilter = (plane: Samples, kernel: readonly number[], into: Samples) => void;

interface Exports {
  widen: (from: number, row: number) => void;
  filter: (top: number, to: number) => void;
}

interface Layout {
  /** Taken from every sample, so that unsigned ones of 16 bits fit signed lanes. */
  readonly offset: number;
  readonly pairsInRow: number;
  /** Each widened row is stored twice, `kernelSize` rows apart, so that a window never wraps. */
  readonly ringAt: number;
  readonly pitch: number;
}

const lanes = 8;
/** A vector that gives back what the offset took from a sum, then one for each pair of taps. */
const [correctionAt, pairsAt] = [0, vectorBytes];

export function fitsKernel(
  { input, steps }: VideoFirConfig,
  kernel: readonly number[],
  largestSum: number,
): boolean {
  const isNarrow = kernel.every((raw) => Math.abs(raw) < 2 ** 15);
  return isNarrow && input.bits <= 16 && steps.output.bits <= 16 && fitsLanes(steps, largestSum);
}

function layoutOf({ input, kernelSize, width }: VideoFirConfig): Layout {
  const pairsInRow = ceilDiv(kernelSize, 2);
  return {
    offset: input.max < 2 ** 15 ? 0 : 2 ** 15,
    pairsInRow,
    ringAt: pairsAt + kernelSize * pairsInRow * vectorBytes,
    pitch: (ceilDiv(width, lanes) + 2) * vectorBytes,
  };
}

/** Copies an input row into the ring, between a vector of zero samples on each side. */
function defineWiden(module: ModuleBuilder, config: VideoFirConfig, layout: Layout): void {
  const { input, width, kernelSize } = config;
  const copies = [0, kernelSize * layout.pitch];
  const widened = (from: I32): V128 => {
    const bits = input.bits <= 8 ? v128.load8x8U(from) : v128.load(from);
    const spare = i32.const(16 - input.bits);
    if (input.signed) return i16x8.shrS(i16x8.shl(bits, spare), spare);
    return layout.offset === 0 ? bits : i16x8.sub(bits, i16x8.const(layout.offset));
  };
  module.func({ export: 'widen', params: ['i32', 'i32'] }, ([from, row], local) => {
    const [at, end, samples] = [local('i32'), local('i32'), local('v128')];
    const margins = copies.flatMap((copy) => [copy, copy + vectorBytes + 2 * width]);
    return [
      at.set(row),
      end.set(i32.add(row, i32.const(2 * width))),
      whileLoop(i32.ltU(at, end), [
        samples.set(widened(from)),
        copies.map((copy) => v128.store(at, samples, copy + vectorBytes)),
        from.set(i32.add(from, i32.const(lanes * sampleBytes(input.bits)))),
        at.set(i32.add(at, i32.const(vectorBytes))),
      ]),
      margins.map((margin) => v128.store(row, i16x8.const(-layout.offset), margin)),
    ];
  });
}

/** Makes an output row from the ring's rows from `top` down. */
function defineFilter(module: ModuleBuilder, config: VideoFirConfig, layout: Layout): void {
  const { steps, width, kernelSize } = config;
  const { bits, min, max } = steps.output;
  const { pairsInRow, pitch } = layout;
  // Neighbouring lanes are summed, so one pass gives every other pixel.
  const sumsOf = (top: I32, parity: number): V128 =>
    range(kernelSize * pairsInRow).reduce(
      (sums: V128, pair) => {
        const column = 2 * (pair % pairsInRow) + parity - (kernelSize >> 1);
        const samplesAt = Math.floor(pair / pairsInRow) * pitch + vectorBytes + 2 * column;
        const taps = v128.load(i32.const(0), pairsAt + pair * vectorBytes);
        return i32x4.add(sums, i32x4.dotI16x8S(v128.load(top, samplesAt), taps));
      },
      v128.load(i32.const(0), correctionAt),
    );

  module.func({ export: 'filter', params: ['i32', 'i32'] }, ([top, to], local) => {
    const [end, even, odd] = [local('i32'), local('v128'), local('v128')];
    const [lowest, highest, mask] = [local('v128'), local('v128'), local('v128')];
    const inOrder = i16x8.shuffle(even, odd, [0, 8, 2, 10, 4, 12, 6, 14]);
    return [
      end.set(i32.add(top, i32.const(2 * width))),
      [lowest.set(i32x4.const(min)), highest.set(i32x4.const(max))],
      mask.set(i16x8.const(2 ** bits - 1)),
      whileLoop(i32.ltU(top, end), [
        [even, odd].map((sums, parity) => [
          sums.set(sumsOf(top, parity)),
          sums.set(i32x4.minS(i32x4.maxS(roundedLanes(steps, sums), lowest), highest)),
        ]),
        even.set(v128.and(inOrder, mask)),
        v128.store(to, bits <= 8 ? i8x16.narrowU(even, even) : even),
        top.set(i32.add(top, i32.const(vectorBytes))),
        to.set(i32.add(to, i32.const(lanes * sampleBytes(bits)))),
      ]),
    ];
  });
}

function storeKernel(
  { buffer }: WebAssembly.Memory,
  kernel: readonly number[],
  { offset, pairsInRow }: Layout,
): void {
  const size = Math.sqrt(kernel.length);
  const gain = kernel.reduce((sum, raw) => sum + raw, 0);
  new Int32Array(buffer, correctionAt, 4).fill(gain * offset);
  const taps = new Int16Array(buffer, pairsAt);
  kernel.forEach((raw, cell) => {
    const column = cell % size;
    const pair = Math.floor(cell / size) * pairsInRow + (column >> 1);
    for (let lane = column & 1; lane < lanes; lane += 2) taps[pair * lanes + lane] = raw;
  });
}

/** For kernels that `fitsKernel` accepts. */
export function simdFilter(config: VideoFirConfig): PlaneFilter {
  const { width, height, kernelSize, input, steps } = config;
  const reach = kernelSize >> 1;
  const layout = layoutOf(config);
  const ringRow = (y: number): number => layout.ringAt + ((y + reach) % kernelSize) * layout.pitch;
  const planes = planeMemory({
    width,
    height,
    inputBits: input.bits,
    outputBits: steps.output.bits,
    marginRows: reach,
    scratchBytes: layout.ringAt + 2 * kernelSize * layout.pitch,
  });
  const module = new ModuleBuilder();
  defineWiden(module, config, layout);
  defineFilter(module, config, layout);
  const { widen, filter } = instantiate<Exports>(module.compile(), planes.memory);

  return (plane, kernel, into) => {
    storeKernel(planes.memory, kernel, layout);
    planes.input.set(plane);
    for (let y = -reach; y < height + reach; y++) {
      widen(planes.inputRow(y), ringRow(y));
      if (y >= reach) filter(ringRow(y - 2 * reach), planes.outputRow(y - reach));
    }
    into.set(planes.output);
  };
}
