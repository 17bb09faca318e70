import type { ByteSink, SampleBlock } from '@ip/common';
import { integerEncoder } from '../binary/encode.js';
import { npyHeader } from '../binary/npy-header.js';
import { refusalIn } from '../names.js';
import { signedWidth } from './columns.js';
import { sampleFileType } from './file-types.js';
import type { SampleLayout } from './types.js';
import { textEncoder } from './write-text.js';
import { writeWav } from './write-wav.js';

/** Writes samples, unscaled, in the format that the sink's extension names. */
export async function writeSamples(
  sink: ByteSink,
  layout: SampleLayout,
  blocks: AsyncIterable<SampleBlock>,
): Promise<void> {
  const type = sampleFileType(sink.name);
  const width = signedWidth(layout.format);
  if (width > type.capacity) {
    const cure = `narrow the samples, or write ${width <= 64 ? '.npy or ' : ''}.txt`;
    throw refusalIn(
      sink.name,
      `holds ${type.capacity}-bit signed values, but ${width} bits are needed; ${cure}`,
    );
  }
  const checked = wholeTimes(blocks, layout.channels);
  if (type.kind === 'wav') return writeWav(sink, layout, checked);
  if (type.kind === 'npy') return writeNpy(sink, layout.channels, width, checked);
  const encode =
    type.kind === 'text'
      ? textEncoder(layout.channels, type.separator)
      : integerEncoder(type.capacity / 8);
  for await (const { data } of checked) await sink.write(encode(data));
}

async function* wholeTimes(
  blocks: AsyncIterable<SampleBlock>,
  channels: number,
): AsyncGenerator<SampleBlock> {
  for await (const block of blocks) {
    if (block.channels !== channels || block.data.length % channels !== 0) {
      throw new RangeError(`a block does not hold whole sample times of ${channels} channels`);
    }
    if (block.data.length > 0) yield block;
  }
}

async function writeNpy(
  sink: ByteSink,
  channels: number,
  width: number,
  blocks: AsyncIterable<SampleBlock>,
): Promise<void> {
  if (sink.patch === undefined) {
    throw refusalIn(sink.name, 'a .npy file starts with its length, so it cannot go to a pipe');
  }
  const size = [2, 4, 8].find((bytes) => width <= 8 * bytes)!;
  const encode = integerEncoder(size);
  let rows = 0;
  await sink.write(npyHeader(size, rows, channels));
  for await (const { data } of blocks) {
    rows += data.length / channels;
    await sink.write(encode(data));
  }
  await sink.patch(0, npyHeader(size, rows, channels));
}
