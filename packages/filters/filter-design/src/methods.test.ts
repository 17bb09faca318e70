import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Refusal } from '@ip/common';
import * as design from './index.js';
import knownAnswers from './known-answers.json' with { type: 'json' };
import { farthest } from './oracle.testing.js';

const { halfBand, hilbert, kaiser, leastSquares, measure, remez, structureOf, windowed } = design;
const lowPass = { bands: [0, 0.1, 0.2, 0.5], gains: [1, 0] };

describe('known answers', () => {
  it.each(knownAnswers)('$method $params', ({ method, params, taps, tolerance }) => {
    const found = design[method === 'window' ? 'windowed' : method](params).taps;
    expect(farthest(found, taps)).toBeLessThan(tolerance);
    expect(found.map((tap) => Object.is(tap, 0))).toEqual(taps.map((tap) => tap === 0));
    expect(structureOf(found).symmetry).toBe(method === 'hilbert' ? 'antisymmetric' : 'symmetric');
  });

  it.each(knownAnswers.filter(({ method }) => method === 'remez'))(
    'peak error of $params.taps taps',
    ({ params, peakWeightedError }) => {
      const stopbandWeight = params.weights[params.gains.indexOf(0)];
      const peak = stopbandWeight * 10 ** (-measure(remez(params)).attenuationDb / 20);
      expect(peak / peakWeightedError).toBeCloseTo(1, 2);
    },
  );
});

