import { describe, expect, it } from 'vitest';
import { summarise } from '@ip/catalog';
import { range } from '@ip/common';
import { workbench } from '../cli.testing.js';
import { parseFrequency } from './design-numbers.js';

const filterIds = (await summarise())
  .filter(({ family }) => family === 'filters')
  .map(({ id }) => id);
const lowpass = 'design lowpass --rate 48k --pass 4k --stop 8k --attenuation 50';
const numbers = (text) => text.trim().split(/\s+/).map(Number);
const sine = (cycles) =>
  range(480)
    .map((time) => Math.round(20_000 * Math.sin(2 * Math.PI * cycles * time)))
    .join('\n');
/** Over the last 240 samples, which hold whole cycles. */
const amplitude = (text) => Math.hypot(...numbers(text).slice(-240)) / Math.sqrt(120);

describe('a specification', () => {
  it('gives a report, a plot, a table and taps that agree', () => {
    const { succeeds, json, read } = workbench();
    const found = json(lowpass);
    const text = succeeds(`${lowpass} --plot p.svg --csv r.csv -o t.txt -o t.coe`);

    expect(found.quantised.attenuationDb).toBeGreaterThanOrEqual(50);
    expect(found.quantised.rippleDb).toBeLessThanOrEqual(0.1);
    expect(text).toContain(`${found.taps} taps of ${found.width} bits`);
    expect(text).toContain(`${found.quantised.attenuationDb.toFixed(2)} dB`);
    expect(text).toMatch(/Real taps +Quantised to \d+ bits\n[^]*[\u2801-\u28ff]/);
    expect(read('p.svg')).toMatch(/^<svg[^]*Real taps[^]*Quantised to/);
    expect(numbers(read('t.txt'))).toEqual(found.quantised.coefficients);
    expect(read('t.coe')).toContain(`coefficient_width=${found.width};`);

    const [head, ...rows] = read('r.csv').trim().split('\n');
    expect(head).toBe('frequency_hz,real_db,quantised_db');
    expect(rows).toHaveLength(found.response.frequencies.length);
    const dcGain = found.quantised.coefficients.reduce((a, b) => a + b) / found.scale;
    expect(Number(rows[0].split(',')[2])).toBeCloseTo(20 * Math.log10(dcGain), 6);
  });

  it('gives fir a gain of 1, and an output as wide as its input', () => {
    const { succeeds, json } = workbench({ 'pass.txt': sine(1 / 24), 'stop.txt': sine(5 / 24) });
    succeeds(`${lowpass} -o f.json`);
    const config = 'fir --config f.json --set inputWidth=16';
    const gainDb = (file) =>
      20 * Math.log10(amplitude(succeeds(`run ${config} -i ${file} -o -`)) / 20_000);
    expect(Math.abs(gainDb('pass.txt'))).toBeLessThanOrEqual(0.05);
    expect(gainDb('stop.txt')).toBeLessThan(-50);
    expect(json(`info ${config}`)).toMatchObject({
      outputWidth: 16,
      params: { symmetry: 'symmetric' },
    });
  });
});

describe('a parameter file', () => {
  const halfBand = 'design half-band --taps 23 --pass 0.15 --width 12 --interpolation 2 -o f.json';

  it('keeps the gain through interpolation, and declares the zeros', () => {
    const { succeeds, read } = workbench({ 'in.txt': '100\n'.repeat(30) });
    succeeds(halfBand);
    expect(JSON.parse(read('f.json'))).toMatchObject({ band: 2, interpolation: 2 });
    expect(numbers(succeeds('run fir --config f.json -i in.txt -o -')).slice(-2)).toEqual([
      100, 100,
    ]);
  });

  it.each(['viterbi', 'video-fir'])('is refused for %s', (id) => {
    const { stderr } = workbench().ipcore(`${halfBand} --core ${id}`);
    expect(stderr).toContain(`${id} is not a one-dimensional filter`);
  });

  it.each(filterIds)('suits %s, and states its gain', (id) => {
    const { json, succeeds } = workbench({ 'in.txt': '100\n'.repeat(30) });
    const { gain } = json(`${halfBand} --core ${id}`);
    const output = numbers(succeeds(`run ${id} --config f.json -i in.txt -o -`));
    expect(output).toHaveLength(60);
    expect(output.at(-1) / 100 / gain.configured).toBeCloseTo(1, 2);
  });
});

