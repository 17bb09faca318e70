import { ceilDiv, range } from '@ip/common';
import { createMemory, instantiate } from '@ip/wasm';
import { shiftsOf, type Scaling } from '../scaling.js';
import { gainOf, type Axis, type PlaneJob } from './axis.js';
import { compileKernels, groupTaps, lanes, quadBytes, quadHeadBytes } from './kernel-code.js';
import { sharesVectors } from './kernel-code.js';
import type { Kernels, KernelShape } from './kernel-code.js';
import type { PlaneScaler } from './plain.js';

function fits32(axis: Axis, inputBits: number, shift: number): boolean {
  const most = gainOf(axis) * (2 ** inputBits - 1);
  return (
    Math.abs(shift) < 31 && (shift > 0 ? most + 2 ** (shift - 1) : most * 2 ** -shift) < 2 ** 31
  );
}

/** A filtered row, with room for taps that are padding and for what the kernels overrun. */
const rowBytes = ({ from, taps }: Axis): number => 64 * ceilDiv(from + taps + groupTaps, 16) + 64;

function shapeOf(scaling: Scaling, job: PlaneJob): KernelShape | undefined {
  const { horizontal, vertical, hasPairs = false } = job;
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
    crOffset: hasPairs ? rowBytes(horizontal) : 0,
    shifts,
  };
}

const weightsAt = (
  buffer: ArrayBuffer,
  address: number,
  { isNarrow }: KernelShape,
): Int16Array | Int32Array => new (isNarrow ? Int16Array : Int32Array)(buffer, address);

/** Where the weight of a tap lies among those of 4 outputs. */
function slotOf(shape: KernelShape, place: number, tap: number): number {
  const { groups } = shape;
  const outputsPerVector = sharesVectors(shape) ? 2 : 1;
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

/** A plane goes through in strips of so many output rows, which stay in the cache. */
const stripRows = 32;

/** Output rows from `start` to before `end`, and the input rows that they read. */
type Strip = Readonly<Record<'start' | 'end' | 'firstSource' | 'sourceCount', number>>;

function stripsOf({ to, taps, sources }: Axis): Strip[] {
  return range(ceilDiv(to, stripRows)).map((index) => {
    const [start, end] = [index * stripRows, Math.min((index + 1) * stripRows, to)];
    const read = sources.subarray(start * taps, end * taps);
    const firstSource = Math.min(...read);
    return { start, end, firstSource, sourceCount: Math.max(...read) + 1 - firstSource };
  });
}

/** The same as `plainScaler`, in WebAssembly SIMD. Undefined where a sum could pass 32 bits. */
export function simdScaler(scaling: Scaling, job: PlaneJob): PlaneScaler | undefined {
  const shape = shapeOf(scaling, job);
  if (shape === undefined) return undefined;
  const { horizontal, vertical } = job;
  const { sampleBytes, verticalTaps } = shape;
  const kinds = job.hasPairs === true ? 2 : 1;
  const [inputWidth, outputWidth] = [kinds * horizontal.from, kinds * horizontal.to];
  const strips = stripsOf(vertical);
  const inputs = inputWidth * Math.max(...strips.map(({ sourceCount }) => sourceCount));
  const outputs = outputWidth * stripRows;
  const [downBytes, pitch] = [8 * verticalTaps, outputWidth * sampleBytes];

  let used = 0;
  /** With room after it for what the kernels overrun. */
  const reserve = (bytes: number): number => {
    const address = used;
    used += 64 * ceilDiv(bytes, 64) + 64;
    return address;
  };
  const row = reserve(kinds * rowBytes(horizontal));
  const acrossPlan = reserve(2 * ceilDiv(horizontal.to, lanes) * quadBytes(shape));
  const downPlan = reserve(vertical.to * downBytes);
  const [input, output] = [reserve(inputs * sampleBytes), reserve(outputs * sampleBytes)];
  const memory = createMemory(used);
  const { buffer } = memory;

  planAcross(buffer, { plan: acrossPlan, row }, horizontal, shape);
  for (let y = 0; y < vertical.to; y++) {
    const [plan, from, to] = [downPlan + y * downBytes, y * vertical.taps, (y + 1) * vertical.taps];
    const rows = vertical.sources.subarray(from, to);
    const { firstSource } = strips[Math.floor(y / stripRows)]!;
    new Int32Array(buffer, plan).set(
      rows.map((source) => input + (source - firstSource) * inputWidth * sampleBytes),
    );
    weightsAt(buffer, plan + 4 * verticalTaps, shape).set(vertical.weights.subarray(from, to));
  }

  const { down, across } = instantiate<Kernels>(compileKernels(shape), memory);
  const Samples = sampleBytes === 1 ? Uint8Array : Uint16Array;
  const [read, written] = [
    new Samples(buffer, input, inputs),
    new Samples(buffer, output, outputs),
  ];
  return (source, target) => {
    for (const { start, end, firstSource, sourceCount } of strips) {
      read.set(source.subarray(firstSource * inputWidth, (firstSource + sourceCount) * inputWidth));
      for (let y = start, at = output; y < end; y++, at += pitch) {
        down(downPlan + y * downBytes, row, inputWidth);
        across(acrossPlan, at, at + pitch);
      }
      target.set(written.subarray(0, (end - start) * outputWidth), start * outputWidth);
    }
  };
}
