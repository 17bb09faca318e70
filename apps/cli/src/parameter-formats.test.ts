import { describe, expect, it } from 'vitest';
import { workbench } from './cli.testing.js';

const xco = String.raw`CSET component_name = shaper
CSET coefficient_width = 4
CSET number_of_taps = 3
CSET coefficient_file = C:\work\taps.coe
`;

describe("a parameter file in a core's own format", () => {
  it('names the top, has its coefficients found beside it, and is written back', () => {
    const { succeeds, read } = workbench({ 'A.XCO': xco, 'taps.coe': 'radix=16; coefdata=1,E,3;' });
    succeeds('generate fir-da --config A.XCO -o first');
    expect(JSON.parse(read('first/shaper.json')).coefficients).toEqual([1, -2, 3]);

    succeeds('generate fir-da --config first/shaper.xco -o second');
    expect(read('second/rtl/shaper.v')).toBe(read('first/rtl/shaper.v'));
  });

  it('needs the file that it names, unless a later setting replaces that', () => {
    const { ipcore, json } = workbench({ 'a.xco': xco });
    const { status, stderr } = ipcore('info fir-da --config a.xco');
    expect([status, stderr]).toEqual([2, expect.stringContaining('taps.coe')]);
    expect(json('info fir-da --config a.xco --set coefficients=1,2,3').dcGain).toBe(6);
  });
});
