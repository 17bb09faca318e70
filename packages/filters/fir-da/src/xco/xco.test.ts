import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { firDa } from '../index.js';
import { readXco } from './read.js';
import { xcoFiles } from './write.js';

const untidy = String.raw`# A comment that wraps on to the next
line
SET XilinxFamily = Virtex2
SELECT Distributed_Arithmetic_FIR_Filter Virtex2 Xilinx,_Inc. 7.0
CSET implementation_option = Serial
CSET optimize_coefficients = TRUE
CSET number of channels = 1
cset Component_Name = rrc
CSET sample_rate_change = 8
CSET coefficient_reload = fixed coefficients
CSET filter_type = Interpolation
CSET input_data_width = 10
CSET input_data_type = Unsigned
CSET impulse_response = Non_Symmetric
CSET clock_cycles_per_output = 5
CSET coefficient_file =
C:\my filters\rrc_interp.coe
CSET number_of_taps = 129
GENERATE
`;

describe('an .xco file', () => {
  it('is read whatever its letter case, blanks, stray lines and line breaks', () => {
    expect(readXco('a.xco', untidy.replaceAll('\n', '\r\n'))).toEqual({
      name: 'rrc',
      files: { coefficients: String.raw`C:\my filters\rrc_interp.coe` },
      values: {
        filterType: 'interpolator',
        rateChange: 8,
        taps: 129,
        symmetry: 'none',
        inputWidth: 10,
        inputSigned: false,
        clocksPerSample: 'serial',
        channels: 1,
        optimizeCoefficients: true,
        reloadable: false,
      },
    });
  });

  it('gives its count of clocks only when the implementation option asks for that', () => {
    const clocks = (option) =>
      readXco('a.xco', untidy.replace('Serial', option)).values.clocksPerSample;
    expect(['Parallel', 'Clock_Cycles_Per_Output_Sample'].map(clocks)).toEqual(['parallel', 5]);
  });

  it('leaves the symmetry and the rate of a half-band type to that type', () => {
    const lines = [
      'filter_type = decimating_halfband',
      'impulse_response = non_symmetric',
      'sample_rate_change = 1',
    ];
    const { values } = readXco('a.xco', lines.map((line) => `CSET ${line}\n`).join(''));
    expect(firDa.configure(values).params).toMatchObject({ symmetry: 'symmetric', rateChange: 2 });
  });

  it('is written so that it reads back to the same parameters', () => {
    for (const seed of range(60)) {
      const core = firDa.configure(firDa.declaration.bench.randomParams(new Random(seed)));
      const [xco, coe] = xcoFiles(core.config, 'mine');
      const { values, files, name } = readXco(xco.path, xco.text);
      const bytes = new TextEncoder().encode(coe.text);
      const coefficients = firDa.param('coefficients').fromFile(coe.path, bytes, values);
      expect([name, files.coefficients]).toEqual(['mine', coe.path]);
      expect(firDa.configure({ ...values, coefficients }).params).toEqual(core.params);
    }
  });

  it.each([
    ['\nCSET filter_type = notch', /^a.xco line 2: filter_type is "notch".*Single_Rate_FIR/],
    ['CSET number_of_taps = 2000', /line 1: number_of_taps is "2000".*2 to 1024/],
    ['CSET number_of_tap = 20', /line 1: no key "number_of_tap".*number_of_taps/],
    ['CSET reset = true\nCSET reset = false', /line 2: reset is given twice/],
    ['CSET coefficient_file =\nGENERATE', /line 1: coefficient_file has no value/],
    ['CSET reset true', /line 1: .*expected CSET key = value/],
    ['CSET implementation_option = clock_cycles_per_output_sample', /line 1: .*needs a line/],
    ['SELECT FIFO_Generator Virtex2', /line 1: .*another core/],
    ['{}', /no line CSET/],
  ])('%j is refused with its cause', (text, message) => {
    expect(() => readXco('a.xco', text)).toThrow(message);
  });
});

describe('a .coe file', () => {
  const configured = (text, values) => {
    const bytes = new TextEncoder().encode(text);
    const coefficients = firDa.param('coefficients').fromFile('a.coe', bytes, values);
    return firDa.configure({ ...values, coefficients }).config.coefficients;
  };

  it.each([
    ['radix=10; coefdata=20,-2,255;', true, [20, -2, 255]],
    ['radix=16;\ncoefdata=\n014,\n1FE,\n0FF;\n', true, [20, -2, 255]],
    ['radix=16; coefdata=014,1FE,0FF;', false, [20, 510, 255]],
    ['radix=2; coefdata=10100,111111110;', true, [20, -2]],
    ['radix=2; coefdata=10100,111111110;', false, [20, 510]],
  ])('%j follows the width, and coefficientSigned=%s', (text, coefficientSigned, taps) => {
    expect(configured(text, { coefficientWidth: 9, coefficientSigned })).toEqual(taps);
  });

  it('has the line of a tap that is out of range named', () => {
    const read = () => configured('radix=10;\ncoefdata=1,\n300;', { coefficientWidth: 9 });
    expect(read).toThrow('tap 1 (a.coe line 3) is 300');
  });
});
