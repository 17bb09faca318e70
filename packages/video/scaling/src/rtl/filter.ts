import { adderTree } from '@ip/blocks';
import { fitSignal, shiftRoundSignal } from '@ip/fixed-point';
import type { Builder, Int, UInt } from '@ip/hdl';
import { delayed } from '@ip/video';
import { adderLevelsPerStage } from '../latency.js';
import { shiftsOf, type Direction, type Scaling } from '../scaling.js';
import type { Weights } from './weights.js';

/** a + (b - a) * phase, in units of one phase: a single multiplier. */
function interpolate(m: Builder, [a, b]: readonly UInt[], phase: UInt): UInt {
  if (phase.width === 0) return delayed(m, 'start', a!, 3);
  const product = m.delay(
    'product',
    m.delay('rise', b!.sub(a!)).mul(m.delay('phase', phase).toSigned()),
  );
  const start = delayed(m, 'start', a!, 2).shl(phase.width);
  return m.delay('sum', start.addWrap(product.resize(start).bits));
}

function sumOfProducts(
  m: Builder,
  scaling: Scaling,
  window: readonly UInt[],
  weights: Weights,
): Int {
  const products = weights.items.map((weight, tap) => {
    const sample: Int = weight.signed ? window[tap]!.toSigned() : window[tap]!;
    const product = sample.mul(weight).truncate(window[tap]!.width + weight.width);
    return m.delay(`product${tap}`, product);
  });
  return adderTree(m, 'sum', products, { levelsPerStage: adderLevelsPerStage(scaling) });
}

/** One output from a window, oldest first, after `filterLatency` clocks of the builder. */
export function applyFilter(
  m: Builder,
  scaling: Scaling,
  direction: Direction,
  { window, weights }: { window: readonly UInt[]; weights: Weights },
): UInt {
  const { kind } = scaling.method;
  if (kind === 'nearest') return window[0]!;
  const sum =
    kind === 'bilinear'
      ? interpolate(m, window, weights.bits)
      : sumOfProducts(m, scaling, window, weights);
  const shift = shiftsOf(scaling)[direction];
  const scaled = shift > 0 ? shiftRoundSignal(sum, shift, 'halfUp') : sum.shl(-shift);
  const rounded = scaling.isFullyPipelined ? m.delay('rounded', scaled) : scaled;
  const width = direction === 'vertical' ? scaling.intermediateBits : scaling.format.bits;
  // A blend of two samples cannot overshoot.
  const overflow = kind === 'bilinear' ? 'wrap' : 'saturate';
  return m.delay('result', fitSignal({ width, signed: false }, rounded, overflow).bits);
}
