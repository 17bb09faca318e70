import { bool, type Bool, type Builder, type UInt } from '@ip/hdl';

/** Where a pixel lies. Pixels come in pairs, which start on even columns. */
export interface Place {
  /** It is part of the frame, and not filling before or after it. */
  readonly isLive: Bool;
  readonly isOddColumn: Bool;
  readonly isOddRow: Bool;
  readonly inFirstPair: Bool;
  readonly inLastPair: Bool;
  readonly inLastRow: Bool;
}

/** A pixel in each slot, `lag` slots behind the input. */
export interface Pixels {
  readonly luma: UInt;
  /** Cb and Cr at 4:4:4, or one of them by turns at 4:2:2. */
  readonly chroma: readonly UInt[];
  readonly lag: number;
}

export interface Slots {
  /** Its registers move at the end of each slot. */
  readonly m: Builder;
  /** The place of the pixel that is so many slots behind the input. */
  placeAt(lag: number): Place;
}

export function slotsOf(m: Builder, first: Place): Slots {
  const places = [first];
  const following = (place: Place, scope: Builder): Place => ({
    // The filling after a frame leaves this low, so only a reset needs to clear it.
    isLive: scope.delay('is_live', place.isLive, { reset: bool.zero }),
    isOddColumn: places.at(-2)?.isOddColumn ?? place.isOddColumn.not(),
    isOddRow: scope.delay('is_odd_row', place.isOddRow),
    inFirstPair: scope.delay('in_first_pair', place.inFirstPair),
    inLastPair: scope.delay('in_last_pair', place.inLastPair),
    inLastRow: scope.delay('in_last_row', place.inLastRow),
  });
  return {
    m,
    placeAt(lag) {
      while (places.length <= lag) {
        places.push(following(places.at(-1)!, m.scope(`lag${places.length}`)));
      }
      return places[lag]!;
    },
  };
}
