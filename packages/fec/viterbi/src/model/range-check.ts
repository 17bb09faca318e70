import { after, createMemory, i32, i32x4, instantiate, ModuleBuilder } from '@ip/wasm';
import { v128, whileLoop } from '@ip/wasm';
import type { Symbols } from '../data.js';

const pieceBytes = 1 << 14;

/** Whether, under the mask, any bit of the first `end` bytes differs from the bit below it. */
type Scan = (end: number, mask: number) => number;

function compileScan(memory: WebAssembly.Memory): Scan {
  const module = new ModuleBuilder();
  module.func({ export: 'scan', params: ['i32', 'i32'], result: 'i32' }, ([end, mask], local) => {
    const [at, changes] = [local('i32'), local('v128')];
    const change = v128.xor(v128.load(at), i32x4.shl(v128.load(at), i32.const(1)));
    const scan = whileLoop(i32.ltU(at, end), [
      changes.set(v128.or(changes, change)),
      at.set(i32.add(at, i32.const(16))),
    ]);
    return after(scan, v128.anyTrue(v128.and(changes, i32x4.splat(mask))));
  });
  return instantiate<{ scan: Scan }>(module.compile(), memory).scan;
}

/** Finds symbols that are neither `bits` signed bits nor at most `max`. */
export class RangeCheck {
  private readonly memory = createMemory(pieceBytes + 16);
  private readonly piece = new Uint8Array(this.memory.buffer);
  private readonly scan = compileScan(this.memory);

  constructor(
    private readonly bits: number,
    private readonly max = 2 ** (bits - 1) - 1,
  ) {}

  /** An index, or -1. */
  firstOutside(symbols: Symbols): number {
    if (this.surelyFits(symbols)) return -1;
    const min = -(2 ** (this.bits - 1));
    return symbols.findIndex((symbol) => symbol < min || symbol > this.max);
  }

  /** A value fits if its bits from the sign's place up are all equal. */
  private surelyFits(symbols: Symbols): boolean {
    const laneBits = 8 * symbols.BYTES_PER_ELEMENT;
    if (this.bits >= laneBits) return true;
    let mask = 2 ** laneBits - 2 ** this.bits;
    for (let width = laneBits; width < 32; width *= 2) mask |= mask << width;

    const bytes = new Uint8Array(symbols.buffer, symbols.byteOffset, symbols.byteLength);
    for (let start = 0; start < bytes.length; start += pieceBytes) {
      const part = bytes.subarray(start, start + pieceBytes);
      this.piece.set(part);
      this.piece.fill(0, part.length, part.length + 16);
      if (this.scan(part.length, mask) !== 0) return false;
    }
    return true;
  }
}
