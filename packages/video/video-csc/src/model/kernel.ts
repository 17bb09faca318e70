import { range } from '@ip/common';
import { fitsLanes, roundedLanes, type SampleType, type Samples } from '@ip/video';
import { createMemory, i16x8, i32, i32x4, i8x16, instantiate, ModuleBuilder } from '@ip/wasm';
import { v128, whileLoop, type I32, type V128 } from '@ip/wasm';
import type { Constants, CscConfig } from '../config.js';
import { largestSum, type Converter } from './plain.js';

/** Pixels in one call, so that the six strips stay in the cache. */
const strip = 4096;
/** Room for 16-bit samples, and for a store that runs past the end. */
const stripBytes = 2 * strip + 64;
const constantsAt = 6 * stripBytes;

const bytesOf = ({ bits }: SampleType): number => (bits <= 8 ? 1 : 2);

function widened(type: SampleType, eight: V128, half: number): V128 {
  const lanes = (half === 0 ? i32x4.extendLowU : i32x4.extendHighU)(eight);
  const spare = i32.const(32 - type.bits);
  return type.signed ? i32x4.shrS(i32x4.shl(lanes, spare), spare) : lanes;
}

function clamped({ min, max, signed, bits }: SampleType, lanes: V128): V128 {
  const within = i32x4.minS(i32x4.maxS(lanes, i32x4.const(min)), i32x4.const(max));
  return signed ? v128.and(within, i32x4.const(2 ** bits - 1)) : within;
}

/** Converts eight pixels a turn, with constants from memory so that one module serves every frame. */
function compile({ input, steps }: CscConfig): WebAssembly.Module {
  const { output } = steps;
  const module = new ModuleBuilder();
  module.func({ export: 'convert', params: ['i32'] }, ([count], local) => {
    const pixel = local('i32');
    const [eight, sum] = [local('v128'), local('v128')];
    const samples = range(3).map(() => [local('v128'), local('v128')] as const);
    const results = [local('v128'), local('v128')] as const;
    const place = (type: SampleType): I32 => i32.mul(pixel, i32.const(bytesOf(type)));
    const constant = (index: number): V128 => v128.load(i32.const(0), constantsAt + 16 * index);

    const loads = samples.map((halves, plane) => [
      eight.set(
        (bytesOf(input) === 1 ? v128.load8x8U : v128.load)(place(input), plane * stripBytes),
      ),
      halves.map((lanes, half) => lanes.set(widened(input, eight, half))),
    ]);
    const sumOf = (row: number, half: number): V128 =>
      samples.reduce(
        (total, halves, plane) =>
          i32x4.add(total, i32x4.mul(halves[half]!, constant(3 * row + plane))),
        constant(9 + row),
      );
    const rows = range(3).map((row) => [
      results.map((result, half) => [
        sum.set(sumOf(row, half)),
        result.set(clamped(output, roundedLanes(steps, sum))),
      ]),
      eight.set(i16x8.narrowU(...results)),
      v128.store(
        place(output),
        bytesOf(output) === 1 ? i8x16.narrowU(eight, eight) : eight,
        (3 + row) * stripBytes,
      ),
    ]);
    return whileLoop(i32.ltU(pixel, count), [loads, rows, pixel.set(i32.add(pixel, i32.const(8)))]);
  });
  return module.compile();
}

/** Gives a SIMD converter for each set of constants, or nothing where its lanes are too narrow. */
export function simdConverters(config: CscConfig): (constants: Constants) => Converter | undefined {
  const { input, steps } = config;
  if (Math.max(input.bits, steps.output.bits) > 16) return () => undefined;
  const memory = createMemory(constantsAt + 16 * 12);
  const { convert } = instantiate<{ convert: (count: number) => void }>(compile(config), memory);
  const stripsOf = (type: SampleType, first: number): Samples[] =>
    range(3).map((plane) => {
      const start = (first + plane) * stripBytes;
      return new (bytesOf(type) === 1 ? Uint8Array : Uint16Array)(memory.buffer, start, strip);
    });
  const [sources, results] = [stripsOf(input, 0), stripsOf(steps.output, 3)];

  return (constants) => {
    if (!fitsLanes(steps, largestSum(config, constants))) return undefined;
    const words = [...constants.coefficients, ...constants.summands].map((value) =>
      Number(BigInt.asIntN(32, value)),
    );
    return (planes, output) => {
      new Int32Array(memory.buffer, constantsAt).set(
        words.flatMap((word) => [word, word, word, word]),
      );
      const { length } = planes[0]!;
      for (let start = 0; start < length; start += strip) {
        const count = Math.min(strip, length - start);
        planes.forEach((plane, index) => sources[index]!.set(plane.subarray(start, start + count)));
        convert(count);
        output.forEach((plane, index) => plane.set(results[index]!.subarray(0, count), start));
      }
    };
  };
}
