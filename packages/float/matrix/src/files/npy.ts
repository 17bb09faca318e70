// The header of a .npy file of floats, complex numbers or integers, in two or three dimensions.
import { quoted } from '@ip/common';
import { f16, f32, f64, type FloatFormat } from '@ip/float';
import type { ByteQueue } from './byte-queue.js';
import { refusalIn } from './rows.js';

export const NPY_MAGIC = '\x93NUMPY';
const MOST_HEADER_BYTES = 1 << 16;
const WRITTEN_HEADER_BYTES = 128;

/** By their size in bytes. */
export const npyFloats: ReadonlyMap<number, FloatFormat> = new Map([
  [2, f16],
  [4, f32],
  [8, f64],
]);

export interface NpyHeader {
  /** numpy's letter: `f`, `c`, `i`, `u` or `b`. */
  readonly kind: string;
  /** Of an element, both parts together. */
  readonly bytes: number;
  readonly littleEndian: boolean;
  readonly isFortran: boolean;
  readonly shape: readonly number[];
}

export function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

/** Of so many bytes, in either order. */
export function unsignedOf(bytes: Uint8Array, littleEndian: boolean): bigint {
  const shiftIn = (value: bigint, byte: number): bigint => (value << 8n) | BigInt(byte);
  return littleEndian ? bytes.reduceRight(shiftIn, 0n) : bytes.reduce(shiftIn, 0n);
}

/** Reads what follows the magic string. */
export async function readNpyHeader(name: string, queue: ByteQueue): Promise<NpyHeader> {
  const [version = 0] = await queue.take(2);
  const length = Number(unsignedOf(await queue.take(version === 1 ? 2 : 4), true));
  const bytes = await queue.take(Math.min(length, MOST_HEADER_BYTES));
  const text = latin1(bytes).replaceAll('"', "'");
  const descr = /'descr':\s*('[^']*'|\[)/.exec(text)?.[1];
  const order = /'fortran_order':\s*(True|False)/.exec(text)?.[1];
  const sizes = /'shape':\s*\(([\d\s,L]*)\)/.exec(text)?.[1];
  const isWhole = version >= 1 && version <= 3 && bytes.length === length;
  if (!isWhole || descr === undefined || order === undefined || sizes === undefined) {
    throw refusalIn(name, 'has a damaged or cut header; write it again with numpy.save');
  }

  const [, endian, dtype] = /^'([<>|=]?)([iu][1248]|f[248]|c8|c16|b1)'$/.exec(descr) ?? [];
  if (dtype === undefined) {
    const found = descr === '[' ? 'records' : `the dtype ${quoted(descr.slice(1, -1))}`;
    throw refusalIn(name, `holds ${found}; save it as float32, float64, complex64 or complex128`);
  }
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  if (shape.length < 2 || shape.length > 3 || shape.includes(0)) {
    const cure = 'save a matrix, or an array of matrices in three dimensions';
    throw refusalIn(name, `has the shape (${shape.slice(0, 8).join(', ')}); ${cure}`);
  }
  const [kind, size] = [dtype[0]!, Number(dtype.slice(1))];
  return { kind, bytes: size, littleEndian: endian !== '>', isFortran: order === 'True', shape };
}

/** Of a fixed length, so that it can be written again once the matrices are counted. */
export function npyHeader(dtype: string, shape: readonly number[]): Uint8Array {
  const fields = `{'descr': '<${dtype}', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const prefix = `${NPY_MAGIC}\x01\0${String.fromCharCode(WRITTEN_HEADER_BYTES - 10)}\0`;
  const text = `${(prefix + fields).padEnd(WRITTEN_HEADER_BYTES - 1)}\n`;
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
