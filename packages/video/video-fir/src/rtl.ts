import { serveRegisters } from '@ip/avalon';
import { adderTree, adderTreeLatency } from '@ip/blocks';
import { bitsFor, range } from '@ip/common';
import { pipeline, sint, type Builder, type Int, type SInt, type UInt } from '@ip/hdl';
import { delayed, filterWindows, foldedRounding, outputSignal, pipelineFrames } from '@ip/video';
import type { VideoIo, WindowFilter, WindowShape } from '@ip/video';
import { registerName, type VideoFirConfig } from './params.js';

/** A product has a register on each side, so that both can go into a DSP block. */
const productLatency = 1;
/** Mirrored columns are added, then cells across the diagonal. */
const foldLatency = 2;

const outputLatency = ({ rounding, negatives }: VideoFirConfig): number =>
  1 + Number(rounding === 'halfEven') + Number(negatives === 'absolute');

/** The cells whose products are summed. */
function usedCells({ ownCells, quantized, runtimeControl }: VideoFirConfig): number[] {
  return ownCells.filter((cell) => runtimeControl || quantized[cell] !== 0);
}

/** A constant as an odd factor and a shift. */
function factorsOf(raw: number): { odd: number; shift: number } {
  const shift = bitsFor(BigInt(raw) & -BigInt(raw), false) - 1;
  return { odd: raw / 2 ** shift, shift };
}

export function multipliersInLane(config: VideoFirConfig): number {
  const isProduct = (cell: number): boolean =>
    config.runtimeControl || Math.abs(factorsOf(config.quantized[cell]!).odd) > 1;
  return usedCells(config).filter(isProduct).length;
}

export function shapeOf(config: VideoFirConfig): WindowShape {
  const { width, height, kernelSize, symmetric, input, links } = config;
  const sumLatency = adderTreeLatency(usedCells(config).length + 1);
  return {
    width,
    height,
    kernelSize,
    sequence: links.inputs[0]!.format.sequence,
    bits: Math.max(...[input.min, input.max].map((end) => bitsFor(BigInt(end), input.signed)), 1),
    columnLatency: symmetric ? 1 : 0,
    windowLatency:
      (symmetric ? foldLatency : 0) + productLatency + sumLatency + outputLatency(config),
  };
}

const asSigned = (value: Int): SInt => (value.signed ? (value as SInt) : value.toSigned());

/** Adds each value to its mirror image, in one stage. The middle one has none. */
function folded(stages: Builder, name: string, values: readonly Int[]): Int[] {
  const middle = values.length >> 1;
  return range(middle + 1).map((at) =>
    stages.delay(
      `${name}${at}`,
      at === middle ? values[at]! : values[at]!.add(values.at(-1 - at)!),
    ),
  );
}

/** For each cell that is used, the sum of the samples that it weighs. */
function operandsOf(
  stages: Builder,
  columns: readonly (readonly Int[])[],
  config: VideoFirConfig,
): Int[] {
  const { kernelSize, symmetric } = config;
  const rows = columns[0]!.map((_, row) => columns.map((column) => column[row]!));
  const cells = symmetric
    ? rows.map((cells, row) => folded(stages, `quarter${row}_`, cells))
    : rows;
  return usedCells(config).map((cell) => {
    const [row, column] = [Math.floor(cell / kernelSize), cell % kernelSize];
    const own = cells[row]![column]!;
    if (!symmetric) return own;
    return stages.delay(`eighth${cell}`, row === column ? own : own.add(cells[column]![row]!));
  });
}

function timesConstant(stages: Builder, name: string, operand: SInt, raw: number): SInt {
  const { odd, shift } = factorsOf(raw);
  const factor = sint(bitsFor(BigInt(odd), true)).of(odd);
  const product = odd === 1 ? operand : odd === -1 ? operand.neg() : operand.mul(factor);
  return stages.delay(name, product).shl(shift);
}

/** The sum of the products, through the output steps. */
function resultOf(stages: Builder, products: readonly SInt[], config: VideoFirConfig): UInt {
  const { bias, steps } = foldedRounding(config.steps);
  const ends = [config.sums.min + bias, config.sums.max + bias];
  const maxWidth = Math.max(...ends.map((end) => bitsFor(end, true)), 2);
  const terms = [...products, sint(bitsFor(bias, true) + 1).of(bias)];
  const sum = adderTree(stages, 'sum', terms, { maxWidth });
  const options = { inputs: { sum }, latency: outputLatency(config) };
  return pipeline(stages, 'output', options, (m, inputs) => ({
    sample: outputSignal(m, 'sample', steps, inputs.sum),
  })).sample;
}

/** `latched` has the coefficients that registers give, if they do. */
function filterOf(config: VideoFirConfig, latched: readonly SInt[]): WindowFilter<Int> {
  const cells = usedCells(config);
  return {
    column(stages, samples) {
      const values = samples.map((sample): Int =>
        config.inputSigned ? sample.asSigned() : sample,
      );
      return config.symmetric ? folded(stages, 'half', values) : values;
    },
    window(stages, columns) {
      const products = operandsOf(stages, columns, config).map((operand, index) => {
        const [cell, coefficient] = [cells[index]!, latched[index]];
        return coefficient === undefined
          ? timesConstant(stages, `product${cell}`, asSigned(operand), config.quantized[cell]!)
          : stages.delay(`product${cell}`, asSigned(operand).mul(coefficient));
      });
      return resultOf(stages, products, config);
    },
  };
}

export function rtl(m: Builder, io: VideoIo, config: VideoFirConfig): void {
  const registers = config.map && serveRegisters(m, 'control', io.buses[0]!, config.map);
  const names = registers === undefined ? [] : usedCells(config).map(registerName);
  const shape = shapeOf(config);

  pipelineFrames(m, io, { registers, shapeOf: () => shape }, (frames) =>
    filterWindows(m, 'filter', { frames, shape }, (stages, opensFrame) => {
      // The frame before keeps its kernel until this one's first window is at the multipliers.
      const swaps = delayed(stages, 'swaps', opensFrame, config.symmetric ? foldLatency : 0);
      const kernel = names.map((name) => {
        const coming = asSigned(frames.latch(name, registers![name]!.value));
        const inUse = stages.reg(name, coming.type);
        stages.when(swaps, () => inUse.next(coming));
        return inUse;
      });
      return filterOf(config, kernel);
    }),
  );
}
