import type { Counts } from './counts.js';

/** The normal quantile that leaves 2.5% on each side. */
const z95 = 1.959964;

/** The least size assumed for a burst that has not been seen. */
const unseenBurst = 10;

/** The variance of the count of errors, over what independent errors would give. At least 1. */
export function dispersion({ errors, segments, squaredErrors }: Counts): number {
  if (errors === 0 || segments < 2) return 1;
  const variance = ((squaredErrors - errors ** 2 / segments) * segments) / (segments - 1);
  return Math.max(1, variance / errors);
}

/** A quantile of the gamma distribution with these moments, by Wilson and Hilferty's cube root. */
function gammaQuantile(mean: number, variance: number, z: number): number {
  const spread = variance / (9 * mean ** 2);
  return mean * Math.max(0, 1 - spread + z * Math.sqrt(spread)) ** 3;
}

/**
 * The 95% confidence interval of the bit error rate. It is a gamma interval on the measured
 * variance, and its upper end allows for one more burst than was seen.
 */
export function confidenceInterval(counts: Counts): [low: number, high: number] {
  const { bits, errors } = counts;
  const variance = dispersion(counts) * errors;
  const burst = Math.max(unseenBurst, dispersion(counts));
  const low = errors === 0 ? 0 : gammaQuantile(errors, variance, -z95);
  const high = gammaQuantile(errors + burst, variance + burst ** 2, z95);
  return [low / bits, Math.min(1, high / bits)];
}
