import { memorySink, memorySource, toAsync } from '@ip/common';
import { bf16, f16, f32, f64 } from '@ip/float';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { elementOf, MatrixReader, patternOf, writeMatrices } from '../index.js';
import { toPatterns } from '../matrices.testing.js';

const real = { format: f32, complex: false };
const complex = { format: f32, complex: true };
const wanted = { rows: 2, columns: 3, name: 'A', rowsName: 'height', columnsName: 'width' };
const values = [
  [1.5, -2, 0],
  [4, 0.25, 1024],
];
const plain = toPatterns(f32, values);
const pair = (re, im) => elementOf(f32, [patternOf(f32, re), patternOf(f32, im)]);

async function readAll(content, { name = 'a.csv', type = real, shape, notes = [] } = {}) {
  const reader = await MatrixReader.open(memorySource(name, content, 7), (note) =>
    notes.push(note),
  );
  const matrices = [];
  for (let next; (next = await reader.read({ ...wanted, ...shape }, type));) matrices.push(next);
  return matrices;
}

async function written(name, matrices, layout) {
  const sink = memorySink(name);
  await writeMatrices(sink, { ...wanted, type: real, ...layout }, toAsync([matrices]));
  return sink.bytes();
}

describe('text', () => {
  it.each([
    ['commas', '1.5,-2,0\n4,0.25,1024\n'],
    ['a mark and CRLF', '\ufeff1.5,-2,0\r\n4,0.25,1024'],
    ['doubled line ends', '1.5,-2,0\n\n4,0.25,1024\n\n'],
    ['decimal commas', '1,5;-2;0\n4;0,25;1024\n'],
    ['blanks, with comments', '# name: A\n 1.5e0 -2 0\n 4 2.5e-01 1.024e+03\n'],
    ["pandas' labels", ',a,b,c\nx,1.5,-2,0\ny,4,0.25,1024\n'],
    ["pandas' numbers", ',0,1,2\n0,1.5,-2,0\n1,4,0.25,1024\n'],
    ["pandas' header alone", '0,1,2\n1.5,-2.0,0.0\n4.0,0.25,1024.0\n'],
    ['MATLAB', 'A = [1.5 -2 0; 4 0.25 1024];'],
    ['Python', 'np.array([[1.5, -2, 0],\n [4, 0.25, 1024]])'],
    ['patterns', '0x3FC00000,0xC0000000,0x0\n4,0.25,0x44800000\n'],
    ['no imaginary parts', '1.5+0j,-2,0\n4,0.25,1024\n'],
  ])('reads %s', async (_, text) => expect(await readAll(text)).toEqual([plain]));

  it('takes the commas of two columns of integers for separators', async () => {
    const expected = toPatterns(f32, [
      [1, 5],
      [-0, 25],
    ]);
    expect(await readAll('1,5\n-0,25\n', { shape: { columns: 2 } })).toEqual([expected]);
  });

  it('reads 0, 1, 2 above integers as data, and says so', async () => {
    const notes = [];
    expect(await readAll('0,1,2\n3,4,5\n', { notes })).toHaveLength(1);
    expect(notes).toEqual([expect.stringContaining('line 1: 0, 1, ... is read as data')]);
  });

  it.each(['\n', '', '# next\n', 'a,b,c\n'])('reads matrices with %j between them', async (gap) => {
    const one = '1.5,-2,0\n4,0.25,1024\n';
    expect(await readAll(`a,b,c\n${one}${gap}${one}`)).toEqual([plain, plain]);
  });

  it.each([
    ' (1.5e+00+2.0e+00j),  (0.0e+00+-1.0e+00j), (3+0j)\n(1-1j),(0+2j),(-1+0.5j)',
    '1.5 + 2i   0 - 1i   3 + 0i\n1 - 1i   0 + 2i  -1 + 0.5i',
    '1,5+2i;-i;3\n1-i;2i;-1+0,5i',
    '[[1.5+2.j 0. -1.j 3. +0.j]\n [1. -1.j 0. +2.j -1. +0.5j]]',
  ])('reads the complex values of %j', async (text) => {
    const expected = [
      [pair(1.5, 2), pair(0, -1), pair(3, 0)],
      [pair(1, -1), pair(0, 2), pair(-1, 0.5)],
    ];
    expect(await readAll(text, { type: complex })).toEqual([expected]);
  });

  it.each([
    ['1,2,3\n4,5\n', 'a.csv, line 2: row 2 of A has 2 values, but width is 3'],
    ['# A\n1,2,3\n', 'line 2: A ends at row 1, but height is 2'],
    ['1,2,3\n4,5,6\n7,8,9\n', 'line 3: row 3 of A is one too many, as height is 2'],
    ['1,2,3\n4,,6\n', 'line 2: row 2, column 2 of A: has no value'],
    ['1,2,3\n4,x,6\n', 'line 2: row 2, column 2 of A: "x" is neither'],
    ['1,2,3\n4,5,6+1j\n', '"6+1j" has an imaginary part, but the core is real'],
    ['1,2,3\n4,5,0x1FFFFFFFF\n', 'has 33 bits'],
    ['\n', 'holds no matrix'],
    ['PK\x03\x04abc', 'is an archive'],
    ['1, '.repeat(5000), 'a row has at most 4096'],
  ])('refuses case %#', (text, message) => expect(readAll(text)).rejects.toThrow(message));

  it('notes a value that overflows the format', async () => {
    const notes = [];
    await readAll('1,2,3\n4,1e39,1e39\n', { notes });
    expect(notes).toEqual([
      expect.stringContaining('row 2, column 2 of A: the value is too large'),
    ]);
  });

  it.each(['a.csv', 'a.tsv', 'a.txt'])('reads back the %s that it writes', async (name) => {
    const matrix = [
      [pair(-0, -0), pair(1 / 3, 1e-40), pair(NaN, Infinity)],
      [pair(1e30, -1e-7), pair(-Infinity, NaN), pair(1.234, 0)],
    ];
    for (const hasPatterns of [false, true]) {
      const bytes = await written(name, [matrix, matrix], { type: complex, hasPatterns });
      expect(await readAll(bytes, { name, type: complex })).toEqual([matrix, matrix]);
    }
  });

  it('refuses to write another kind of file', () =>
    expect(written('a.wav', [plain])).rejects.toThrow('.csv, .tsv, .txt or .npy'));
});

