// What the SIMD kernels share. Samples are worked on as 8 lanes of 16 bits.
import { i16x8, i32, i8x16, v128, whileLoop } from '@ip/wasm';
import type { I32, Local, NewLocal, Statement, V128 } from '@ip/wasm';
import { sampleBytes } from '@ip/video';

export const lanes = 8;

/** With more, an estimate does not fit a lane. */
export const mostKernelBits = 10;

export const plus = (value: I32, amount: number): I32 => i32.add(value, i32.const(amount));
export const shl = (vector: V128, bits: number): V128 => i16x8.shl(vector, i32.const(bits));
export const shr = (vector: V128, bits: number): V128 => i16x8.shrS(vector, i32.const(bits));
export const gapOf = (a: V128, b: V128): V128 => i16x8.abs(i16x8.sub(a, b));
export const sumOf = (...terms: V128[]): V128 => terms.reduce((sum, term) => i16x8.add(sum, term));
export const clamped = (value: V128, low: V128, high: V128): V128 =>
  i16x8.minS(i16x8.maxS(value, low), high);

/** A loop along rows of samples, which runs past their end by less than a vector. */
export class RowLoop {
  readonly x: Local<'i32'>;
  readonly bytes: number;
  private readonly offset: Local<'i32'>;
  private readonly packed: Local<'v128'>;
  private readonly constants = new Map<number, Local<'v128'>>();

  constructor(
    bits: number,
    private readonly local: NewLocal,
  ) {
    this.bytes = sampleBytes(bits);
    this.x = local('i32');
    this.offset = this.bytes === 1 ? this.x : local('i32');
    this.packed = local('v128');
  }

  /** Kept in a local, since the engine builds a constant anew at each use. */
  constant(value: number): V128 {
    if (!this.constants.has(value)) this.constants.set(value, this.local('v128'));
    return this.constants.get(value)!;
  }

  address(row: I32): I32 {
    return i32.add(row, this.offset);
  }

  load(row: I32): V128 {
    return (this.bytes === 1 ? v128.load8x8U : v128.load)(this.address(row));
  }

  /** The lanes must be within the samples' range. It may write a whole vector. */
  store(row: I32, words: V128): Statement {
    const { packed } = this;
    const vector = this.bytes === 1 ? i8x16.narrowU(packed.tee(words), packed) : words;
    return v128.store(this.address(row), vector);
  }

  /** The address in a row of 16-bit words. */
  word(row: I32): I32 {
    return i32.add(row, i32.add(this.x, this.x));
  }

  along(width: I32, body: Statement): Statement {
    const { x, offset } = this;
    return [
      [...this.constants].map(([value, local]) => local.set(i16x8.splat(i32.const(value)))),
      x.set(i32.const(0)),
      whileLoop(i32.ltU(x, width), [
        offset === x ? [] : offset.set(i32.add(x, x)),
        body,
        x.set(plus(x, lanes)),
      ]),
    ];
  }
}
