import { ceilDiv, Random, Refusal } from '@ip/common';
import type { Net, Netlist, NetMemory } from '@ip/hdl';
import { createMemory } from '@ip/wasm';

/** Where a value lives: little-endian, in 1, 2 or 4 bytes or in whole 64-bit words. */
export interface Slot {
  readonly address: number;
  readonly bytes: number;
  readonly width: number;
  /** Whether the spare bits repeat the sign. Otherwise they are 0. */
  readonly signed: boolean;
}

const pageBytes = 1 << 16;
const maxBytes = 1 << 30;

export function bytesFor(width: number): number {
  return [1, 2, 4].find((bytes) => width <= 8 * bytes) ?? 8 * ceilDiv(width, 64);
}

/** Every input, register and memory of a design, in a linear memory that both engines use. */
export class State {
  readonly memory: WebAssembly.Memory = createMemory(pageBytes);
  /** Inputs and registers lie below this address. */
  readonly registersEnd: number;
  private view = new DataView(this.memory.buffer);
  private used = 0;
  private readonly slots = new Map<Net | NetMemory, Slot>();

  constructor(netlist: Netlist, seed: number) {
    const signedNets = new Set(netlist.signals.filter((s) => s.signed).map(({ net }) => net));
    for (const { net } of [...netlist.inputs, ...netlist.registers]) {
      this.slots.set(net, this.allocate(net.width, { signed: signedNets.has(net) }));
    }
    this.registersEnd = this.used;
    for (const memory of netlist.memories) {
      this.slots.set(memory, this.allocate(memory.width, { count: memory.depth }));
    }

    const random = new Random(seed);
    for (const memory of netlist.memories) this.fill(memory, random);
    for (const { net, initial } of netlist.registers) {
      this.write(this.slotOf(net), initial ?? random.bits(net.width));
    }
  }

  /** The slot of an input or a register, or of the first word of a memory. */
  slotOf(holder: Net | NetMemory): Slot {
    return this.slots.get(holder)!;
  }

  /** The first of `count` zeroed slots in a row. It may replace `memory.buffer`. */
  allocate(width: number, { signed = false, count = 1 } = {}): Slot {
    const bytes = bytesFor(width);
    const alignment = Math.min(bytes, 8);
    const address = ceilDiv(this.used, alignment) * alignment;
    this.used = address + bytes * count;
    if (this.used > maxBytes) throw new Refusal('the design holds more than 1 GiB of state');

    const missing = this.used - this.view.byteLength;
    if (missing > 0) {
      this.memory.grow(ceilDiv(missing, pageBytes));
      this.view = new DataView(this.memory.buffer);
    }
    return { address, bytes, width, signed };
  }

  /** The bit pattern in a slot, or in the one that lies `index` places after it. */
  read({ address, bytes, width, signed }: Slot, index = 0): bigint {
    const { view } = this;
    const at = address + index * bytes;
    let value = 0n;
    if (bytes === 1) value = BigInt(view.getUint8(at));
    else if (bytes === 2) value = BigInt(view.getUint16(at, true));
    else if (bytes === 4) value = BigInt(view.getUint32(at, true));
    else {
      for (let offset = bytes - 8; offset >= 0; offset -= 8) {
        value = (value << 64n) | view.getBigUint64(at + offset, true);
      }
    }
    return signed ? BigInt.asUintN(width, value) : value;
  }

  /** Stores the low bits of a value. */
  write({ address, bytes, width, signed }: Slot, given: bigint, index = 0): void {
    const { view } = this;
    const at = address + index * bytes;
    let value = signed ? BigInt.asIntN(width, given) : BigInt.asUintN(width, given);
    if (bytes === 1) view.setUint8(at, Number(value));
    else if (bytes === 2) view.setUint16(at, Number(value), true);
    else if (bytes === 4) view.setUint32(at, Number(value), true);
    else {
      for (let offset = 0; offset < bytes; offset += 8, value >>= 64n) {
        view.setBigUint64(at + offset, value, true);
      }
    }
  }

  private fill(memory: NetMemory, random: Random): void {
    const slot = this.slotOf(memory);
    if (memory.initial !== undefined) {
      memory.initial.forEach((word, index) => this.write(slot, word, index));
      return;
    }
    // Junk goes in four bytes at a time, since a frame buffer has millions of words.
    const size = Math.min(slot.bytes, 4);
    for (let offset = 0; offset < slot.bytes; offset += size) {
      const bits = Math.min(Math.max(slot.width - 8 * offset, 0), 32);
      const mask = 2 ** bits - 1;
      for (let index = 0; index < memory.depth; index++) {
        const at = slot.address + index * slot.bytes + offset;
        const junk = random.uint32() & mask;
        if (size === 1) this.view.setUint8(at, junk);
        else if (size === 2) this.view.setUint16(at, junk, true);
        else this.view.setUint32(at, junk, true);
      }
    }
  }
}