describe('Remez', () => {
  it.each([
    [1001, 0.105, 85],
    [1024, 0.11, 159],
    [201, 0.16, 180],
  ])('is equiripple at %i taps', (taps, edge, leastDb) => {
    const found = measure(remez({ taps, bands: [0, 0.1, edge, 0.5], gains: [1, 0] }));
    expect(found.attenuationDb).toBeGreaterThan(leastDb);
    const passbandError = 10 ** (found.passbandDb[1] / 20) - 1;
    expect(passbandError / 10 ** (-found.attenuationDb / 20)).toBeCloseTo(1, 2);
  });

  it('reports a peak between bands', () => {
    const bands = [0, 290, 301, 360, 402, 500];
    const { warnings } = remez({ taps: 200, sampleRate: 1000, bands, gains: [0, 1, 0] });
    expect(warnings).toEqual([expect.stringMatching(/peaks at 62\.9\d dB at 381\.1\d* Hz/)]);
    expect(remez({ taps: 31, ...lowPass }).warnings).toEqual([]);
  });

  it('gives mirrored, finite taps or a refusal, whatever the bands', () => {
    const edges = fc.uniqueArray(fc.integer({ min: 0, max: 500 }), { minLength: 6, maxLength: 6 });
    const gains = fc.array(fc.constantFrom(0, 1, 0.5), { minLength: 3, maxLength: 3 });
    const symmetry = fc.constantFrom('symmetric', 'antisymmetric');
    const options = fc.record({ taps: fc.integer({ min: 2, max: 60 }), edges, gains, symmetry });
    let designed = 0;
    const property = fc.property(options, ({ edges, ...rest }) => {
      try {
        const { taps } = remez({ ...rest, sampleRate: 1000, bands: edges.sort((a, b) => a - b) });
        expect(taps.every(Number.isFinite)).toBe(true);
        expect(structureOf(taps).symmetry).toBe(rest.symmetry);
        designed++;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
    expect(designed).toBeGreaterThan(40);
  });
});

describe('other methods', () => {
  it('least squares survives a gap that makes its matrix singular', () => {
    const found = leastSquares({ taps: 601, ...lowPass });
    expect(measure(found).attenuationDb).toBeGreaterThan(110);
    expect(found.warnings).toEqual([]);
  });

  it('takes Hz at the interpolated rate, and makes up for the stuffed zeros', () => {
    const plain = windowed({ type: 'lowpass', taps: 31, cutoff: 0.1 });
    const rates = { sampleRate: 48_000, interpolation: 4 };
    const found = windowed({ type: 'lowpass', taps: 31, cutoff: 19_200, ...rates });
    expect(found.taps).toEqual(plain.taps.map((tap) => 4 * tap));
    expect(measure(found)).toEqual(measure(plain));
  });

  it('makes a Kaiser high-pass odd', () => {
    const options = { attenuationDb: 60, transition: 0.1, cutoff: 0.2 };
    const found = kaiser({ type: 'highpass', ...options });
    expect(found.taps).toHaveLength(39);
    expect(measure(found).attenuationDb).toBeGreaterThan(58);
  });

  it('keeps the zeros of a long half-band and Hilbert filter through quantising', () => {
    const half = design.quantiseDesign(halfBand({ taps: 1023, passbandEdge: 0.247 }), 24);
    expect(structureOf(half.quantised.taps)).toEqual({ symmetry: 'symmetric', band: 2 });
    expect(half.quantised.taps[511]).toBe(half.scale / 2);
    expect(measure(half.quantised).attenuationDb).toBeGreaterThan(95);

    const shifter = hilbert({ taps: 201, band: [0.01, 0.49] });
    expect(structureOf(shifter.taps)).toEqual({ symmetry: 'antisymmetric', band: 2 });
    expect(measure(shifter).rippleDb).toBeLessThan(0.02);
  });

  it('measures taps from elsewhere against their own gain', () => {
    // 4cos²(πf), which falls all the way.
    const gain = (f) => 4 * Math.cos(Math.PI * f) ** 2;
    const found = design.existingDesign([1, 2, 1], { passband: 0.1, stopband: 0.4 });
    expect(found.gain).toBeCloseTo((4 + gain(0.1)) / 2, 9);
    expect(measure(found).rippleDb).toBeCloseTo(20 * Math.log10(4 / gain(0.1)), 9);
    expect(measure(found).attenuationDb).toBeCloseTo(20 * Math.log10(found.gain / gain(0.4)), 9);
  });
});

it.each([
  [remez, { taps: 31, ...lowPass, bands: [0, 0.2, 0.2, 0.5] }, /touches the one before/],
  [remez, { taps: 31, ...lowPass, bands: [0, 0.3, 0.2, 0.5] }, /overlaps/],
  [remez, { taps: 31, ...lowPass, bands: [0, 1e-7, 0.2, 0.5] }, /narrower than/],
  [remez, { taps: 31, ...lowPass, bands: [0, 4e3, 6e3, 24e3] }, /give the sample rate/],
  [remez, { taps: 31, ...lowPass, weights: [1] }, /weights: found 1, but it takes 2/],
  [remez, { taps: 31, ...lowPass, weights: [1, NaN] }, /weights: found NaN/],
  [remez, { taps: 401, ...lowPass }, /did not converge/],
  [remez, { taps: 5000, ...lowPass }, /from 2 to 4096/],
  [remez, { taps: 30, ...lowPass, gains: [0, 1] }, /use 29 or 31/],
  [leastSquares, { taps: 30, ...lowPass, symmetry: 'antisymmetric' }, /no gain at DC/],
  [windowed, { type: 'highpass', taps: 16, cutoff: 0.2 }, /use 15 or 17/],
  [windowed, { type: 'bandpass', taps: 15, cutoff: 0.2 }, /takes 2 frequencies, not 1/],
  [windowed, { type: 'lowpass', taps: 15, cutoff: 0.2, beta: 3 }, /not hamming/],
  [windowed, { type: 'lowpass', taps: 2, cutoff: 0.2, window: 'hann' }, /leaves nothing/],
  [kaiser, { type: 'lowpass', cutoff: 0.2, transition: 1e-4, attenuationDb: 90 }, /limit/],
  [halfBand, { taps: 21, passbandEdge: 0.2 }, /19 or 23/],
  [halfBand, { taps: 19, passbandEdge: 0.3 }, /a quarter/],
  [hilbert, { taps: 15, band: [0.05, 0.4] }, /mirror about 0.25/],
  [hilbert, { taps: 15, band: [0.05, 0.45], window: 'hann' }, /takes no window/],
])('refuses bad options (%#)', (method, options, message) => {
  expect(() => method(options)).toThrow(Refusal);
  expect(() => method(options)).toThrow(message);
});
