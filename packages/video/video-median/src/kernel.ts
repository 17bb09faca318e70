// The filter in WebAssembly SIMD. For each row, one pass sorts every column and another selects.
import { ceilDiv, range } from '@ip/common';
import { planeMemory, sampleBytes, vectorBytes, type Samples } from '@ip/video';
import { i16x8, i32, i32x4, i8x16, instantiate, ModuleBuilder, v128, whileLoop } from '@ip/wasm';
import type { I32, Statement, V128 } from '@ip/wasm';
import { columnNetwork, medianNetwork, type Network } from './network.js';
import type { MedianConfig } from './params.js';

/** Takes a network along a row. Offsets are from the address in and the address out. */
interface Pass {
  readonly network: Network;
  readonly inputOffsets: readonly number[];
  readonly outputOffsets: readonly number[];
  readonly afterRow?: Statement;
}

type PassName = 'sort' | 'select';

function definePass(module: ModuleBuilder, name: PassName, pass: Pass, config: MedianConfig): void {
  const { network, inputOffsets, outputOffsets, afterRow = [] } = pass;
  const bytes = sampleBytes(config.bitsPerSample);
  const { minU, maxU } = bytes === 1 ? i8x16 : bytes === 2 ? i16x8 : i32x4;
  const advanced = (address: I32): I32 => i32.add(address, i32.const(vectorBytes));

  module.func({ export: name, params: ['i32', 'i32'] }, ([from, to], local) => {
    const [end, lesser] = [local('i32'), local('v128')];
    const wires = inputOffsets.map(() => local('v128'));
    const exchanges = network.layers.flat().map(({ low, high, needsLow, needsHigh }) => {
      const [a, b] = [wires[low]!, wires[high]!];
      if (!needsHigh) return a.set(minU(a, b));
      if (!needsLow) return b.set(maxU(a, b));
      return [lesser.set(minU(a, b)), b.set(maxU(a, b)), a.set(lesser)];
    });
    const results: V128[] = network.outputs.map((wire) => wires[wire]!);
    return [
      end.set(i32.add(from, i32.const(config.width * bytes))),
      whileLoop(i32.ltU(from, end), [
        wires.map((wire, index) => wire.set(v128.load(from, inputOffsets[index]))),
        exchanges,
        results.map((result, index) => v128.store(to, result, outputOffsets[index])),
        [from.set(advanced(from)), to.set(advanced(to))],
      ]),
      afterRow,
    ];
  });
}

export function simdMedian(config: MedianConfig): (plane: Samples, into: Samples) => void {
  const { width, height, kernelSize, bitsPerSample } = config;
  const [reach, bytes] = [kernelSize >> 1, sampleBytes(bitsPerSample)];
  const rowBytes = width * bytes;
  // The sorted columns are kept as a row for each rank, with zeros on both sides.
  const pitch = (ceilDiv(rowBytes, vectorBytes) + 2) * vectorBytes;
  const ranksAt = range(kernelSize).map((rank) => rank * pitch + vectorBytes);
  const sorting = {
    network: columnNetwork(kernelSize),
    inputOffsets: range(kernelSize).map((row) => row * rowBytes),
    outputOffsets: ranksAt,
    afterRow: ranksAt.map((at) => v128.store(i32.const(at + rowBytes), i8x16.const(0))),
  };
  const selecting = {
    network: medianNetwork(kernelSize),
    inputOffsets: range(kernelSize).flatMap((column) =>
      ranksAt.map((at) => at + (column - reach) * bytes),
    ),
    outputOffsets: [0],
  };

  const planes = planeMemory({
    width,
    height,
    inputBits: bitsPerSample,
    outputBits: bitsPerSample,
    marginRows: reach,
    scratchBytes: kernelSize * pitch,
  });
  const module = new ModuleBuilder();
  definePass(module, 'sort', sorting, config);
  definePass(module, 'select', selecting, config);
  type Passes = Record<PassName, (from: number, to: number) => void>;
  const { sort, select } = instantiate<Passes>(module.compile(), planes.memory);

  return (plane, into) => {
    planes.input.set(plane);
    for (let y = 0; y < height; y++) {
      sort(planes.inputRow(y - reach), 0);
      select(0, planes.outputRow(y));
    }
    into.set(planes.output);
  };
}
