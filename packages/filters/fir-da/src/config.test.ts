import { range } from '@ip/common';
import { instantiationTemplate } from '@ip/export';
import { describe, expect, it } from 'vitest';
import { filterTypes } from './filter-types.js';
import { blockOf, coreOf } from './fir-da.testing.js';
import { firDa } from './index.js';
import answers from './known-answers.json' with { type: 'json' };

const portsOf = (core) => core.ports.map(({ name, width }) => `${name}:${width}`).join(' ');

describe('the parameters', () => {
  it.each(answers.validClocks)(
    'list the valid clocks for $inputWidth bits, symmetric $symmetric',
    ({ inputWidth, symmetric, clocksPerSample: valid }) => {
      const values = { inputWidth, symmetry: symmetric ? 'symmetric' : 'none' };
      expect(firDa.configure(values).figures.validClocksPerSample.value).toEqual(valid);
      for (const clocksPerSample of range(15)
        .slice(1)
        .filter((clocks) => !valid.includes(clocks))) {
        expect(() => firDa.configure({ ...values, clocksPerSample })).toThrow(
          `one of ${valid.join(', ')},`,
        );
      }
    },
  );

  it.each(['halfBand', 'hilbert', 'halfBandDecimator', 'halfBandInterpolator'])(
    'of %s need 4n+3 taps',
    (filterType) => {
      const { accepted, refused } = answers.halfBandLengths;
      for (const taps of accepted) expect(coreOf(taps, { filterType }).config.taps).toBe(taps);
      for (const taps of refused) expect(() => coreOf(taps, { filterType })).toThrow('needs 4n+3');
    },
  );

  it.each(filterTypes)('give %s a default set of taps', (filterType) => {
    expect(firDa.configure({ filterType }).figures.peakGain.value).toBeGreaterThan(1000);
  });

  it.each([
    [{ filterType: 'halfBand', coefficients: [1, 2, 3, 9, 3, 2, 1] }, /must be 0.*tap 1 is 2/],
    [{ filterType: 'halfBand', coefficients: [1, 0, 3, 9, 3, 0, 2] }, /not symmetric.*tap 6 is 2/],
    [{ filterType: 'hilbert', coefficients: [1, 2, 3, 0, -3, -2, -1] }, /must be 0.*tap 1 is 2/],
    [{ filterType: 'hilbert', coefficients: [1, 0, 1] }, /not antisymmetric/],
    [{ filterType: 'hilbert', coefficients: [1, 5, -1] }, /centre must be 0/],
    [{ filterType: 'hilbert', symmetry: 'symmetric' }, /^symmetry: .*always antisymmetric/],
    [{ symmetry: 'symmetric', coefficients: [1, 2, 3] }, /^symmetry: .*tap 2 is 3/],
    [{ symmetry: 'antisymmetric', coefficientSigned: false }, /must be signed/],
    [{ coefficients: [1] }, /2 to 1024/],
    [{ coefficients: range(1025) }, /found 1025/],
    [
      {
        coefficients: [
          [1, 2],
          [3, 4],
        ],
      },
      /found 2 sets/,
    ],
    [{ coefficients: [1, 2, 3], taps: 4 }, /^taps: found 4, but there are 3/],
    [{ coefficients: [1, 0.5] }, /tap 1 is 0.5, but taps must be whole/],
    [
      { coefficients: [1, 128], coefficientWidth: 8 },
      /tap 1 is 128.*-128 to 127.*coefficientWidth=9/,
    ],
    [
      { coefficients: [1, -1], coefficientSigned: false },
      /tap 1 is -1, but coefficientSigned=false/,
    ],
    [{ filterType: 'decimator', channels: 2 }, /^channels: /],
    [{ filterType: 'halfBandInterpolator', channels: 2 }, /^channels: /],
    [{ filterType: 'halfBandDecimator', rateChange: 4 }, /^rateChange: .*needs 2/],
    [{ rateChange: 2 }, /^rateChange: /],
    [{ zeroPacking: 2 }, /^zeroPacking: /],
    [{ filterType: 'interpolated', zeroPacking: 1 }, /^zeroPacking: /],
    [{ optimizeCoefficients: true, reloadable: true }, /^optimizeCoefficients: /],
    [{ hasChannelSelect: true }, /^hasChannelSelect: /],
  ])('refuse fault %#, naming its cause', (values, message) => {
    expect(() => firDa.configure(values)).toThrow(message);
  });

  it('build only the ports that are asked for', () => {
    const plain = 'CLK:1 ND:1 DIN:8 RFD:1 RDY:1 DOUT:18';
    expect(portsOf(coreOf(4))).toBe(plain);
    expect(portsOf(coreOf(4, { channels: 5, hasChannelSelect: false }))).toBe(plain);
    expect(
      portsOf(coreOf(7, { filterType: 'hilbert', channels: 5, hasReset: true, reloadable: true })),
    ).toBe(
      'CLK:1 RST:1 ND:1 DIN:8 RFD:1 RDY:1 DOUT_I:8 DOUT_Q:19 SEL_I:3 SEL_O:3 COEF_LD:1 LD_WE:1 LD_DIN:8',
    );
    expect(portsOf(coreOf(16, { filterType: 'interpolator', rateChange: 4 }))).toBe(plain);
  });
});

describe('the report', () => {
  it('is in the instantiation template', () => {
    const core = firDa.configure({ inputWidth: 10, symmetry: 'symmetric', reloadable: true });
    const { text } = instantiationTemplate(core);
    expect(text).toContain('latency: 15 clocks');
    expect(text).toContain('clocksPerSample: 11 ');
    expect(text).toContain('reloadClocks: 36 ');
  });

  it('gives the gain for each output sample, and the unused high bits', () => {
    const values = { coefficients: [1, 3, 3, 1], coefficientSigned: false, inputSigned: false };
    const { dcGain, safeMsbDrop, outputWidth } = coreOf(4, {
      ...values,
      filterType: 'interpolator',
      rateChange: 2,
    }).figures;
    expect([dcGain.value, outputWidth.value, safeMsbDrop.value]).toEqual([4, 17, 7]);
  });
});

it('refuses a sample that the input cannot carry', () => {
  const core = coreOf(4);
  expect(() => core.model().push(blockOf(core, [1, 128]))).toThrow('sample 1 of the block is 128');
});
