import { describe, expect, it } from 'vitest';
import { lacks } from '@ip/testing';
import { measure, quantiseDesign, search } from './index.js';
import { scipy } from './oracle.testing.js';

const audio = { sampleRate: 48_000, rippleDb: 0.1, attenuationDb: 60 };
const lowpass = { ...audio, type: 'lowpass', passband: 4000, stopband: 6000 };
const sizeOf = ({ real, width }) => ({ taps: real.taps.length, width });

// Each says whether taps meet the specification, judged by scipy alone.
const judges = `def bands(c):
    return [(b['from'], b['to'], b['gainFrom']) for b in c['bands']]
def meets(c, taps):
    for low, high, gain in bands(c):
        db = 20 * np.log10(1e-20 + abs(signal.freqz(taps, worN=np.linspace(low, high, 8000), fs=1)[1]))
        if (abs(db).max() > c['rippleDb'] / 2) if gain else (db.max() > -c['attenuationDb']):
            return False
    return True
def designed(c, length):
    if length % 2 == 0 and bands(c)[-1][2]:
        return [0]
    low, high = 10 ** (-c['rippleDb'] / 40), 10 ** (c['rippleDb'] / 40)
    gains = [gain * (low + high) / 2 for _, _, gain in bands(c)]
    weights = [2 / (high - low) if gain else 10 ** (c['attenuationDb'] / 20) for gain in gains]
    edges = [edge for band in bands(c) for edge in band[:2]]
    return signal.remez(length, edges, gains, weight=weights, fs=1, grid_density=64, maxiter=100)
def rounded(taps, width):
    scale = 2 ** np.floor(np.log2((2 ** (width - 1) - 1) / abs(np.array(taps)).max()))
    return np.round(np.array(taps) * scale) / scale
def verdicts(c):
    length = len(c['real'])
    return [meets(c, c['unity']), meets(c, rounded(c['real'], c['width'] - 1)),
            meets(c, designed(c, length - 1)), meets(c, designed(c, length - 2))]`;

it.skipIf(lacks('python:scipy'))('scipy confirms each size, and that none smaller will do', () => {
  const cases = [
    lowpass,
    { ...lowpass, passband: 20_000, stopband: 22_000, rippleDb: 0.01, attenuationDb: 100 },
    { ...lowpass, passband: 1000, stopband: 12_000, rippleDb: 1, attenuationDb: 30 },
    { ...audio, type: 'highpass', passband: 9000, stopband: 6000, attenuationDb: 75 },
    { ...audio, type: 'bandpass', passband: [6000, 9000], stopband: [4000, 11_000] },
    { ...audio, type: 'bandstop', passband: [4000, 13_000], stopband: [6000, 11_000] },
  ].map((options) => {
    const { real, quantised, width, scale } = search(options);
    expect(quantised.taps.every((tap) => Number.isInteger(tap))).toBe(true);
    expect(Math.max(...quantised.taps.map(Math.abs))).toBeLessThan(2 ** (width - 1));
    const unity = quantised.taps.map((tap) => tap / scale);
    return { ...options, bands: real.bands, real: real.taps, unity, width };
  });
  expect(scipy('verdicts(c)', cases, judges)).toEqual(cases.map(() => [true, false, false, false]));
});

describe('trading length against width', () => {
  const { tradeOffs, ...shortest } = search(lowpass);

  it('lists sizes that can each be asked for by either figure', () => {
    expect(tradeOffs.length).toBeGreaterThan(2);
    expect(tradeOffs[0]).toEqual(sizeOf(shortest));
    for (const size of tradeOffs) {
      expect(sizeOf(search({ ...lowpass, width: size.width }))).toEqual(size);
      expect(sizeOf(search({ ...lowpass, taps: size.taps }))).toEqual(size);
    }
  });

  it('minimises width or product', () => {
    expect(sizeOf(search({ ...lowpass, minimise: 'width' }))).toEqual(tradeOffs.at(-1));
    const { taps, width } = sizeOf(search({ ...lowpass, minimise: 'product' }));
    expect(taps * width).toBe(Math.min(...tradeOffs.map((size) => size.taps * size.width)));
  });

  it('fills the width on request', () => {
    const { quantised, width } = search({ ...lowpass, scaling: 'fill' });
    expect(Math.max(...quantised.taps)).toBe(2 ** (width - 1) - 1);
    expect(measure(quantised).attenuationDb).toBeGreaterThanOrEqual(60);
  });
});

it('keeps the gain down in the wider of two transitions', () => {
  const edges = { passband: [6000, 9000], stopband: [4000, 20_000] };
  const { real, width } = search({ ...audio, type: 'bandpass', ...edges });
  const found = measure(quantiseDesign(real, width).quantised);
  expect(found.overshoot).toBeUndefined();
  expect(found.attenuationDb).toBeGreaterThanOrEqual(60);
});

it.each([
  [{ stopband: 4001 }, /needs about \d{6} taps, but the limit is 4096/],
  [{ stopband: 3000 }, /go passband < stopband/],
  [{ stopband: 30_000 }, /from 0 to 24000 Hz/],
  [{ attenuationDb: 300 }, /attenuationDb: found 300/],
  [{ taps: 40 }, /40 reach only .* this needs 68 taps/],
  [{ width: 8 }, /the narrowest that does is 12 bits/],
  [{ width: 8, stopband: 4050 }, /leaves noise near/],
  [{ taps: 68, width: 12 }, /16 bits do/],
  [{ taps: 68, minimise: 'width' }, /nothing is traded/],
])('refuses %o', (change, message) => {
  expect(() => search({ ...lowpass, ...change })).toThrow(message);
});