describe.skipIf(lacks('python:numpy'))('.npy', () => {
  const saved = (...expressions) =>
    python(
      `import io, numpy as np
x = np.array(given[0])
def save(text):
    file = io.BytesIO()
    np.save(file, eval(text))
    return list(file.getvalue())
print(json.dumps([save(text) for text in given[1]]))`,
      [values, expressions],
    ).map((bytes) => Uint8Array.from(bytes));
  const read = (bytes, options) => readAll(bytes, { name: 'a.npy', ...options });

  it('reads what numpy saves', async () => {
    const [stack, integers, imaginary, ...singles] = saved(
      'np.asfortranarray(np.stack([x, 2 * x]))',
      '(4 * x).astype("i2")',
      '(x + 1j).astype("c8")',
      ...['x', 'x.astype(">f4")', 'x.astype("f2")', 'np.asfortranarray(x)', 'x + 0j'],
    );
    const times = (factor) =>
      toPatterns(
        f32,
        values.map((row) => row.map((x) => factor * x)),
      );
    for (const bytes of singles) expect(await read(bytes)).toEqual([plain]);
    expect(await read(stack)).toEqual([plain, times(2)]);
    expect(await read(integers)).toEqual([times(4)]);
    expect((await read(imaginary, { type: complex }))[0][1][1]).toBe(pair(0.25, 1));
  });

  it('refuses other shapes and types, and a file that is cut or goes on', async () => {
    const [whole, tall, wide, flat, words] = saved(
      'x',
      'np.vstack([x, x])',
      'x.T',
      'x[0]',
      'x.astype(str)',
    );
    for (const [bytes, message] of [
      [tall, 'row 3 of A is one too many'],
      [wide, 'row 1 of A has 2 values'],
      [flat, 'has the shape (3)'],
      [words, 'holds the dtype'],
      [whole.subarray(0, -1), 'ends before its shape'],
      [whole.subarray(0, 40), 'damaged or cut header'],
      [Uint8Array.of(...whole, ...whole), 'goes on after its array'],
      ['1,2,3', 'does not start as a .npy'],
    ]) {
      await expect(read(bytes)).rejects.toThrow(message);
    }
  });

  it('writes what numpy loads', async () => {
    const inFormat = (format, count, more) =>
      written('a.npy', Array(count).fill(toPatterns(format, values)), {
        type: { format, ...more },
      });
    const files = await Promise.all([
      inFormat(f16, 1),
      inFormat(bf16, 2),
      inFormat(f64, 1, { complex: true }),
    ]);
    const loaded = python(
      `import io, numpy as np
arrays = [np.load(io.BytesIO(bytes(file))) for file in given]
print(json.dumps([[str(x.dtype), x.real.tolist()] for x in arrays]))`,
      files.map((bytes) => [...bytes]),
    );
    expect(loaded).toEqual([
      ['float16', values],
      ['float32', [values, values]],
      ['complex128', values],
    ]);
  });
});
