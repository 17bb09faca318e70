import { atLeast } from '@ip/atlantic';
import { allOf, bool, concat, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { characterOf, K, type Character } from '@ip/line-coding';

/** One code group's time on the lanes. */
export interface Moment {
  readonly isIdle: Bool;
  /** Part of a compensation sequence, which no /A/ may interrupt. */
  readonly isFixed: Bool;
}

/** From 16 to 27, so that a compensation sequence can put an /A/ off and still leave at most 32. */
function spacingOf(random: UInt): UInt {
  const [eight, four] = [random.bit(5), random.bit(3)];
  return concat(bool.of(true), eight, four.and(eight.not()), random.bit(2), random.bit(0));
}

/** The idle for each of a clock's moments. */
export function chooseIdles(m: Builder, moments: readonly Moment[]): Character[] {
  const held = m.regs({
    random: reg(uint(7), { reset: 1 }),
    untilAlign: reg(uint(5), { reset: 16 }),
    wasIdle: reg(bool, { reset: false }),
  });
  let { random, wasIdle }: { random: UInt; wasIdle: Bool } = held;
  // Spacings are longer than a clock, so once one has begun no /A/ is due before the next.
  let hasBegun = bool.of(false);
  let spent = uint(5).of(moments.length);

  const idles = moments.map(({ isIdle, isFixed }, n) => {
    const isDue = atLeast(held.untilAlign, n + 1)
      .or(hasBegun)
      .not();
    const aligns = m.name(`aligns${n}`, allOf([wasIdle, isDue, isFixed.not()]));
    const other = mux(wasIdle.and(random.bit(0)), characterOf(K.k29_7), characterOf(K.k28_5));
    const begins = aligns.or(isIdle.not());
    hasBegun = hasBegun.or(begins);
    spent = mux(begins, moments.length - 1 - n, spent);
    random = concat(random.truncate(6), random.bit(6).xor(random.bit(5)));
    wasIdle = isIdle;
    return mux(aligns, characterOf(K.k27_7), other);
  });
  const left = mux(atLeast(held.untilAlign, moments.length), held.untilAlign, moments.length);
  held.untilAlign.next(mux(hasBegun, spacingOf(held.random), left).subWrap(spent));
  held.random.next(random);
  held.wasIdle.next(wasIdle);
  return idles;
}
