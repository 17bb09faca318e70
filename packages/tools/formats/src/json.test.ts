import { expect, it } from 'vitest';
import { bytesOf, legacy } from './files.testing.js';
import { readJson } from './index.js';

const read = (content) => readJson('p.json', bytesOf(content));

it.each([
  '{"taps": [1, -2], "name": "a–é"}',
  '\ufeff// note\r{"taps": [1, -2,], /* "x */ "name": "a–é",}',
  '{“taps”:\u00a0[1, −2], "name": "a–é"}',
  Buffer.from('{"taps": [1, -2],\r\n"name": "a–é"}', 'utf16le'),
  legacy('// r\xe9glage\n{"taps": [1, \x962], "name": "a\\u2013\\u00e9"}'),
])('reads JSON as saved, case %#', (content) => {
  expect(read(content)).toEqual({ taps: [1, -2], name: 'a–é' });
});

it.each([
  ['{\n"a": 1\n"b": 2}', 'p.json, line 3: expected comma'],
  ['{"a": {"a": 1},\n"a": 2}', 'line 2: "a" is given twice'],
  ['{\n"a": True}', 'line 2: "True" is not valid JSON'],
  ['{"a": 1', 'found the end of the file'],
  ['{} {}', 'expected end of file'],
  ['[9007199254740993]', 'too large to be read exactly'],
  ['[1e999]', 'too large'],
  [legacy('{"a":\n"\xe9"}'), 'line 2: "é" is in an unknown code page'],
  ['['.repeat(100_000), 'nested more than 100 deep'],
  [' ', 'is empty'],
  [new Uint8Array(17 << 20), 'the limit for such a file is 16 MiB'],
])('refuses bad JSON, case %#', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

it('keeps __proto__ as an ordinary key', () => {
  expect(Object.keys(read('{"__proto__": {"a": 1}}'))).toEqual(['__proto__']);
});
