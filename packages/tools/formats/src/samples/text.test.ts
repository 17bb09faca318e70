import { collect, memorySource, Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { choppySource, legacy, readAll, samples } from '../files.testing.js';
import { openSamples } from '../index.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
/** Enough rows to get past the lookahead, to where lines are scanned as bytes. */
const many = (row) => `${row}\n`.repeat(300);

describe('two channels as people save them', () => {
  it.each([
    ['clean', '5,-20\n300,4\n'],
    ['a mark and CRLF', '\ufeff5,-20\r\n300,4\r\n'],
    ['CR and no last line end', '5,-20\r300,4'],
    ['Unicode line ends', '5,-20\u2028300,4\u0085'],
    ['a DOS end of file', '5,-20\r\n300,4\r\n\x1a'],
    ['UTF-16', utf16('\ufeff5\t-20\r\n300\t4\r\n')],
    ['UTF-16 with no mark', utf16('5,-20\n300,4\n')],
    ['big-endian UTF-16 with no mark', utf16('左,右\n5,-20\n300,4\n').swap16()],
    ['Windows-1252', legacy('\xb5V;\xb0\n5;\x9620\n300\xa0;4\n')],
    ['titles', 'Capture 2 of the bench\nRate,48000\n,\nleft,right\n5,-20\n\n,\n300,4\n'],
    ['comments', '# a\n% b\n5 -20 // c\n/* 1 2\n3 4 */ 300 4 # d\n'],
    ['quotes', '"a, left","b"\n"5","-20"\n"300","4"\n'],
    ['sep=', 'sep=;\n5;-20;\n300;4;\n'],
    ['decimal commas', '5,0;-20,00\n300,0;4,0\n'],
    ['typography', '5\u00a0\u221220\n３００ +4\n'],
    ['savetxt', '5.000e+00 -2.000e+01\n3.000e+02 4.0\n'],
    ['three decimals', '5.000,-20.000\n300.000,4.000\n'],
    ['an empty first column', ',l,r\n,5,-20\n,300,4\n'],
    ['a pandas index', ',0,1\n0,5,-20\n1,300,4\n'],
    ['a named index', 'n,i,q\n1,5,-20\n2,300,4\n'],
    ['MATLAB', 'x = [5 -20; 300 4];'],
    ['MATLAB lines', 'x = [\n5 -20\n300 4\n];'],
    ['numpy', 'array([[  5, -20],\n       [300,   4]], dtype=int16)'],
    ['printed numpy', '[[  5 -20]\n [300   4]]'],
    ['C', 'static const int x[2][2] = {\n  {5, -20},\n  {300L, 4},\n};'],
  ])('%s', async (_, content) => {
    const expected = { channels: 2, numbers: [5, -20, 300, 4], warning: undefined };
    expect(await samples('IN.CSV', content)).toMatchObject(expected);
    expect(await readAll(choppySource('-', content, 1, 3))).toMatchObject(expected);
  });
});

it.each([
  'x = [7 8 ...\n 9 1234]',
  '[7, 8,\n 9, 1234]',
  '[   7    8    9\n 1234]',
  '[np.int64(7), np.int64(8), np.int64(9), np.int64(1234)]',
  "x = int16([7; 8; 9; 1234])';",
  "level\n7\n8\n9\n1'234",
  '7;\n8;\n9;\n1 234;',
  '7,\n8,\n9,\n1234',
  'Channel 1\n7\n8\n9\n1234',
  '```\n7\n8\n9\n1234\n```',
])('reads %j as one channel', async (text) => {
  expect(await samples('a.txt', text)).toMatchObject({ channels: 1, numbers: [7, 8, 9, 1234] });
});

it.each([
  ['1O\n2\n', /a.txt, line 1: "1O" is not a decimal number/],
  ['l0\n2\n', /line 1: "l0"/],
  ['abc,5\n1,2\n', /line 1: "abc,5" could be a title or a mistyped row/],
  ['x\nabout 5\n6\n', /line 2: "about 5" could be a title/],
  ['x\n5\n""\n6\n', /line 3: a cell is empty/],
  ['l,r\n5,\n6,\n', /line 2: the column "r" has no value/],
  ['(5)\n(6)\n', /line 1: "\(5\)" is not/],
  [many('1.0') + '1.25e+01\n1\n1\n', /line 301: "1.25e\+01" is not an integer/],
  [many('1') + '1.000\n1\n1\n', /line 301: "1.000" may hold/],
  ['x = 5\n6\n', /line 1: .* could be a title/],
  ['NaN\n2\n', /line 1: "NaN" is not finite/],
  ['1\n#N/A\n2\n', /line 2: "#N\/A"/],
  ['1\n5%\n', /line 2: "5%"/],
  ['1\nend\n2\n', /line 2: "end"/],
  ['hello\n', /line 1: "hello" is not a row of numbers/],
  ['1\n2.5\n', /line 2: "2.5" is not an integer/],
  ['1\n1.0000000000000000001\n', /line 2: .* is not an integer/],
  ['1\n1e999999999\n', /line 2: .* is not finite/],
  ['1 2\n3\n', /line 2: has 1 value .* but line 1 has 2/],
  ['1,2,3\n4,,6\n', /line 2: column 2: a cell is empty/],
  ['999\n1,234\n', /line 2: .*thousands separator/],
  ['1,024\n2,048\n', /line 1: "1,024" could be one number or several/],
  ['1\u00a0234\n2\u00a0345\n', /line 1: .* could be one number/],
  ['999\n1.000\n', /line 2: "1.000" may hold a thousands separator; write 1000 or/],
  ['1,000;2\n', /line 1: "1,000" may hold/],
  ['"1,234",5\n', /line 1: "1,234" may hold/],
  ['1.23457E+11\n', /line 1: .* has been rounded/],
  ['[  0   1   2 ... 997 998 999]', /line 1: "..." stands for values that were left out/],
  ['[0.0e+00 1.0e+00 2.0e+00 ...\n 7.0e+00 8.0e+00 9.0e+00]', /line 1: "..." stands for/],
  ['[1 2\n 3 4]', /one wrapped list or the rows of a matrix/],
  ['[1, 2,\n3', /line 1: this array has no closing ]/],
  ['time,x\n0,5\n125,6\n', /line 1: the first column, "time", looks like/],
  [many('1') + '/* 2\n3\n', /line 301: \/\* has no closing/],
  [many('1,2') + '1,024\n1,2\n1,2\n', /line 301: "1,024"/],
  [many('1, 2') + '1, 2, 3\n1, 2\n1, 2\n', /line 301: has 3 values/],
  [Uint8Array.of(49, 10, 50, 1, 2, 3), /line 2: holds the byte 1/],
])('refuses bad text, case %#', async (content, message) => {
  await expect(samples('a.txt', content)).rejects.toThrow(message);
});

