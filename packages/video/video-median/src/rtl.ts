import { mux, type Builder, type UInt } from '@ip/hdl';
import { filterWindows, pipelineFrames, type VideoIo, type WindowShape } from '@ip/video';
import { columnNetwork, medianNetwork, type Network } from './network.js';
import type { MedianConfig } from './params.js';

export function shapeOf(config: MedianConfig): WindowShape {
  const { width, height, kernelSize, bitsPerSample, links } = config;
  return {
    width,
    height,
    kernelSize,
    sequence: links.inputs[0]!.format.sequence,
    bits: bitsPerSample,
    columnLatency: columnNetwork(kernelSize).layers.length,
    windowLatency: medianNetwork(kernelSize).layers.length,
  };
}

/** A layer a clock. */
function through(stages: Builder, { layers, outputs }: Network, inputs: readonly UInt[]): UInt[] {
  let wires = new Map(inputs.entries());
  for (const [index, layer] of layers.entries()) {
    const stage = stages.scope(`s${index + 1}`);
    for (const { low, high, needsLow, needsHigh } of layer) {
      const [a, b] = [wires.get(low)!, wires.get(high)!];
      const swaps = stage.name(`swaps${low}_${high}`, b.lt(a));
      if (needsLow) wires.set(low, mux(swaps, b, a));
      else wires.delete(low);
      if (needsHigh) wires.set(high, mux(swaps, a, b));
      else wires.delete(high);
    }
    wires = new Map([...wires].map(([wire, value]) => [wire, stage.delay(`v${wire}`, value)]));
  }
  return outputs.map((wire) => wires.get(wire)!);
}

export function rtl(m: Builder, io: VideoIo, config: MedianConfig): void {
  const shape = shapeOf(config);
  const [sorting, selecting] = [columnNetwork(shape.kernelSize), medianNetwork(shape.kernelSize)];
  const column = (stages: Builder, samples: readonly UInt[]): UInt[] =>
    through(stages, sorting, samples);
  const window = (stages: Builder, columns: readonly (readonly UInt[])[]): UInt =>
    through(stages, selecting, columns.flat())[0]!;

  pipelineFrames(m, io, { shapeOf: () => shape }, (frames) =>
    filterWindows(m, 'median', { frames, shape }, () => ({ column, window })),
  );
}
