import { collect, memorySink, memorySource } from '@ip/common';
import { describe, expect, it } from 'vitest';
import * as trellis from '../index.js';

const { readBits, readSoft, resolveCode, softRows, writeBits, writeWords } = trellis;
const [plain, punctured, tcm] = [{}, { puncture: '3/4' }, { mode: 'tcm' }].map((set) =>
  resolveCode(set),
);

const bytesOf = (array) => new Uint8Array(array.buffer);
const s8 = (...values) => bytesOf(Int8Array.from(values));
const f32 = (...values) => bytesOf(Float32Array.from(values));

/** The steps between commas, with a full stop after each block. */
async function soft(name, content, options = {}) {
  const { codes = [plain], softBits = 3 } = options;
  let text = '';
  for await (const chunk of readSoft(memorySource(name, content, 7), {
    ...options,
    codes,
    softBits,
  })) {
    text += softRows(codes[chunk.codeSet ?? 0], chunk).join(',') + (chunk.last ? '.' : ',');
  }
  return text;
}

async function bits(name, content, codes = [plain]) {
  const chunks = await collect(readBits(memorySource(name, content), codes));
  return chunks.map((chunk) => chunk.bits.join('') + (chunk.last ? '.' : '')).join('');
}

async function written(name, write) {
  const sink = memorySink(name);
  await write(sink);
  return trellis.fileKind(name) === 'text' ? new TextDecoder().decode(sink.bytes()) : sink.bytes();
}

describe('reading soft symbols', () => {
  it.each([
    ['a.txt', '3 -4\nx 2\n\n-1 x\n'],
    ['a.csv', '\ufeffa,b\r\n3,-4\r\nX,2\r\n,\r\n\r\n-1,x'],
    ['a.csv', '3,0;\u22124\nx;2\n# still one block\n;\n-1;x\n\n'],
    ['-', '3.000e+00\n-4\nx\n2\n\n-1\nx\n'],
  ])('takes text as it is saved: %#', async (name, text) => {
    expect(await soft(name, text)).toBe('3 -4,x 2.-1 x.');
  });

  it('depunctures whatever is in order of transmission, from the start of each block', async () => {
    const options = { codes: [punctured] };
    expect(await soft('a.s8', s8(3, -4, 2, -1), options)).toBe('3 -4,x 2,-1 x.');
    expect(await soft('a.F32', f32(5, -1.3, 1, -0.1), options)).toBe('3 -4,x 2,-1 x.');
    expect(await soft('a.u8', s8(0, 1, 0, 1), options)).toBe('3 -4,x 3,-4 x.');
    expect(await soft('a.bin', s8(0x51), options)).toBe('3 -4,x 3,-4 x,3 3,x 3,-4 x.');
    expect(await soft('a.txt', '3\n-4\n2\n\n1\n0\n', options)).toBe('3 -4,x 2.1 0.');
  });

  it.each([plain, punctured])(
    'reads a long file the same when it reuses memory: %#',
    async (code) => {
      const values = Int8Array.from({ length: 1 << 18 }, (_, index) => ((index * index) % 7) - 4);
      const found = [];
      const options = { codes: [code], softBits: 3, reuse: true };
      for await (const { symbols, erased } of readSoft(
        memorySource('a.s8', bytesOf(values), 50_001),
        options,
      )) {
        found.push(symbols.filter((_, index) => erased?.[index] !== 1).join());
      }
      expect(found.join() === values.join()).toBe(true);
    },
  );

  it('takes a hard 1 as the bit or as -1, and doubts bits given as soft symbols', async () => {
    expect(await soft('a.txt', '0 1\n', { softBits: 1 })).toBe('0 -1.');
    expect(await soft('a.s8', s8(0, -1), { softBits: 1 })).toBe('0 -1.');
    const notes = [];
    for (const text of ['0 1\n', '2 1\n'])
      await soft('a.txt', text, { note: (n) => notes.push(n) });
    expect(notes).toEqual([expect.stringContaining('softBits=1')]);
  });

  it('reads 8-PSK samples', async () => {
    expect(await soft('a.f32', f32(-0.06, 1.05), { codes: [tcm], softBits: 4 })).toBe('0 2 4 14.');
  });

  it.each([
    [
      'a.txt',
      '1 2\n4 0\n',
      {},
      'a.txt, line 2: found 4, but softBits=3 allows -4 to 3; set softBits to 4',
    ],
    ['a.txt', '1 2\n3\n', {}, 'line 2: found 1 symbol, but a step has 2'],
    ['a.txt', '1 0.5\n', {}, 'line 1: found "0.5", but a symbol must be a whole number'],
    ['a.txt', '1\n2\n3\n', {}, 'line 3: the block ends in mid-step, after 1 of its 2'],
    ['a.txt', '1 -1\n', { softBits: 1 }, 'found -1, but softBits=1 allows 0 and 1'],
    ['a.txt', 'sel_code 1\n1 2\n', {}, 'line 1: sel_code is "1", but it must be 0'],
    ['a.txt', '1 2 3 8\n', { codes: [tcm] }, 'a metric must be from 0 to 7'],
    ['a.s8', s8(0, 0, -5, 0, 0, 0), {}, 'a.s8, byte 2: found -5'],
    ['a.s8', s8(0, 0, 0, 0, 0, 64), { softBits: 7 }, 'byte 5: found 64'],
    ['a.s8', s8(1, 2, 3), {}, 'byte 3: the file ends in mid-step: step 2 has 1 of its 2'],
    ['a.s8', s8(1, 2, 3, 0, 1), { codes: [punctured] }, 'step 4 has 1 of its 2'],
    ['a.f32', f32(1, NaN), {}, 'byte 4: found NaN'],
    ['a.f32', s8(0, 0, 0, 0, 0), {}, 'byte 4: the file ends inside a value'],
    ['a.u8', s8(0, 48), {}, 'byte 1: found 48'],
    ['a.wav', '', {}, 'the extension ".wav" is not one of'],
  ])('says where %s is bad: %#', async (name, content, options, reason) => {
    await expect(soft(name, content, options)).rejects.toThrow(reason);
  });

  it.each(['a.txt', 'a.csv'])('reads back test data of several code sets from %s', async (name) => {
    const options = { codes: [punctured, tcm, plain], termination: 'truncated', softBits: 16 };
    const blocks = [...trellis.testBlocks(options)];
    const text = await written(name, (sink) => trellis.writeSoftText(sink, options.codes, blocks));
    const summary = (chunk) => [softRows(options.codes[chunk.codeSet], chunk), chunk.sectors];
    const read = await collect(readSoft(memorySource(name, text), options));
    expect(read.map(summary)).toEqual(blocks.map(summary));
  });
});

