// Planes in which two kinds of sample alternate, as Cb and Cr do. All are the same kind of array.
import { range } from '@ip/common';
import { createMemory, i32, i8x16, instantiate, ModuleBuilder, v128, whileLoop } from '@ip/wasm';
import type { Samples } from './format.js';

/** Planes go through the kernels in pieces that stay in the cache. */
const pieceBytes = 1 << 13;
const [evenAt, oddAt, bothAt] = [0, pieceBytes, 2 * pieceBytes];

interface Kernels {
  join: (halfBytes: number) => void;
  part: (halfBytes: number) => void;
}

function compile(sampleBytes: number): Kernels & { bytes: Uint8Array } {
  const perVector = 16 / sampleBytes;
  const pattern = (source: (lane: number) => number): number[] =>
    range(16).map(
      (byte) => source(Math.floor(byte / sampleBytes)) * sampleBytes + (byte % sampleBytes),
    );
  const module = new ModuleBuilder();
  for (const name of ['join', 'part']) {
    module.func({ export: name, params: ['i32'] }, ([halfBytes], local) => {
      const [at, twice, a, b] = [local('i32'), local('i32'), local('v128'), local('v128')];
      const halves = [evenAt, oddAt].map((offset) => ({ address: at, offset }));
      const whole = [bothAt, bothAt + 16].map((offset) => ({ address: twice, offset }));
      const [from, to] = name === 'join' ? [halves, whole] : [whole, halves];
      const sourceOf =
        (side: number) =>
        (lane: number): number =>
          name === 'join'
            ? (lane % 2) * perVector + ((side * perVector + lane) >> 1)
            : 2 * lane + side;
      return whileLoop(i32.ltU(at, halfBytes), [
        from.map(({ address, offset }, side) => [a, b][side]!.set(v128.load(address, offset))),
        to.map(({ address, offset }, side) =>
          v128.store(address, i8x16.shuffle(a, b, pattern(sourceOf(side))), offset),
        ),
        at.set(i32.add(at, i32.const(16))),
        twice.set(i32.add(at, at)),
      ]);
    });
  }
  const memory = createMemory(4 * pieceBytes);
  return {
    ...instantiate<Kernels>(module.compile(), memory),
    bytes: new Uint8Array(memory.buffer),
  };
}

const compiled: ReturnType<typeof compile>[] = [];
const kernelsFor = ({ BYTES_PER_ELEMENT: size }: Samples): ReturnType<typeof compile> =>
  (compiled[size] ??= compile(size));

/** The bytes of a plane from `start`, up to `length` of them. */
const pieceOf = (plane: Samples, start: number, length: number): Uint8Array =>
  new Uint8Array(plane.buffer, plane.byteOffset, plane.byteLength).subarray(start, start + length);

/** Fills `both` from `even` and `odd` in turn. */
export function joinPairs(both: Samples, even: Samples, odd: Samples): void {
  const { join, bytes } = kernelsFor(both);
  for (let start = 0; start < even.byteLength; start += pieceBytes) {
    bytes.set(pieceOf(even, start, pieceBytes), evenAt);
    bytes.set(pieceOf(odd, start, pieceBytes), oddAt);
    join(Math.min(even.byteLength - start, pieceBytes));
    const target = pieceOf(both, 2 * start, 2 * pieceBytes);
    target.set(bytes.subarray(bothAt, bothAt + target.length));
  }
}

/** Fills `even` and `odd`, or the one that is given, from the samples of `both` in turn. */
export function partPairs(both: Samples, even: Samples | undefined, odd?: Samples): void {
  const { part, bytes } = kernelsFor(both);
  for (let start = 0; 2 * start < both.byteLength; start += pieceBytes) {
    bytes.set(pieceOf(both, 2 * start, 2 * pieceBytes), bothAt);
    part(Math.min(both.byteLength - 2 * start, pieceBytes));
    const copy = (half: Samples | undefined, from: number): void => {
      const target = half && pieceOf(half, start, pieceBytes);
      target?.set(bytes.subarray(from, from + target.length));
    };
    copy(even, evenAt);
    copy(odd, oddAt);
  }
}

/** Fills `half` with the even samples of `both`, or the odd. */
export function pickFromPairs(half: Samples, both: Samples, parity: number): void {
  if (parity === 0) partPairs(both, half);
  else partPairs(both, undefined, half);
}
