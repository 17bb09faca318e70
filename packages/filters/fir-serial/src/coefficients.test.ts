import { describe, expect, it } from 'vitest';
import { firSerial } from './index.js';

const param = firSerial.param('coefficients');
const tapsOf = (coefficients, values) =>
  firSerial.configure({ symmetry: 'none', ...values, coefficients }).params.coefficients;
const typed = (text, values = {}) => tapsOf(param.fromText(text), values);
const read = (name, text, values = {}) =>
  tapsOf(param.fromFile(name, new TextEncoder().encode(text), { dataWidth: 8 }), values);

const hex = { coefficientFormat: 'hex' };
const decimal = { coefficientFormat: 'decimal' };

describe('typed taps', () => {
  it.each([
    ['7F,80,10,ff', {}, [127, -128, 16, -1]],
    ['7F,80,10,ff', { signed: false }, [127, 128, 16, 255]],
    ['3FE FFE 1FF 0', { dataWidth: 10 }, [-2, -2, 511, 0]],
    ['10,20,-13,4', hex, [16, 32, -19, 4]],
    ['10,20,30,4', decimal, [10, 20, 30, 4]],
    ['0x10,20,0xFF,-0x80', decimal, [16, 20, -1, -128]],
    ['0x10,0x20,3,4', {}, [16, 32, 3, 4]],
    ['0b10,0b11111111,0b0,0b1', {}, [2, -1, 0, 1]],
    ['10,20,\u221213,4', {}, [10, 20, -13, 4]],
    ['[10, 20, 30, 4]', {}, [10, 20, 30, 4]],
    ['1.0e+01 2.0e+01 30.0 4.0', hex, [10, 20, 30, 4]],
    ['1,2,3,4', {}, [1, 2, 3, 4]],
  ])('reads %s with %j', (text, values, taps) => {
    expect(typed(text, values)).toEqual(taps);
  });

  it('takes numbers as they are, whatever the format', () => {
    expect(tapsOf([10, 20, 30, 4], hex)).toEqual([10, 20, 30, 4]);
  });

  it.each([
    ['1,2;3,4;5,6;7,FF', {}],
    ['[[1,2],[3,4],[5,6],[7,-1]]', {}],
    ['1,2,3,4,5,6,7,-1', { taps: 4 }],
  ])('reads %s as complex pairs', (text, values) => {
    expect(typed(text, { ...values, complex: true }).join(';')).toBe('1,2;3,4;5,6;7,-1');
  });

  it.each([
    ['10,20,20,10', {}, '"10" is 16 in hexadecimal, the default, but these taps could be decimal'],
    ['0x10,20,3,4', {}, 'set coefficientFormat=hex or coefficientFormat=decimal'],
    ['10,-2,1a,4', {}, '"1a" is 26 in hexadecimal'],
    ['1e2,1,1,1', { dataWidth: 16 }, 'could be decimal'],
    ['1FF,0,0,0', {}, 'does not fit dataWidth=8'],
    ['7F,1G,0,0', {}, '"1G" is not a hexadecimal word'],
    ['7F,,1,0,0', {}, '"" is not a hexadecimal word'],
    ['7F,1,0,0', decimal, '"7F" is not a number'],
    ['taps.coe', {}, 'put @ before its name'],
    ['', {}, 'found 0 taps'],
  ])('refuses %s with %j', (text, values, message) => {
    expect(() => typed(text, values)).toThrow(message);
  });
});

describe('files of taps', () => {
  it.each([
    ['h.txt', '0A\n14\nFF\n04\n', {}],
    ['h.hex', '\ufeff// low-pass\r\nCoefficients\r\n\r\n0a # first\r\n14\r\nff\r\n4', {}],
    ['h.csv', '0A;14;FF;04;\n', {}],
    ['h.txt', '0A, 14, FF,\n04\n', {}],
    ['h.txt', '0A, 14,\nFF, 04\n', {}],
    ['h.txt', '# layout: flat\n0A 14\nFF 04\n', {}],
    ['h.h', 'const int h[4] = {\n  0x0A, 0x14,\n  0xFF, 0x04\n};\n', {}],
    ['h.txt', '10\n20\n-1\n4\n', {}],
    ['h.csv', 'b\n10\n20\n-1\n4\n', {}],
    ['h.txt', 'h = [10 20 -1 4];\n', {}],
    ['h.json', '[10, 20, -1, 4]', hex],
    ['h.COE', 'radix=10;\ncoefdata=10,20,-1,4;', hex],
    ['h.txt', 'radix=16;\ncoefdata=0A,14,FF,04;', decimal],
  ])('reads %s holding %j', (name, text, values) => {
    expect(read(name, text, values)).toEqual([10, 20, -1, 4]);
  });

  it('reads words at the final width, which an input file may set later', () => {
    expect(read('h.txt', '00FF\n7FFF\nFFFF\n0\n', { dataWidth: 16 })).toEqual([255, 32767, -1, 0]);
  });

  it.each(['FF', '-1'])('reads complex taps from two columns that end in %s', (last) => {
    const taps = read('h.csv', `re,im\n1,2\n3,4\n5,6\n7,${last}\n`, { complex: true });
    expect(taps.join(';')).toBe('1,2;3,4;5,6;7,-1');
  });

  it.each([
    ['1\n20\n20\n1\n', {}, 'h.txt, line 2: "20" is 32 in hexadecimal'],
    ['b\n1\n2\n2\n1\n', {}, 'h.txt, line 1: "b" is 11 in hexadecimal'],
    ['FO\n7F\n0\n0\n0\n', {}, 'h.txt, line 1: "FO" is not a hexadecimal word'],
    ['7F\n100\n0\n0\n', {}, 'h.txt, line 2: "100" does not fit dataWidth=8'],
    ['1\n\n-81\n0\n0\n', hex, 'tap 1 (h.txt line 3) is -129'],
    ['1\n\n200\n0\n0\n', decimal, 'tap 1 (h.txt line 3) is 200'],
    ['1 2\n3 -200\n0 0\n0 0\n', { complex: true }, 'imaginary part of tap 1 (h.txt line 2)'],
  ])('refuses %j by its line', (text, values, message) => {
    expect(() => read('h.txt', text, values)).toThrow(message);
  });
});