describe('bits', () => {
  it('are read from each format', async () => {
    expect(await bits('a.txt', 'bit\n1\n0.0\n\n\n1\n')).toBe('10.1.');
    expect(await bits('a.txt', '1\n'.repeat(4096))).toBe(`${'1'.repeat(4096)}.`);
    expect(await bits('a.u8', s8(1, 0, 1))).toBe('101.');
    expect(await bits('a.bin', s8(0x1a, 0xcf))).toBe('0001101011001111.');
    expect(await bits('a.txt', '1\nsel_code 1\n1 0\n0 1\n', [plain, tcm])).toBe('1.12.');
    expect(await bits('a.u8', s8(1, 0, 0, 1), [tcm])).toBe('12.');
    expect(await bits('a.txt', '')).toBe('');
  });

  it.each([
    ['a.txt', '0\n2\n', 'line 2: found "2"'],
    ['a.txt', '0001\n', 'line 1: found "0001"'],
    ['a.txt', '0 1\n', 'found 2 values, but a row must have one bit'],
    ['a.s8', s8(0), 'holds soft symbols'],
  ])('are refused in %s: %#', async (name, content, reason) => {
    await expect(bits(name, content)).rejects.toThrow(reason);
  });

  it('are written in each format', async () => {
    const chunks = ['000', '1101011001111000101', '', '1'].map((text, index) => ({
      bits: Uint8Array.from(text, Number),
      last: index >= 2,
    }));
    const notes = [];
    const as = (name) => written(name, (sink) => writeBits(sink, chunks, (n) => notes.push(n)));
    expect((await as('a.txt')).replaceAll(/(\d)\n/g, '$1')).toBe('0001101011001111000101\n1');
    expect((await as('a.u8')).join('')).toBe('00011010110011110001011');
    expect(await as('a.bin')).toEqual(s8(0x1a, 0xcf, 0x16));
    expect(notes).toEqual(['the last byte of a.bin is filled with 1 zero bit']);

    const pairs = [{ bits: Uint8Array.of(1, 2), paired: true, last: true }];
    expect(await written('a.txt', (sink) => writeBits(sink, pairs))).toBe('1 0\n0 1\n');
  });
});

it("writes an encoder's words with or without what is punctured", async () => {
  const chunk = { words: Uint8Array.of(1, 1, 0), keep: Uint8Array.of(3, 1, 2), last: true };
  const as = (name) => written(name, (sink) => writeWords(sink, [punctured], [chunk]));
  expect(await as('a.csv')).toBe('0,1\nx,1\n0,x\n');
  expect(await as('a.u8')).toEqual(s8(0, 1, 1, 0));
  expect(await as('a.s8')).toEqual(s8(1, -1, -1, 1));
  expect(await as('a.f32')).toEqual(f32(1, -1, -1, 1));

  const point6 = { words: Uint8Array.of(0b111), keep: Uint8Array.of(7), last: true };
  expect(await written('a.f32', (sink) => writeWords(sink, [tcm], [point6]))).toEqual(f32(0, -1));
});
