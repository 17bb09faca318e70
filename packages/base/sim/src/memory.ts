import { intArray, Refusal, setInt, wrapTo, type IntArray } from '@ip/common';
import type { NetMemory } from '@ip/hdl';
import type { Slot, State } from './state.js';

/** The words of a memory inside a running design. */
export class SimulatedMemory {
  readonly width: number;
  readonly depth: number;
  private readonly name: string;
  private readonly slot: Slot;

  constructor(
    memory: NetMemory,
    private readonly state: State,
    private readonly onWrite: () => void,
  ) {
    this.name = memory.name;
    this.width = memory.width;
    this.depth = memory.depth;
    this.slot = state.slotOf(memory);
  }

  /** The word, as an unsigned number. */
  get(address: number): bigint {
    this.checkRange(address, 1);
    return this.state.read(this.slot, address);
  }

  /** The value must fit the width, as a signed or an unsigned number. */
  set(address: number, value: bigint | number | boolean): void {
    this.checkRange(address, 1);
    this.state.write(this.slot, checkedValue(this.name, this.width, value), address);
    this.onWrite();
  }

  /** Stores the low bits of two's complement values, from `address` on. */
  load(address: number, values: IntArray): void {
    this.checkRange(address, values.length);
    if (values instanceof Float64Array && !values.every(Number.isInteger)) {
      throw new Refusal(`${this.name} takes whole numbers only`);
    }
    if (Array.isArray(values) || this.slot.bytes > 8) {
      for (let index = 0; index < values.length; index++) {
        this.state.write(this.slot, BigInt(values[index]!), address + index);
      }
    } else if (this.slot.bytes === 8) {
      const halves = this.pieces(address, values.length);
      const highMask = 2 ** (this.width - 32) - 1;
      for (let index = 0; index < values.length; index++) {
        halves[2 * index] = values[index]!;
        halves[2 * index + 1] = Math.floor(values[index]! / 2 ** 32) & highMask;
      }
    } else {
      const words = this.pieces(address, values.length);
      const mask = (2 ** this.width - 1) | 0;
      for (let index = 0; index < values.length; index++) words[index] = values[index]! & mask;
    }
    this.onWrite();
  }

  /** `count` words from `address` on, in the kind of array that `intArray` gives. */
  dump(address: number, count: number, signed: boolean): IntArray {
    this.checkRange(address, count);
    const format = { width: this.width, signed };
    const values = intArray(format, count);
    if (Array.isArray(values)) {
      for (let index = 0; index < count; index++) {
        setInt(values, index, wrapTo(format, this.state.read(this.slot, address + index)));
      }
      return values;
    }

    const pieces = this.pieces(address, count);
    const spare = -this.width & 31;
    if (this.slot.bytes === 8) {
      for (let index = 0; index < count; index++) {
        const high = pieces[2 * index + 1]!;
        values[index] = (signed ? (high << spare) >> spare : high) * 2 ** 32 + pieces[2 * index]!;
      }
    } else if (signed) {
      for (let index = 0; index < count; index++)
        values[index] = (pieces[index]! << spare) >> spare;
    } else {
      values.set(pieces);
    }
    return values;
  }

  /** Words in place, in pieces of at most 32 bits. */
  private pieces(address: number, count: number): Uint8Array | Uint16Array | Uint32Array {
    const { buffer } = this.state.memory;
    const { bytes } = this.slot;
    const start = this.slot.address + address * bytes;
    if (bytes === 1) return new Uint8Array(buffer, start, count);
    if (bytes === 2) return new Uint16Array(buffer, start, count);
    return new Uint32Array(buffer, start, (count * bytes) / 4);
  }

  private checkRange(address: number, count: number): void {
    const isWhole = Number.isInteger(address) && Number.isInteger(count);
    if (isWhole && address >= 0 && count >= 0 && address + count <= this.depth) return;
    const wanted = count === 1 ? `word ${address}` : `${count} words from ${address} on`;
    throw new Refusal(`${this.name} has words 0 to ${this.depth - 1}, and not ${wanted}`);
  }
}

/** The value, if it fits `width` bits as a signed or an unsigned number. */
export function checkedValue(
  name: string,
  width: number,
  given: bigint | number | boolean,
): bigint {
  if (typeof given !== 'bigint' && typeof given !== 'boolean' && !Number.isSafeInteger(given)) {
    throw new Refusal(`${name} is given ${given}; use a bigint, a boolean or a safe integer`);
  }
  const value = BigInt(given);
  if (BigInt.asUintN(width, value) === value || BigInt.asIntN(width, value) === value) return value;
  throw new Refusal(`${name} is given ${value}, which does not fit its width of ${width}`);
}
