import { ceilDiv, range, Refusal } from '@ip/common';
import { checkCrcSpec, type CrcSpec } from '../crc-specs.js';

function reversed(value: bigint, width: number): bigint {
  return range(width).reduce((sum, bit) => (sum << 1n) | ((value >> BigInt(bit)) & 1n), 0n);
}

/** Long division, a bit at a time from the top. */
function divide(spec: CrcSpec, start: bigint, bits: bigint, count: number): bigint {
  let register = start;
  for (let bit = BigInt(count - 1); bit >= 0n; bit--) {
    const carries = ((register >> BigInt(spec.width - 1)) ^ (bits >> bit)) & 1n;
    register = BigInt.asUintN(spec.width, register << 1n) ^ (carries * BigInt(spec.polynomial));
  }
  return register;
}

function finished({ reflect, width, xorOut }: CrcSpec, register: bigint): bigint {
  return (reflect ? reversed(register, width) : register) ^ BigInt(xorOut);
}

function requireNarrow(spec: CrcSpec): void {
  checkCrcSpec(spec);
  if (spec.width > 32) throw new Refusal(`a CRC of ${spec.width} bits needs wideCrcOf`);
}

/** A CRC of any width, slowly. */
export function wideCrcOf(spec: CrcSpec, bytes: Iterable<number>): bigint {
  checkCrcSpec(spec);
  let register = BigInt(spec.start);
  for (const byte of bytes) {
    register = divide(spec, register, spec.reflect ? reversed(BigInt(byte), 8) : BigInt(byte), 8);
  }
  return finished(spec, register);
}

/** The CRC of a message that need not be whole bytes. Its first bit is on top. */
export function crcOfBits(spec: CrcSpec, bits: bigint, count: number): number {
  requireNarrow(spec);
  return Number(finished(spec, divide(spec, BigInt(spec.start), bits, count)));
}

/** The hardware's register after any message and then its own CRC. */
export function crcResidue(spec: CrcSpec): bigint {
  const mask = BigInt(spec.xorOut);
  return divide(spec, spec.reflect ? reversed(mask, spec.width) : mask, 0n, spec.width);
}

const byteTables = new WeakMap<CrcSpec, Int32Array>();

/** A register lies reversed in the low bits if it is reflected, and else in the top of 32. */
function placed({ reflect, width }: CrcSpec, register: bigint): number {
  return reflect ? Number(reversed(register, width)) | 0 : Number(register) << (32 - width);
}

function byteTable(spec: CrcSpec): Int32Array {
  const table =
    byteTables.get(spec) ??
    Int32Array.from(range(256), (byte) => {
      const bits = spec.reflect ? reversed(BigInt(byte), 8) : BigInt(byte);
      return placed(spec, divide(spec, 0n, bits, 8));
    });
  byteTables.set(spec, table);
  return table;
}

/** A running CRC of up to 32 bits. */
export class Crc {
  private readonly table: Int32Array;
  private register: number;

  constructor(private readonly spec: CrcSpec) {
    requireNarrow(spec);
    this.table = byteTable(spec);
    this.register = placed(spec, BigInt(spec.start));
  }

  push(bytes: ArrayLike<number>): this {
    const { table, spec } = this;
    let { register } = this;
    for (let index = 0; index < bytes.length; index++) {
      register = spec.reflect
        ? (register >>> 8) ^ table[(register ^ bytes[index]!) & 0xff]!
        : (register << 8) ^ table[(register >>> 24) ^ bytes[index]!]!;
    }
    this.register = register;
    return this;
  }

  get value(): number {
    const { reflect, width, xorOut } = this.spec;
    return ((reflect ? this.register : this.register >>> (32 - width)) ^ Number(xorOut)) >>> 0;
  }

  /** The value as it follows its message: low byte first if reflected, and else high byte first. */
  get bytes(): number[] {
    const lowFirst = range(ceilDiv(this.spec.width, 8)).map((n) => (this.value >>> (8 * n)) & 0xff);
    return this.spec.reflect ? lowFirst : lowFirst.reverse();
  }
}

export function crcOf(spec: CrcSpec, bytes: ArrayLike<number>): number {
  return new Crc(spec).push(bytes).value;
}
