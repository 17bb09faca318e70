import type { FirDaParams } from '../params.js';

/** A key of an .xco file that stands for one parameter. */
export interface Key {
  readonly param: keyof FirDaParams;
  /** The value of each word, where it is not a whole number. */
  readonly words?: Readonly<Record<string, string | boolean>>;
}

export const coreName = 'Distributed_Arithmetic_FIR_Filter';

const truth = { true: true, false: false };
const signedness = { Signed: true, Unsigned: false };

export const keys: Readonly<Record<string, Key>> = {
  filter_type: {
    param: 'filterType',
    words: {
      Single_Rate_FIR: 'singleRate',
      Halfband: 'halfBand',
      Hilbert_Transform: 'hilbert',
      Interpolated: 'interpolated',
      Decimation: 'decimator',
      Interpolation: 'interpolator',
      Decimating_Halfband: 'halfBandDecimator',
      Halfband_Interpolating: 'halfBandInterpolator',
      // As the vendor's dialogue spells it.
      Interpolating_Halfband: 'halfBandInterpolator',
    },
  },
  number_of_taps: { param: 'taps' },
  coefficient_width: { param: 'coefficientWidth' },
  coefficient_data_type: { param: 'coefficientSigned', words: signedness },
  impulse_response: {
    param: 'symmetry',
    words: { Non_Symmetric: 'none', Symmetric: 'symmetric', Negative_Symmetric: 'antisymmetric' },
  },
  input_data_width: { param: 'inputWidth' },
  input_data_type: { param: 'inputSigned', words: signedness },
  number_of_channels: { param: 'channels' },
  sample_rate_change: { param: 'rateChange' },
  zero_packing_factor: { param: 'zeroPacking' },
  clock_cycles_per_output_sample: { param: 'clocksPerSample' },
  register_output: { param: 'registerOutput', words: truth },
  optimize_coefficients: { param: 'optimizeCoefficients', words: truth },
  coefficient_reload: {
    param: 'reloadable',
    words: { Fixed_Coefficients: false, Stop_During_Reload: true },
  },
  reset: { param: 'hasReset', words: truth },
};

/** Parameters that the format lacks. They travel in comments, which other readers pass over. */
export const ownKeys: Readonly<Record<string, Key>> = {
  has_channel_select: { param: 'hasChannelSelect', words: truth },
  delay_ram_threshold: { param: 'delayRamThreshold' },
};

/** The words of `implementation_option`. The last leaves the choice to the count of clocks. */
export const implementations = {
  Serial: 'serial',
  Parallel: 'parallel',
  Clock_Cycles_Per_Output_Sample: 'counted',
} as const;
