import { Random, range } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { expect, it } from 'vitest';
import { banks, bytesOf } from '../files.testing.js';
import { readCoefficients, writeCoefficients } from '../index.js';

it.each([
  ['one-line.coe', 'radix=10; coefdata=3,-17,90,-17,3;', [[3, -17, 90, -17, 3]], {}],
  [
    'designer-hex.coe',
    '; \r\n; saved 12-Mar-2019; radix = 10 was the old setting\r\n; \r\nRadix = 16; \r\nCoefficient_Width = 10; ten bits\r\nCoefData = 3fe,\r\n01F,\r\n1ff,\r\n200,\r\nFFE;\r\n',
    [[-2, 31, 511, -512, -2]],
    {},
  ],
  [
    'binary.coe',
    'RADIX=2;\nCOEFDATA=\n1110,\n0111,\n1000,\n0001;\n',
    [[-2, 7, -8, 1]],
    { width: 4 },
  ],
  [
    'real-loose.coe',
    '; ------\n; Filter type:\tLP (Order = 4)\n; \nRadix = 10;\nCoefData = -0.05,\n0.3\n5.0e-1, ; centre tap\n0.3,\n-0.05,\n;',
    [[-0.05, 0.3, 0.5, 0.3, -0.05]],
    {},
  ],
  [
    'banks.txt',
    '# two banks\n2, 5, 9, 5, 2\n\n-1 4,7.0 ,\t4e0  -1  # second\n',
    [
      [2, 5, 9, 5, 2],
      [-1, 4, 7, 4, -1],
    ],
    {},
  ],
  [
    'savetxt.txt',
    '# lowpass, 5 taps\n-1.250000000000000069e-02\n2.500000000000000000e-01\n5.250000000000000222e-01\n2.500000000000000000e-01\n-1.250000000000000069e-02\n',
    [[-0.0125, 0.25, 0.525, 0.25, -0.0125]],
    {},
  ],
  [
    'decimal.fcf',
    '% Coefficient Format: Decimal\n\n% Discrete-Time FIR Filter (real)    \n% -------------------------------    \n% Filter Structure  : Direct-Form FIR\n% Filter Length     : 4              \n\n          \nNumerator:      \n-0.031250000000000000000000000000000000 \n 0.53125    \n 0.53125    \n-0.03125    \n\n      \n',
    [[-0.03125, 0.53125, 0.53125, -0.03125]],
    {},
  ],
  [
    'fixed-hex.fcf',
    '% Coefficient Format: Hexadecimal\n\n% Discrete-Time FIR Filter (real)    \n% -------------------------------    \n% Filter Structure  : Direct-Form FIR\n% Filter Length     : 4              \n% Arithmetic        : fixed\n% Numerator         : s16,15 -> [-1 1)\n\n          \nNumerator:      \nfc00\n4400\n4400\nfc00\n\n      \n',
    [[-0.03125, 0.53125, 0.53125, -0.03125]],
    {},
  ],
  ['b-and-a.csv', 'b,a\r\n0.125,1.0\r\n0.75,0.0\r\n0.125,0.0\r\n', [[0.125, 0.75, 0.125]], {}],
  ['spreadsheet.csv', '\ufeff-0,125;0,5;1,25E-01;\r\n', [[-0.125, 0.5, 0.125]], {}],
])('reads %s', (name, text, expected, options) => {
  expect(banks(name, text, options)).toEqual(expected);
  expect(banks(name.toUpperCase(), Buffer.from(text, 'utf16le'), options)).toEqual(expected);
  expect(banks('renamed.dat', text, options)).toEqual(expected);
});

