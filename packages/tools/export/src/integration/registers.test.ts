import { defineRegisterMap } from '@ip/avalon';
import { fir } from '@ip/fir';
import { Simulator } from '@ip/sim';
import { lacks, runTool } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { awkwardText, examples, filesOf, folderWith, madeUp, mapped } from './examples.testing.js';
import { integrationFiles } from './index.js';

const everything = () => Object.assign({}, ...examples.map(([name, core]) => filesOf(name, core)));
const ending = (files, extension) => Object.keys(files).filter((path) => path.endsWith(extension));

/** The values of C expressions, with every header included twice. */
function evaluate(files, expressions) {
  const includes = ending(files, '.h').map((path) => `#include "${path}"\n`.repeat(2));
  const prints = expressions.map((code) => `printf("%llu\\n", (unsigned long long)(${code}));`);
  const main = `#include <stdio.h>\n${includes.join('')}int main(void) { ${prints.join('')} }\n`;
  const folder = folderWith(files, { 'main.c': main });
  runTool('gcc', ['-std=c99', '-pedantic', '-Wall', '-Wextra', '-Werror', 'main.c'], folder);
  return runTool('./a.out', [], folder).trim().split('\n').map(Number);
}

function filesForMap(spec) {
  const core = madeUp({ ports: () => ({}), registerMaps: () => [defineRegisterMap(spec)] });
  const files = integrationFiles(core, { name: 'a', lang: 'verilog', sources: ['rtl/a.v'] });
  return Object.fromEntries(files.map(({ path, text }) => [path, text]));
}

const register = (offset, name, more) => ({
  offset,
  doc: 'A register',
  fields: { [name]: { access: 'readWrite', doc: 'A field', ...more } },
});

describe.skipIf(lacks('gcc'))('the C header', () => {
  it('gives addresses, masks and reset values', () => {
    const expected = {
      MAPPED_CSR_CONTROL_WORD: 1,
      MAPPED_CSR_CONTROL_OFFSET: 4,
      MAPPED_CSR_CONTROL_RX_LIMIT_SHIFT: 4,
      MAPPED_CSR_CONTROL_RX_LIMIT_MASK: 0xffff0,
      MAPPED_CSR_CONTROL_RX_LIMIT_RESET: 0x1234,
      'MAPPED_CSR_TAPS_OFFSET(0 + 1)': 24,
      '((unsigned[])MAPPED_CSR_TAPS_VALUE_RESETS)[0]': 0xff,
      'FIR_IN_REGISTERS_COEFFICIENTS_BANK1_OFFSET(2)': 20,
      FIR_IN_REGISTERS_COEFFICIENTS_BANK1_TAP_MASK: 0xfff,
    };
    expect(evaluate(everything(), Object.keys(expected))).toEqual(Object.values(expected));
  });

  it('gives the addresses at which the hardware has the taps of folded banks', () => {
    const core = fir.configure({
      coefficients: [
        [1, 2, 3, 2, 1],
        [4, 5, 127, 5, 4],
      ],
      symmetry: 'symmetric',
      coefficientAccess: 'read',
      baseAddress: 9,
    });
    const words = [0, 1].flatMap((bank) =>
      [0, 1, 2].map((tap) => `FOLDED_COEFFICIENTS_BANK${bank}_WORD(${tap})`),
    );
    const simulator = new Simulator(core.design());
    simulator.reset();
    const read = (address) => {
      simulator.poke('coeff_in_address', address);
      simulator.step(1, 'coeff_in_clk');
      return Number(simulator.peek('coeff_out_data'));
    };
    expect(evaluate(filesOf('folded', core), words).map(read)).toEqual([1, 2, 3, 4, 5, 127]);
  });

  it('takes words wider than an int, and than any literal', () => {
    const registers = { low: register(0, 'bit'), high: register(1, 'bit', { offset: 100 }) };
    const files = filesForMap({ name: 'm', dataWidth: 128, registers });
    const expressions = ['~A_M_LOW_BIT_MASK >> 63', 'A_M_HIGH_BIT_SHIFT', 'A_M_HIGH_OFFSET'];
    expect(evaluate(files, expressions)).toEqual([1, 100, 16]);
  });
});

it('refuses names that would run together in C', () => {
  const registers = { a: register(0, 'b_c'), a_b: register(1, 'c') };
  expect(() => filesForMap({ name: 'm', dataWidth: 8, registers })).toThrow(
    'register map m would define A_M_A_B_C_SHIFT twice',
  );
});

describe.skipIf(lacks('xmllint'))('the SVD file', () => {
  const query = (path, xpath) =>
    runTool('xmllint', ['--xpath', `string(${xpath})`, '-'], undefined, everything()[path]).trim();

  it('is well formed, and keeps text as text', () => {
    const files = everything();
    expect(runTool('xmllint', ['--noout', ...ending(files, '.svd')], folderWith(files))).toBe('');
    expect(query('mapped_csr.svd', '/device/description')).toBe(mapped.declaration.summary);
    expect(query('mapped_csr.svd', '//register[name="CONTROL"]/description')).toBe(awkwardText);
  });

  it.each([
    ['mapped_csr', '//register[name="CONTROL"]/resetValue', '0xAD012340'],
    ['mapped_csr', '//field[name="LATE"]/modifiedWriteValues', 'oneToClear'],
    ['mapped_csr', '//field[name="VERSION"]/access', 'read-only'],
    ['mapped_csr', '//register[name="TAPS0"]/resetValue', '0xFF'],
    ['mapped_csr', '//register[name="TAPS1"]/addressOffset', '0x18'],
    ['firInRegisters_coefficients', '//register[name="BANK1[%s]"]/addressOffset', '0x10'],
    ['firInRegisters_coefficients', '//register[name="BANK1[%s]"]/dim', '3'],
    ['firInRegisters_coefficients', '//register[name="BANK1[%s]"]/resetMask', '0x0'],
  ])('of %s has at %s the value %s', (file, xpath, value) => {
    expect(query(`${file}.svd`, xpath)).toBe(value);
  });
});