it('refuses a value outside its own column, early or late', async () => {
  const columns = [
    { format: { width: 8, signed: true }, cure: () => 'widen a' },
    { format: { width: 4, signed: false }, cure: (value) => `widen b for ${value}` },
  ];
  const read = async (text) =>
    collect((await openSamples(memorySource('a.txt', text))).blocks(columns));
  await expect(read('-128 15\n128 0\n')).rejects.toThrow(
    'a.txt, line 2: column 1: 128 is outside the 8-bit signed range -128 to 127; widen a',
  );
  await expect(read(`${many('127 0')}\n5 16\n${many('1 1')}`)).rejects.toThrow(
    'line 302: column 2: 16 is outside the 4-bit unsigned range 0 to 15; widen b for 16',
  );
  await expect(read('1 2 3\n')).rejects.toThrow('has 3 channels where 2 are expected');
});

it('warns of an unnamed column that counts the rows, and drops a named one', async () => {
  const rows = range(400)
    .map((index) => `${index},${index % 7}\n`)
    .join('');
  expect((await samples('a.csv', rows)).warning).toMatch(/line 1: the first column counts/);
  expect(await samples('a.csv', `index,x\n${rows}`)).toMatchObject({
    names: ['x'],
    numbers: range(400).map((index) => index % 7),
  });
});

it('reads an empty file as no samples', async () => {
  expect(await samples('a.txt', '\n# none\n')).toMatchObject({ channels: undefined, values: [] });
});

it('counts lines and reads values alike in any mix of spellings and line ends', async () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const gap = random.pick([',', ', ', ' ', '\t', ';']);
    const values = range(1000).map(() => random.int(-9999, 9999));
    const spell = (value) =>
      random.pick([value, value, value.toFixed(1), value.toExponential(5).replace('+', '+0')]);
    const end = () => random.pick(['\n', '\r\n', '\r', '\r\r\n', ' \n', ' # a\n']);
    const text = range(500)
      .map((row) => spell(values[2 * row]) + gap + spell(values[2 * row + 1]) + end())
      .join('');
    expect((await readAll(choppySource('a.txt', text, seed, 90))).numbers).toEqual(values);
    await expect(readAll(choppySource('a.txt', `${text}x`, seed))).rejects.toThrow('line 501:');
  }
});

it.each([
  [0x31, /line 1: is longer than 4 MiB/],
  [0x00, /binary data/],
])('gives up on an endless run of the byte %i and closes the source', async (byte, message) => {
  let closed = false;
  async function* chunks() {
    try {
      for (;;) yield new Uint8Array(1 << 16).fill(byte);
    } finally {
      closed = true;
    }
  }
  await expect(openSamples({ name: '-', chunks: chunks() })).rejects.toThrow(message);
  expect(closed).toBe(true);
});