it.each([
  '-0,125\n0,5\n1,25\n',
  '"-0,125"\n"0,5"\n"1,25"\n',
  '-0,125\t0,5\t1,25',
  '-0.125,"0,5",1.25',
  'Low-pass, 3 taps\n-----\ngain\n\u22120.125\n.5\n1.25',
  'index,h\n0,-0.125\n1,0.5\n2,1.25',
  'h = [-0.125 0.5 ... more\n 1.25]; % taps',
  'h = [-0.125, 0.5,\n 1.25];',
  'import numpy as np\nh = np.array([-0.125, 0.5, 1.25], dtype=np.float32)',
  '#define N 3\nconst float h[N] =\n{ -0.125f, 0.5f, /* peak */ 1.25f };',
  '(-0.125, 0.5, 1.25)',
  'a,b\n1,-0.125\n0,0.5\n0,1.25',
  'h =\n\n   -0.1250    0.5000    1.2500\n',
  '-0.125, 0.5, 1.25;',
  '-0.125,\n0.5,\n1.25;',
  '# layout: flat\n-0.125 0.5\n1.25',
])('reads one filter from %j', (text) => {
  expect(banks('h.txt', text)).toEqual([[-0.125, 0.5, 1.25]]);
});

it.each([
  [
    'iir.fcf',
    '% Coefficient Format: Decimal\nNumerator:\n0.5\n0.5\nDenominator:\n 1\n-0.25\n',
    /line 7: .* recursive filter/,
  ],
  ['ragged.txt', '1 2 3\n4 5\n', /line 2: bank lengths differ/],
  ['digit.coe', 'radix=10;\ncoefdata=12,1F,3;\n', /line 2: "1F" is not a decimal/],
  [
    'wide.coe',
    'radix=16;\ncoefficient_width=8;\ncoefdata=17F,01;\n',
    /line 3: "17F" does not fit 8 bits/,
  ],
  ['early-end.coe', 'radix=10;\ncoefdata=1;\n2;\n3;\n', /line 3: .* after the closing semicolon/],
  ['nan.txt', '0.5\nnan\n', /line 2: "nan" is not finite/],
  ['a.txt', '', /holds no coefficients/],
  ['a.txt', 'O.5\n0.5', /line 1: "O.5"/],
  ['a.txt', '1,5\n2,25\n', /line 1: "1,5" could be one number or two/],
  ['a.txt', '0,5 1,25', /line 1: "0,5" could be one number or several/],
  ['a.txt', '1,5\t2', /"1,5" could be/],
  ['a.txt', '12 345\t678', /"12 345" could be/],
  ['a.txt', '0.1, 0,5, 0.1', /"0,5" could be/],
  ['a.txt', '0.1\n0,5\n0.1', /line 2: bank lengths differ/],
  ['a.txt', '512\n1.024\n512', /line 2: "1.024" may hold a thousands separator/],
  ['a.txt', '0 0.1\n1 0.5\n2 0.1', /line 1: the first column counts the rows/],
  ['a.csv', 'low,high\n5,1\n7,-1\n5,1', /2 filters or 3 banks/],
  ['a.csv', 'b,a\n1,1\n1,-0.5', /line 3: a is -0.5, so this is a recursive/],
  ['a.txt', 'h = [1 2 1]/4;', /"\/4" follows the end of the array/],
  ['a.txt', 'h = fliplr([1 2 3]);', /line 1/],
  ['a.txt', 'b = [1 2];\na = [1 0.5];', /line 2: .* follows the end/],
  ['a.txt', "h = [1 2; 3 4]';", /transposed/],
  ['a.txt', 'h = [1 - 2]', /"-" is not a decimal/],
  ['a.txt', 'array([1, 2, 3, ...,\n 7, 8, 9])', /left out/],
  ['a.txt', '9007199254740993', /more than 53 bits/],
  ['a.coe', 'radix=16; coefdata=FF;', /add a line such as "coefficient_width/],
  ['a.coe', 'radix=8; coefdata=7;', /line 1: radix is "8"/],
  ['a.coe', 'radix=10; coefdata=1;2;3;', /line 1: "2" is data after/],
  ['a.coe', 'radix=10; coefdata=1,,3;', /a cell is empty/],
  ['a.coe', 'radix=10; coefdata=\n0,25,\n0,5;', /line 2: .* decimal comma/],
  ['a.fcf', 'SOS Matrix:\n1 2 1 1 0 0', /recursive/],
  ['a.fcf', '% Filter Length : 3\nNumerator:\n1\n2', /the length is "3" but 2 values follow/],
  ['a.json', '[1, "2"]', /element \[1\]/],
  ['a.json', '[[1, 2], [3]]', /bank lengths differ/],
])('refuses %s: %j', (name, text, message) => {
  expect(() => banks(name, text)).toThrow(message);
});

it('arranges a table as told', () => {
  const read = (layout) => banks('a.csv', '5,2,3\n4,5,6', { layout }).join('|');
  expect(['rows', 'columns', 'flat'].map(read)).toEqual([
    '5,2,3|4,5,6',
    '5,4|2,5|3,6',
    '5,2,3,4,5,6',
  ]);
  expect(banks('a.json', '[[1, 2], [3, 4]]', { layout: 'columns' }).join('|')).toBe('1,3|2,4');
  expect(banks('a.json', '[1, 2]')).toEqual([[1, 2]]);
});

it('reports and applies word formats', () => {
  const read = (name, text, options?) => readCoefficients(name, bytesOf(text), options);
  const coe = 'radix=16; coefficient_width=8; coefdata=FF;';
  expect(read('a.coe', coe, { width: 16 })).toMatchObject({ banks: [[-1]], width: 8 });
  expect(read('a.coe', coe, { signed: false }).banks).toEqual([[255]]);
  const fixed = '% Coefficient Format: Binary\n% Numerator : s4,3\nNumerator:\n1100';
  expect(read('a.fcf', fixed)).toMatchObject({ banks: [[-0.5]], width: 4, fractionBits: 3 });
  const double = '% Coefficient Format: Hexadecimal\nNumerator:\nbfd0000000000000';
  expect(read('a.fcf', double).banks).toEqual([[-0.25]]);
});

it('writes known text, and refuses what would not read back', () => {
  expect(writeCoefficients('a.coe', [[-2, 31]], { radix: 16, width: 10 })).toBe(
    'radix=16;\ncoefficient_width=10;\ncoefdata=\n3FE,\n01F;\n',
  );
  expect(writeCoefficients('a.txt', [[1, -0.5]])).toBe('1\n-0.5\n');
  expect(() => writeCoefficients('a.coe', [[128]], { width: 8 })).toThrow('does not fit');
  expect(() => writeCoefficients('a.coe', [[0.5]], { radix: 2 })).toThrow('not an integer');
  expect(() => writeCoefficients('a.coe', [[1], [2]])).toThrow('holds one bank');
  expect(() => writeCoefficients('a.csv', [[1]], { radix: 16 })).toThrow('only .coe');
});

it('reads back whatever it writes', () => {
  const random = new Random(1);
  const integer = () => random.int(-3, 3) * random.pick([1, 1, 111, 2 ** 40]) + 0;
  const real = () =>
    random.pick([integer(), integer() / 8, integer() * 1e21, random.fraction() ** 40]);
  for (let round = 0; round < 800; round++) {
    const name = random.pick(['a.coe', 'a.txt', 'a.csv']);
    const radix = name === 'a.coe' ? random.pick([2, 10, 16]) : 10;
    const draw = radix === 10 ? random.pick([integer, real]) : integer;
    const taps = random.int(1, 4);
    const given = range(name === 'a.coe' ? 1 : random.int(1, 4)).map(() => range(taps).map(draw));
    expect(banks(name, writeCoefficients(name, given, { radix }))).toEqual(given);
  }
});

it.skipIf(lacks('python:numpy'))('reads arrays as numpy and Python print them', () => {
  const script = `
import numpy as np
random = np.random.default_rng(1)
arrays = [random.integers(-9999, 9999, shape) / scale
          for shape in [5, 31, 101, (3, 40)] for scale in [1, 64, 0.001]]
arrays += [x.astype(int) for x in arrays]
print(json.dumps([[show(x), np.atleast_2d(x).tolist()]
                  for x in arrays for show in [str, repr, lambda x: str(x.tolist())]]))`;
  for (const [text, expected] of python(script)) expect(banks('h.txt', text)).toEqual(expected);
});
