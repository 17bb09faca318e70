import { quoted } from '@ip/common';
import { extensionOf, refusalIn } from '../names.js';

/** `capacity` is the widest signed value that the file holds, in bits. */
export type SampleFileType =
  | { readonly kind: 'text'; readonly capacity: number; readonly separator: string }
  | { readonly kind: 'wav' | 'npy' | 'raw'; readonly capacity: number };

const TYPES = new Map<string, SampleFileType>([
  ['.txt', { kind: 'text', capacity: Infinity, separator: ' ' }],
  ['.csv', { kind: 'text', capacity: Infinity, separator: ',' }],
  ['.tsv', { kind: 'text', capacity: Infinity, separator: '\t' }],
  ['.wav', { kind: 'wav', capacity: 32 }],
  ['.npy', { kind: 'npy', capacity: 64 }],
  ['.s16', { kind: 'raw', capacity: 16 }],
  ['.s32', { kind: 'raw', capacity: 32 }],
]);

export function sampleFileType(name: string): SampleFileType {
  const extension = name === '-' ? '.txt' : extensionOf(name);
  const type = TYPES.get(extension);
  if (type !== undefined) return type;
  const found = extension === '' ? 'has no extension' : `has the extension ${quoted(extension)}`;
  throw refusalIn(name, `${found}; a sample file is one of ${[...TYPES.keys()].join(', ')}`);
}

/** The widest signed value, in bits, that a sample file of this name holds. */
export function sampleCapacity(name: string): number {
  return sampleFileType(name).capacity;
}
