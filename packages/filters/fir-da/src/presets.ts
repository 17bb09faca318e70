import type { FirDaParams } from './params.js';

const twelveBits = { inputWidth: 12, coefficientWidth: 12 } as const;

/** The first half of a Hamming-windowed low-pass to a tenth of the sample rate. */
const lowPassHalf = [
  -5, 6, 23, 43, 52, 29, -41, -149, -249, -271, -139, 187, 682, 1251, 1753, 2047,
];

export const presets: Record<string, Partial<FirDaParams>> = {
  'symmetric-32': {
    ...twelveBits,
    coefficients: [...lowPassHalf, ...lowPassHalf.toReversed()],
    symmetry: 'symmetric',
  },
  'stereo-hilbert': { ...twelveBits, filterType: 'hilbert', channels: 2, hasReset: true },
  'reloadable-decimator': {
    ...twelveBits,
    filterType: 'decimator',
    rateChange: 4,
    symmetry: 'symmetric',
    reloadable: true,
    hasReset: true,
  },
};
