import { bool, reg, uint, type Bool, type Builder } from '@ip/hdl';
import { ancillaryHeadLength } from '@ip/raster';
import type { Video } from './decode.js';

export interface AncillaryWords {
  /** `video.word` is the first of a packet. */
  readonly begins: Bool;
  /** It is any word of one. */
  readonly isWord: Bool;
}

export const noAncillary: AncillaryWords = { begins: bool.of(false), isWord: bool.of(false) };

/** Finds packets in the vertical blanking. One that reaches the end of a line goes on in the next. */
export function findAncillary(m: Builder, video: Video, isWanted: Bool): AncillaryWords {
  const { place, left } = m.regs({ place: reg(uint(3), { reset: 0 }), left: reg(uint(8)) });
  const isBetween = m.name('is_between', place.eq(0));
  const begins = m.name(
    'begins',
    video.isBlankWord.and(isBetween).and(video.isAncillaryFlag).and(isWanted),
  );
  const isWord = m.name('is_word', begins.or(video.isBlankWord.and(isBetween.not())));

  m.when(isWord, () => {
    m.when(place.eq(ancillaryHeadLength), () => {
      left.next(left.subWrap(1));
      m.when(left.eq(0), () => place.next(0));
    }).otherwise(() => {
      // The last word of the head is the count.
      left.next(video.word.truncate(8));
      place.next(place.addWrap(1));
    });
  });
  m.when(video.leavesBlanking.or(video.isLocked.not()), () => place.next(0));
  return { begins, isWord };
}
