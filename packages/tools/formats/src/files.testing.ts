import { memorySink, memorySource, Random, toAsync, toBigInts } from '@ip/common';
import { openSamples, readCoefficients, writeSamples } from './index.js';

export const bytesOf = (content) =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content;

export const legacy = (text) => Buffer.from(text, 'latin1');

/** Chunks of random length and alignment, in memory that is spoilt as soon as that is allowed. */
export function choppySource(name, content, seed, most = 40) {
  const bytes = bytesOf(content);
  const random = new Random(seed);
  const memory = new Uint8Array(most + 8);
  async function* chunks() {
    for (let at = 0; at < bytes.length;) {
      const piece = bytes.subarray(at, (at += random.int(0, most)));
      const offset = random.int(0, 7);
      memory.fill(0x37).set(piece, offset);
      yield memory.subarray(offset, offset + piece.length);
    }
    memory.fill(0x37);
  }
  return { name, chunks: chunks() };
}

export async function readAll(source, { width = 64, signed = true, channels = undefined } = {}) {
  const reader = await openSamples(source);
  const column = { format: { width, signed }, cure: (value) => `make room for ${value}` };
  const values = [];
  for await (const block of reader.blocks(Array(channels ?? reader.channels ?? 1).fill(column))) {
    if (block.data.length % block.channels !== 0) throw new Error('a block splits a sample time');
    for (const value of toBigInts(block.data)) values.push(value);
  }
  return { ...reader, values, numbers: values.map(Number) };
}

export const samples = (name, content, options?) => readAll(memorySource(name, content), options);

export async function written(name, layout, blocks) {
  const sink = memorySink(name);
  const { channels } = layout;
  await writeSamples(sink, layout, toAsync(blocks.map((data) => ({ channels, data }))));
  return sink.bytes();
}

export const banks = (name, content, options?) =>
  readCoefficients(name, bytesOf(content), options).banks;
