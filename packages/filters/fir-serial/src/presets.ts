import type { SerialFirParams } from './params.js';

/** A Hamming-windowed low-pass to an eighth of the sample rate. Its taps add up to 512. */
const lowPass = [-1, -3, -6, -5, 11, 47, 91, 122, 122, 91, 47, 11, -5, -6, -3, -1];

export const presets: Record<string, Partial<SerialFirParams>> = {
  'low-pass': { coefficients: lowPass, loadable: false },
  'decimate-by-4': {
    coefficients: lowPass,
    loadable: false,
    filterType: 'decimation',
    decimation: 4,
  },
  'complex-multi-cycle': {
    complex: true,
    complexIo: 'serial',
    filterType: 'multiCycle',
    cycles: 4,
  },
};
