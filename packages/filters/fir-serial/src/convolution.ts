import { intArray, type IntArray, type IntFormat } from '@ip/common';
import { createConvolver, type Convolver } from '@ip/convolve';
import type { ModelOptions } from '@ip/core';
import type { Banks } from '@ip/filter';
import type { SerialFirConfig } from './config.js';

/** Bits above the full width only extend a result, so its array need not be wider for them. */
function resultFormat({ fullWidth, droppedBits, signed }: SerialFirConfig): IntFormat {
  return { width: fullWidth - droppedBits, signed };
}

function realConvolver(config: SerialFirConfig, banks: Banks, options: ModelOptions): Convolver {
  const { input, interpolation, decimation } = config;
  const output = {
    format: resultFormat(config),
    dropBits: config.droppedBits,
    rounding: config.rounding === 'nearest' ? 'halfUp' : 'floor',
    overflow: 'saturate',
  } as const;
  return createConvolver({ ...options, banks, input, interpolation, decimation, output });
}

/** Both parts of the samples go through each part of the taps, and the four sums are combined. */
function complexConvolver(config: SerialFirConfig, tapParts: Banks): Convolver {
  const { input, interpolation, decimation, fullWidth, droppedBits, rounding } = config;
  const [byReal, byImaginary] = tapParts.map((taps) =>
    createConvolver({
      banks: [taps],
      input,
      channels: 2,
      interpolation,
      decimation,
      output: { format: { width: fullWidth, signed: true } },
      reuseOutput: true,
    }),
  );
  // At most 39 bits, so doubles are exact; and a signed sum is too small for rounding to overflow.
  const half = rounding === 'nearest' ? Math.floor(2 ** (droppedBits - 1)) : 0;
  const scale = 2 ** -droppedBits;

  return {
    push(samples: IntArray): IntArray {
      const a = byReal!.push(samples) as Float64Array;
      const b = byImaginary!.push(samples) as Float64Array;
      const results = intArray(resultFormat(config), a.length) as Float64Array;
      for (let re = 0, im = 1; re < a.length; re += 2, im += 2) {
        results[re] = Math.floor((a[re]! - b[im]! + half) * scale);
        results[im] = Math.floor((a[im]! + b[re]! + half) * scale);
      }
      return results;
    },
  };
}

/** The whole filter, rounding included, for one set of taps. */
export function convolverOf(
  config: SerialFirConfig,
  tapParts: Banks,
  options: ModelOptions,
): Convolver {
  if (config.complex) return complexConvolver(config, tapParts);
  return realConvolver(config, tapParts, options);
}
