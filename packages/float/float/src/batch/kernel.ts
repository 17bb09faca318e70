import { after, block, createMemory, i32, i64, instantiate } from '@ip/wasm';
import { ModuleBuilder, whileLoop } from '@ip/wasm';
import { Element, type KernelOptions } from './element.js';
import { operations, type BatchOperation } from './operations.js';

/** Few enough to stay in the cache, and for the engine to optimise between calls. */
export const chunkLength = 4096;

export type PatternBytes = 1 | 2 | 4 | 8;

const accesses = {
  1: { load: i64.load8U, store: i64.store8 },
  2: { load: i64.load16U, store: i64.store16 },
  4: { load: i64.load32U, store: i64.store32 },
  8: { load: i64.load, store: i64.store },
};

/** One operation in one format, on a chunk at a time. */
export interface Kernel {
  readonly operands: readonly Uint8Array[];
  readonly bits: Uint8Array;
  readonly flags: Uint8Array;
  /** Returns the OR of the operands, which shows whether any is too wide. */
  readonly run: (count: number) => bigint;
}

export function compileKernel(
  operation: BatchOperation,
  options: KernelOptions,
  bytes: PatternBytes,
): Kernel {
  const { load, store } = accesses[bytes];
  const areaBytes = chunkLength * bytes;
  const [aAt, bAt, bitsAt, flagsAt] = [0, areaBytes, 2 * areaBytes, 3 * areaBytes];

  const module = new ModuleBuilder();
  module.func({ export: 'run', params: ['i32'], result: 'i64' }, ([count], local) => {
    const [index, flags] = [local('i32'), local('i32')];
    const [a, b, bits, seen] = [local('i64'), local('i64'), local('i64'), local('i64')];
    const at = i32.mul(index, i32.const(bytes));
    const eachElement = whileLoop(i32.ltU(index, count), [
      seen.set(i64.or(seen, i64.or(a.tee(load(at, aAt)), b.tee(load(at, bAt))))),
      block((done) => {
        const element = new Element(options, () => local('i64'), { bits, flags, done });
        return operations[operation](element, a, b);
      }),
      store(at, bits, bitsAt),
      i32.store8(index, flags, flagsAt),
      index.set(i32.add(index, i32.const(1))),
    ]);
    return after(eachElement, seen);
  });

  const memory = createMemory(flagsAt + chunkLength);
  const { run } = instantiate<Pick<Kernel, 'run'>>(module.compile(), memory);
  const area = (start: number): Uint8Array => new Uint8Array(memory.buffer, start, areaBytes);
  return {
    operands: operation === 'sqrt' ? [area(aAt)] : [area(aAt), area(bAt)],
    bits: area(bitsAt),
    flags: new Uint8Array(memory.buffer, flagsAt, chunkLength),
    run,
  };
}
