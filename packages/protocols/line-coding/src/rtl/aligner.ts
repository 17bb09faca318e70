import { range } from '@ip/common';
import { concat, mux, pack, reduceTree, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';

export interface AlignerOptions {
  /** The boundary stays. Otherwise it moves at once to a comma that is off it. */
  readonly isFrozen: Bool;
  readonly inverts?: Bool;
  /** A comma may come out in any `group` (the default), or only at the start of the `word`. */
  readonly boundary?: 'group' | 'word';
}

export interface AlignedLane {
  /** Whole groups, two clocks after their last bit. The comma that moves the boundary is lost. */
  readonly bits: UInt;
  /** With them: there was a comma on the boundary. */
  readonly isAligned: Bool;
  /** With them: there was a comma off the boundary, and none on it. */
  readonly isMisplaced: Bool;
}

/** A bit for each place at which two equal bits are followed by five of the other kind. */
function commasIn(window: UInt, places: number): UInt {
  const changes = window.xor(window.shr(1).extend(window.width));
  const at = (offset: number): UInt => changes.slice(offset + places - 1, offset);
  return [0, 2, 3, 4, 5].reduce((found, offset) => found.and(at(offset).not()), at(1));
}

/** Finds the boundary of the groups in a lane's raw bits, the first of which is lowest. */
export function alignCommas(
  m: Builder,
  name: string,
  raw: UInt,
  { isFrozen, inverts, boundary = 'group' }: AlignerOptions,
): AlignedLane {
  const { width } = raw;
  if (width % 10 !== 0) throw new RangeError(`${name}: ${width} bits are no whole groups`);
  const scope = m.scope(name);
  const span = boundary === 'word' ? width : 10;
  const upright = inverts === undefined ? raw : mux(inverts, raw.not(), raw);
  const latest = scope.delay('latest', upright, { reset: 0 });
  const earlier = scope.delay('earlier', latest.shr(width - span + 1), { reset: 0 });
  const window = scope.name('window', concat(latest, earlier));

  const everywhere = commasIn(window, width);
  const spans = range(width / span).map((n) => everywhere.slice(span * n + span - 1, span * n));
  const found = scope.name(
    'found',
    reduceTree(spans, (a, b) => a.or(b)),
  );
  const offset = scope.reg('offset', uintUpTo(span - 1), { reset: span - 1 });
  const isAligned = scope.name('on_boundary', found.shiftRight(offset).bit(0));
  const isMisplaced = scope.name('off_boundary', found.any().and(isAligned.not()));

  // Only noise has two commas at once, so the encoder needs no priority.
  const placesWith = (bit: number): UInt =>
    pack(found.toBools().filter((_, place) => ((place >> bit) & 1) === 1));
  const place = pack(range(offset.width).map((bit) => placesWith(bit).any()));
  m.when(isMisplaced.and(isFrozen.not()), () => offset.next(place));

  // The longest step first keeps the later ones narrow.
  const shifted = range(offset.width).reduceRight((bits, bit) => {
    const kept = width + 2 ** bit - 1;
    return mux(offset.bit(bit), bits.shr(2 ** bit).resize(kept), bits.resize(kept));
  }, window);
  return {
    bits: scope.delay('bits', shifted),
    isAligned: scope.delay('is_aligned', isAligned, { reset: false }),
    isMisplaced: scope.delay('is_misplaced', isMisplaced, { reset: false }),
  };
}