it.each([
  ['window bandpass --taps 33 --cutoff 0.1,0.3 --window kaiser --beta 5', 33, 'symmetric'],
  [
    'kaiser lowpass --rate 1M --cutoff 200kHz --transition 100k --attenuation 60dB',
    38,
    'symmetric',
  ],
  ['remez --taps 24 --bands 0,0.08,0.16,0.5 --gains 1,0 --weights 1,3', 24, 'symmetric'],
  [
    'least-squares --taps 8 --bands 0,0.4 --gains-at-edges 0,1 --symmetry antisymmetric',
    8,
    'antisymmetric',
  ],
  ['raised-cosine --samples-per-symbol 4 --span 4 --rolloff 0.4', 17, 'symmetric'],
  ['root-raised-cosine --samples-per-symbol 2 --span 6 --rolloff 0.3', 13, 'symmetric'],
  ['hilbert --taps 15 --band 0.05,0.45', 15, 'antisymmetric'],
])('design %s', (line, taps, symmetry) => {
  const { json, read } = workbench();
  const found = json(`design ${line} -o taps.txt --real --plot p.svg`);
  expect(found).toMatchObject({ taps, symmetry, width: 16, gain: { afterDrop: 1 } });
  expect(numbers(read('taps.txt'))).toEqual(found.real.coefficients);
  expect(read('p.svg')).not.toContain('NaN');
});

describe('show', () => {
  it('quantises a file of real taps, and measures it between given edges', () => {
    const { json } = workbench({ 'taps.csv': '\ufeffh\r\n0.26\r\n0.48\r\n0.26\r\n' });
    const found = json('design show taps.csv --width 4 --pass 0.1 --stop 0.4');
    expect(found.quantised.coefficients).toEqual([2, 4, 2]);
    expect(found.quantised.rippleDb).toBeCloseTo(-40 * Math.log10(Math.cos(0.1 * Math.PI)), 6);
  });

  it('quantises a parameter file as the core does', () => {
    const values = {
      coefficients: [
        [1, 1, 1],
        [0.1, 0.7, 0.3],
      ],
      coefficientWidth: 5,
    };
    const { json, ipcore } = workbench({ 'f.json': JSON.stringify(values) });
    expect(json('design show f.json --bank 1').quantised.coefficients).toEqual([2, 11, 5]);
    expect(ipcore('design show f.json').stderr).toContain('give --bank from 0 to 1');
  });
});

it('says so when the gain peaks between bands', () => {
  const line = 'design remez --taps 200 --bands 0,0.29,0.301,0.36,0.402,0.5 --gains 0,1,0';
  expect(workbench().ipcore(line).stderr).toMatch(/note: the gain peaks at 62\.9\d dB/);
});

it.each([
  ['design lowpass --pass 4k --stop 6k', /--pass: found 4000.*give --rate/],
  ['design lowpass --rate 48k --pass 4k', /required option '--stop/],
  [`${lowpass} --width 4 -o f.json`, /--width: 4 bits meet this at no length/],
  [`${lowpass} -o f.wav`, /write parameters as .json/],
  [`${lowpass} -o f.csv --csv f.csv`, /named twice/],
  [`${lowpass} -o f.json --plot missing/p.svg`, /cannot write missing\/p.svg/],
  ['design remez --taps 401 --bands 0,0.1,0.3,0.5 --gains 1,0 -o f.json', /did not converge/],
])('refuses %s, and writes nothing', (line, message) => {
  const { ipcore, list } = workbench();
  expect(ipcore(line)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(list()).toEqual([]);
});

it('reads frequencies as people write them', () => {
  const texts = ['48000', '48k', '44.1 kHz', '8.2M', '1e3', '.25', '2GHz'];
  expect(texts.map(parseFrequency)).toEqual([48_000, 48_000, 44_100, 8_200_000, 1000, 0.25, 2e9]);
  for (const text of ['', '5m', '48,000', '4kk', '1e999'])
    expect(() => parseFrequency(text)).toThrow();
});
