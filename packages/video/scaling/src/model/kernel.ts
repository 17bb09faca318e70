import { ceilDiv } from '@ip/common';
import { createMemory, instantiate } from '@ip/wasm';
import { shiftsOf, type Scaling } from '../scaling.js';
import { gainOf, type Axis, type PlaneJob } from './axis.js';
import { compileKernels, groupTaps, lanes, quadBytes, quadHeadBytes } from './kernel-code.js';
import type { Kernels, KernelShape } from './kernel-code.js';
import type { PlaneScaler } from './plain.js';

function fits32(axis: Axis, inputBits: number, shift: number): boolean {
  const most = gainOf(axis) * (2 ** inputBits - 1);
  return (
    Math.abs(shift) < 31 && (shift > 0 ? most + 2 ** (shift - 1) : most * 2 ** -shift) < 2 ** 31
  );
}

function shapeOf(scaling: Scaling, { horizontal, vertical }: PlaneJob): KernelShape | undefined {
  const [{ bits }, { intermediateBits }, shifts] = [scaling.format, scaling, shiftsOf(scaling)];
  if (bits > 16 || intermediateBits > 31) return undefined;
  if (!fits32(vertical, bits, shifts.vertical)) return undefined;
  if (!fits32(horizontal, intermediateBits, shifts.horizontal)) return undefined;
  const gain = Math.max(gainOf(horizontal), gainOf(vertical));
  const isNarrow = Math.max(bits, intermediateBits) < 16 && gain < 2 ** 15;
  return {
    sampleBytes: bits > 8 ? 2 : 1,
    bits,
    intermediateBits,
    isNarrow,
    verticalTaps: 2 * ceilDiv(vertical.taps, 2),
    groups: ceilDiv(horizontal.taps, groupTaps),
    shifts,
  };
}

const weightsAt = (
  buffer: ArrayBuffer,
  address: number,
  { isNarrow }: KernelShape,
): Int16Array | Int32Array => new (isNarrow ? Int16Array : Int32Array)(buffer, address);

/** Where the weight of a tap lies among those of 4 outputs. */
function slotOf({ isNarrow, groups }: KernelShape, place: number, tap: number): number {
  const outputsPerVector = isNarrow ? 2 : 1;
  const vector = Math.floor(place / outputsPerVector) * groups + Math.floor(tap / groupTaps);
  return (vector * outputsPerVector + (place % outputsPerVector)) * groupTaps + (tap % groupTaps);
}

/** Taps that an edge folds onto one sample become one, so that an output reads a plain run. */
function planAcross(
  buffer: ArrayBuffer,
  at: { plan: number; row: number },
  axis: Axis,
  shape: KernelShape,
): void {
  const { taps, sources } = axis;
  for (let output = 0; output < axis.to; output++) {
    const [quad, place] = [at.plan + (output >> 2) * quadBytes(shape), output & 3];
    const first = sources[output * taps]!;
    new Int32Array(buffer, quad)[place] = at.row + first * (shape.isNarrow ? 2 : 4);
    const weights = weightsAt(buffer, quad + quadHeadBytes, shape);
    for (let index = output * taps; index < (output + 1) * taps; index++) {
      weights[slotOf(shape, place, sources[index]! - first)]! += axis.weights[index]!;
    }
  }
}

/** The same as `plainScaler`, in WebAssembly SIMD. Undefined where a sum could pass 32 bits. */
export function simdScaler(scaling: Scaling, job: PlaneJob): PlaneScaler | undefined {
  const shape = shapeOf(scaling, job);
  if (shape === undefined) return undefined;
  const { horizontal, vertical } = job;
  const { sampleBytes, verticalTaps } = shape;
  const [inputs, outputs] = [horizontal.from * vertical.from, horizontal.to * vertical.to];
  const [downBytes, pitch] = [8 * verticalTaps, horizontal.to * sampleBytes];

  let used = 0;
  /** With room after it for what the kernels overrun. */
  const reserve = (bytes: number): number => {
    const address = used;
    used += 64 * ceilDiv(bytes, 64) + 64;
    return address;
  };
  const row = reserve(4 * (horizontal.from + shape.groups * groupTaps));
  const acrossPlan = reserve(2 * ceilDiv(horizontal.to, lanes) * quadBytes(shape));
  const downPlan = reserve(vertical.to * downBytes);
  const [input, output] = [reserve(inputs * sampleBytes), reserve(outputs * sampleBytes)];
  const memory = createMemory(used);
  const { buffer } = memory;

  planAcross(buffer, { plan: acrossPlan, row }, horizontal, shape);
  for (let y = 0; y < vertical.to; y++) {
    const [plan, from, to] = [downPlan + y * downBytes, y * vertical.taps, (y + 1) * vertical.taps];
    const rows = vertical.sources.subarray(from, to);
    new Int32Array(buffer, plan).set(
      rows.map((source) => input + source * horizontal.from * sampleBytes),
    );
    weightsAt(buffer, plan + 4 * verticalTaps, shape).set(vertical.weights.subarray(from, to));
  }

  const { down, across } = instantiate<Kernels>(compileKernels(shape), memory);
  const Samples = sampleBytes === 1 ? Uint8Array : Uint16Array;
  return (source, target) => {
    new Samples(buffer, input, inputs).set(source);
    for (let y = 0; y < vertical.to; y++) {
      down(downPlan + y * downBytes, row, horizontal.from);
      across(acrossPlan, output + y * pitch, output + (y + 1) * pitch);
    }
    target.set(new Samples(buffer, output, outputs));
  };
}
