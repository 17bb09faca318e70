import { concat, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { delayed } from '@ip/video';

/** The clocks that a layer adds. */
export const layerLatency = { opaque: 1, blended: 4 } as const;

export interface Overlay {
  readonly below: readonly UInt[];
  readonly above: readonly UInt[];
  readonly covers: Bool;
}

export function cover(m: Builder, { below, above, covers }: Overlay): UInt[] {
  return below.map((sample, lane) => m.delay(`sample${lane}`, mux(covers, above[lane]!, sample)));
}

/**
 * As `above + alpha * (below - above)`, which takes one product. Where the layer is absent or
 * transparent, `below` stands in for `above`, so that the difference is 0.
 */
export function blend(m: Builder, { below, above, covers }: Overlay, alpha: UInt): UInt[] {
  const isSeen = m.name('is_seen', covers.and(alpha.all().not()));
  const weight = delayed(m, 'weight', alpha, 2);
  const half = uint(alpha.width).of(2 ** (alpha.width - 1));
  return below.map((sample, lane) => {
    const scope = m.scope(`lane${lane}`);
    const base = scope.delay('top', mux(isSeen, above[lane]!, sample));
    const difference = scope.delay('difference', scope.delay('under', sample).sub(base));
    const product = scope.delay('product', difference.mul(weight.toSigned()));
    const offset = concat(delayed(scope, 'base', base, 2), half);
    return scope.delay('blended', offset.addWrap(product.bits.truncate(offset)).shr(alpha.width));
  });
}
