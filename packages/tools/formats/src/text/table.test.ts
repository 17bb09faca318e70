import { collect, memorySource } from '@ip/common';
import { expect, it } from 'vitest';
import { bytesOf, legacy } from '../files.testing.js';
import { decodeText, parseInteger, parseNumber, readLines, readTable } from '../index.js';

const table = async (text, options?) =>
  (await collect(readTable(memorySource('a.csv', text), options)))
    .flat()
    .map(({ line, kind, cells }) => `${line} ${kind} ${cells.join('|')}`.trim());

it('tells of the header and of blank lines, but not of comments', async () => {
  expect(await table('My title\ndataa;datab\n0x3f;1,5\n# note\n\n2;nan\n')).toEqual([
    '2 header dataa|datab',
    '3 row 0x3f|1.5',
    '5 blank',
    '6 row 2|nan',
  ]);
});

it("does not take a reader's own values for a header", async () => {
  const options = { integers: true, isValue: (word) => word === 'x' };
  expect(await table('x x\r\r\n1 x\r\r\n', options)).toEqual(['1 row x|x', '2 row 1|x']);
});

it('numbers lines and decodes them', async () => {
  const lines = await collect(readLines(memorySource('a', '\ufeffé\r\n\nb', 1)));
  expect(lines.map(({ number, text }) => number + text)).toEqual(['1é', '2', '3b']);
  expect(decodeText('a', legacy('\x80 \x96\xe9\rb\r\n'))).toBe('€ –é\nb\n');
  expect(decodeText('a', bytesOf(''))).toBe('');
  expect(() => decodeText('a.csv', bytesOf('PK\x03\x04'))).toThrow('workbook');
});

it('parses one number as typed', () => {
  expect([' 3 ', '−.5', '+1e-3', '2.', '-0'].map(parseNumber)).toEqual([3, -0.5, 0.001, 2, 0]);
  for (const text of ['', '.', '1,5', '0x10', '1e999', 'Infinity', '1 2', '10²', '--1']) {
    expect(parseNumber(text), text).toBeUndefined();
  }
  const integers = ['-1.50e1', '9007199254740993', '1200e-2', '0e-9', '12e-3'];
  expect(integers.map(parseInteger)).toEqual([-15n, 9007199254740993n, 12n, 0n, undefined]);
});
