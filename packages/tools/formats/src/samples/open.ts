import type { ByteSource } from '@ip/common';
import { ByteReader } from '../binary/byte-reader.js';
import { binaryBlocks } from './binary-blocks.js';
import { sampleFileType } from './file-types.js';
import { openNpy } from './read-npy.js';
import { openText } from './read-text.js';
import { openWav } from './read-wav.js';
import type { SampleReader } from './types.js';

/** Opens a sample file by its extension, and reads only its header or first rows. */
export async function openSamples(source: ByteSource): Promise<SampleReader> {
  const { kind, capacity } = sampleFileType(source.name);
  if (kind === 'text') return openText(source);
  const reader = new ByteReader(source);
  if (kind === 'raw') return openRaw(reader, capacity);
  try {
    return await (kind === 'wav' ? openWav(reader) : openNpy(reader));
  } catch (error) {
    await reader.close();
    throw error;
  }
}

function openRaw(reader: ByteReader, width: number): SampleReader {
  const type = { kind: 'int', bytes: width / 8, littleEndian: true } as const;
  const format = { width, signed: true };
  return {
    kind: 'raw',
    width,
    blocks: (columns) => binaryBlocks(reader, { type, format }, columns),
  };
}
