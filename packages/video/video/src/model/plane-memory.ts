import { createMemory } from '@ip/wasm';
import { newSamples, type Samples, type Size } from '../format.js';

export const vectorBytes = 16;

export const sampleBytes = (bits: number): number => newSamples(bits, 0).BYTES_PER_ELEMENT;

export interface PlaneMemoryOptions extends Size {
  readonly inputBits: number;
  readonly outputBits: number;
  /** Rows of zeros above and below the input. */
  readonly marginRows: number;
  /** The kernel's own bytes, from address 0. */
  readonly scratchBytes: number;
}

/**
 * The memory of a SIMD kernel that filters a plane a row at a time, from the top. Rows have no
 * gaps, so a kernel may read and write up to two vectors past the end of one.
 */
export interface PlaneMemory {
  readonly memory: WebAssembly.Memory;
  readonly input: Samples;
  readonly output: Samples;
  /** The address of a row, which may be in a margin. */
  inputRow(y: number): number;
  outputRow(y: number): number;
}

export function planeMemory(options: PlaneMemoryOptions): PlaneMemory {
  const { width, height, inputBits, outputBits, marginRows, scratchBytes } = options;
  const after = (end: number): number => (Math.ceil(end / vectorBytes) + 2) * vectorBytes;
  const [inputPitch, outputPitch] = [
    width * sampleBytes(inputBits),
    width * sampleBytes(outputBits),
  ];
  const inputRow = (y: number): number => after(scratchBytes) + (marginRows + y) * inputPitch;
  const outputStart = after(inputRow(height + marginRows));
  const outputRow = (y: number): number => outputStart + y * outputPitch;
  const memory = createMemory(after(outputRow(height)));
  const plane = (bits: number, address: number): Samples => {
    const Kind = newSamples(bits, 0).constructor as Uint8ArrayConstructor;
    return new Kind(memory.buffer, address, width * height);
  };
  const [input, output] = [plane(inputBits, inputRow(0)), plane(outputBits, outputStart)];
  return { memory, input, output, inputRow, outputRow };
}
