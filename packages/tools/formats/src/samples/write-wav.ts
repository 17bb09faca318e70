import { Refusal, type ByteSink, type SampleBlock } from '@ip/common';
import { viewOf } from '../binary/byte-reader.js';
import { integerEncoder } from '../binary/encode.js';
import { signedWidth } from './columns.js';
import type { SampleLayout } from './types.js';

const HEADER_BYTES = 44;
const UNKNOWN_LENGTH = 0xffffffff;
const DEFAULT_RATE = 48_000;

export async function writeWav(
  sink: ByteSink,
  { channels, format, sampleRate = DEFAULT_RATE }: SampleLayout,
  blocks: AsyncIterable<SampleBlock>,
): Promise<void> {
  const size = Math.max(2, Math.ceil(signedWidth(format) / 8));
  const rate = Math.round(sampleRate);
  const refuse = (what: string): never => {
    throw new Refusal(`${sink.name}: a WAV file cannot hold ${what}; write .npy or .s32 instead`);
  };
  if (channels * size > 0xffff) refuse(`${channels} channels`);
  if (!(rate >= 1 && rate * channels * size < 2 ** 32)) refuse(`a rate of ${sampleRate} Hz`);

  await sink.write(wavHeader(channels, size, rate));
  const encode = integerEncoder(size);
  let length = 0;
  for await (const { data } of blocks) {
    length += data.length * size;
    if (length + HEADER_BYTES > UNKNOWN_LENGTH) refuse('more than 4 GiB');
    await sink.write(encode(data));
  }
  if (sink.patch === undefined) return;
  if (length % 2 === 1) await sink.write(new Uint8Array(1));
  await sink.patch(0, wavHeader(channels, size, rate, length));
}

/** Plain PCM at every width: the extensible header would shut out Python's `wave` before 3.12. */
function wavHeader(channels: number, size: number, rate: number, length?: number): Uint8Array {
  const header = new Uint8Array(HEADER_BYTES);
  const view = viewOf(header);
  const putText = (at: number, text: string): void =>
    header.set(new TextEncoder().encode(text), at);
  const riffLength = length === undefined ? undefined : HEADER_BYTES - 8 + length + (length % 2);
  putText(0, 'RIFF');
  view.setUint32(4, riffLength ?? UNKNOWN_LENGTH, true);
  putText(8, 'WAVEfmt ');
  view.setUint32(16, 16, true);
  view.setUint16(20, 1, true);
  view.setUint16(22, channels, true);
  view.setUint32(24, rate, true);
  view.setUint32(28, rate * channels * size, true);
  view.setUint16(32, channels * size, true);
  view.setUint16(34, 8 * size, true);
  putText(36, 'data');
  view.setUint32(40, length ?? UNKNOWN_LENGTH, true);
  return header;
}
