import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { kaiserOrder, leastSquares, remez, rootRaisedCosine, windowed } from './index.js';
import { windowNames } from './windows.js';
import { farthest, scipy } from './oracle.testing.js';

function expectClose(cases, ours, theirs, tolerance) {
  expect(theirs).toHaveLength(cases.length);
  cases.forEach((options, index) => {
    expect(farthest(ours(options), theirs[index]), JSON.stringify(options)).toBeLessThan(tolerance);
  });
}

describe.skipIf(lacks('python:scipy'))('scipy', () => {
  it('firwin agrees for every type and window', () => {
    const shapes = [
      { type: 'lowpass', cutoff: 0.11, taps: 1000 },
      { type: 'highpass', cutoff: 0.31, taps: 45 },
      { type: 'bandpass', cutoff: [0.13, 0.27], taps: 64 },
      { type: 'bandstop', cutoff: [0.13, 0.27], taps: 101 },
    ];
    const cases = shapes.flatMap((shape) =>
      windowNames.map((window) => ({
        ...shape,
        window,
        beta: window === 'kaiser' ? 9 : undefined,
      })),
    );
    const window = `('kaiser', c['beta']) if 'beta' in c else c['window']`;
    const call = `signal.firwin(c['taps'], c['cutoff'], window=${window}, pass_zero=c['type'], fs=1)`;
    expectClose(cases, (options) => windowed(options).taps, scipy(call, cases), 1e-12);
  });

  it('kaiserord agrees', () => {
    const cases = [10, 21, 35, 50, 60, 140].flatMap((db) => [0.003, 0.1].map((df) => [db, df]));
    const theirs = scipy('signal.kaiserord(c[0], 2 * c[1])', cases);
    expectClose(cases, ([db, df]) => Object.values(kaiserOrder(db, df)), theirs, 1e-12);
  });

  it('least squares agrees with firls, and for other symmetries with a fit on a fine grid', () => {
    const shape = {
      bands: [0.02, 0.2, 0.26, 0.48],
      gainsAtEdges: [0.2, 1, 0, 0.1],
      weights: [1, 7],
    };
    const cases = [31, 32].flatMap((taps) =>
      ['symmetric', 'antisymmetric'].map((symmetry) => ({ ...shape, taps, symmetry })),
    );
    const fit = `def fit(c):
    n, edges, gains = c['taps'], c['bands'], c['gainsAtEdges']
    if n % 2 and c['symmetry'] == 'symmetric':
        return signal.firls(n, edges, gains, weight=c['weights'], fs=1)
    x, w = np.polynomial.legendre.leggauss(100)
    bands = np.reshape(edges, (-1, 2))
    f = np.concatenate([a + (b - a) * (x + 1) / 2 for a, b in bands])
    root = np.sqrt(np.concatenate([w * (b - a) * k for (a, b), k in zip(bands, c['weights'])]))
    wave = np.cos if c['symmetry'] == 'symmetric' else np.sin
    basis = wave(2 * np.pi * np.outer(f, np.arange(n) - (n - 1) / 2))
    return np.linalg.lstsq(basis * root[:, None], np.interp(f, edges, gains) * root, rcond=1e-10)[0]`;
    expectClose(cases, (options) => leastSquares(options).taps, scipy('fit(c)', cases, fit), 1e-9);
  });

  it('remez agrees for all four symmetries, many bands and a long filter', () => {
    const many = [0, 0.05, 0.08, 0.15, 0.18, 0.25, 0.28, 0.36, 0.39, 0.5];
    const cases = [
      { taps: 91, bands: many, gains: [1, 0, 0.5, 0, 1], weights: [1, 8, 2, 8, 1] },
      { taps: 90, bands: many, gains: [0, 1, 0, 1, 0], weights: [3, 1, 3, 1, 3] },
      { taps: 512, bands: [0, 0.2, 0.206, 0.5], gains: [1, 0], weights: [1, 10] },
      { taps: 41, bands: [0.03, 0.46], gains: [1], weights: [1], symmetry: 'antisymmetric' },
      {
        taps: 40,
        bands: [0, 0.1, 0.15, 0.5],
        gains: [0, 1],
        weights: [2, 1],
        symmetry: 'antisymmetric',
      },
    ];
    const call = `(-1 if 'symmetry' in c else 1) * signal.remez(
      c['taps'], c['bands'], c['gains'], weight=c['weights'], fs=1, grid_density=64, maxiter=100,
      type='hilbert' if 'symmetry' in c else 'bandpass')`;
    expectClose(cases, (options) => remez(options).taps, scipy(call, cases), 2e-5);
  });
});

const hasLiquid = (): boolean => {
  try {
    runTool('cc', ['-E', '-'], undefined, '#include <liquid/liquid.h>');
    return true;
  } catch {
    return false;
  }
};

// Asking for a program of the package's name makes the skip loud, and fatal in CI.
it.skipIf(!hasLiquid() && lacks('libliquid-dev'))(
  'liquid-dsp has the same root raised cosine',
  () => {
    const folder = scratchFolder();
    const source = `#include <stdio.h>
#include <stdlib.h>
#include <liquid/liquid.h>
int main(int count, char **given) {
  float taps[1024];
  int k = atoi(given[1]), span = atoi(given[2]);
  liquid_firdes_rrcos(k, span / 2, atof(given[3]), 0, taps);
  for (int i = 0; i <= k * span; i++) printf("%.9g\\n", taps[i]);
}`;
    writeFileSync(join(folder, 'rrcos.c'), source);
    runTool('cc', ['rrcos.c', '-o', 'rrcos', '-lliquid', '-lm'], folder);

    const cases = [
      [4, 8, 0.25],
      [2, 12, 0.35],
      [8, 6, 0.5],
      [5, 10, 0.22],
      [4, 4, 1],
    ];
    const theirs = cases.map((args) => {
      const taps = runTool(join(folder, 'rrcos'), args.map(String)).trim().split('\n').map(Number);
      return taps.map((tap) => tap / Math.hypot(...taps));
    });
    const ours = ([samplesPerSymbol, spanSymbols, rolloff]) =>
      rootRaisedCosine({ samplesPerSymbol, spanSymbols, rolloff }).taps;
    expectClose(cases, ours, theirs, 2e-6);
  },
);
