import { quoted } from '@ip/common';
import { refusalIn } from '../names.js';
import { latin1 } from '../text/encoding.js';
import { viewOf } from './byte-reader.js';
import type { ElementType } from './elements.js';

const MAGIC = '\x93NUMPY';
const MAX_HEADER_BYTES = 1 << 16;
const WRITTEN_HEADER_BYTES = 128;
const KINDS = { i: 'int', u: 'uint', b: 'uint', f: 'float' } as const;

/** Enough of a file's start to tell the length of its header. */
export const NPY_PREFIX_BYTES = 12;

export interface NpyHeader {
  readonly type: ElementType;
  readonly rows: number;
  /** 1 for an array of one dimension. */
  readonly columns: number;
  /** Stored column after column, in a shape for which that matters. */
  readonly byColumns: boolean;
}

export function isNpy(bytes: Uint8Array): boolean {
  return latin1(bytes.subarray(0, MAGIC.length)) === MAGIC;
}

/** Where the values start. */
export function npyHeaderLength(name: string, prefix: Uint8Array): number {
  if (!isNpy(prefix) || prefix.length < NPY_PREFIX_BYTES) {
    throw refusalIn(name, 'does not start as a .npy file does; write it with numpy.save');
  }
  const view = viewOf(prefix);
  const version = view.getUint8(6);
  const length = version === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  if (version < 1 || version > 3 || length < NPY_PREFIX_BYTES || length > MAX_HEADER_BYTES) {
    throw refusalIn(name, 'has a damaged or unknown header; write it again with numpy.save');
  }
  return length;
}

export function parseNpyHeader(name: string, header: Uint8Array): NpyHeader {
  const text = latin1(header).replaceAll('"', "'");
  const descr = /'descr':\s*('[^']*'|\[)/.exec(text)?.[1];
  const order = /'fortran_order':\s*(True|False)/.exec(text)?.[1];
  const shapeText = /'shape':\s*\(([\d\s,L]*)\)/.exec(text)?.[1];
  const whole = header.length === npyHeaderLength(name, header);
  if (!whole || descr === undefined || order === undefined || shapeText === undefined) {
    throw refusalIn(name, 'has a damaged or cut header; write it again with numpy.save');
  }
  const dtype = /^'([<>|=]?)([iu][1248]|f[248]|b1)'$/.exec(descr);
  if (dtype === null) {
    const found = descr === '[' ? 'records' : `the dtype ${quoted(descr.slice(1, -1))}`;
    const cure = 'save integers or floats, with real and imaginary parts as two columns';
    throw refusalIn(name, `holds ${found}; ${cure}`);
  }
  const shape = (shapeText.match(/\d+/g) ?? []).map(Number);
  const [rows, columns = 1] = shape;
  if (rows === undefined || shape.length > 2 || columns === 0) {
    const cure = 'save one or two dimensions, with at least one column';
    throw refusalIn(name, `has the shape (${shape.slice(0, 8).join(', ')}); ${cure}`);
  }
  const [letter, size] = dtype[2]!;
  const kind = KINDS[letter as keyof typeof KINDS];
  return {
    type: { kind, bytes: Number(size), littleEndian: dtype[1] !== '>' },
    rows,
    columns,
    byColumns: order === 'True' && rows > 1 && columns > 1,
  };
}

/** A header of fixed length, so that it can be written again once the rows are counted. */
export function npyHeader(size: number, rows: number, columns: number): Uint8Array {
  const shape = columns === 1 ? `(${rows},)` : `(${rows}, ${columns})`;
  const fields = `{'descr': '<i${size}', 'fortran_order': False, 'shape': ${shape}, }`;
  const prefix = `${MAGIC}\x01\0${String.fromCharCode(WRITTEN_HEADER_BYTES - 10)}\0`;
  const text = `${(prefix + fields).padEnd(WRITTEN_HEADER_BYTES - 1)}\n`;
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
