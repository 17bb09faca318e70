import { bool, mux, pack, struct, uint } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import { alternateSeven, disparityAfter, excessOf, fours } from '../characters.js';
import { needAlternate, sixes, sixOfK28 } from '../characters.js';
import { lookUp, type Character } from './character.js';

/** A sub-block at negative disparity. */
type Block = Struct<{ code: UInt; hasTwoForms: Bool; flips: Bool }>;

function blockOf(code: number, width: number): Block {
  return struct({ code: uint(width), hasTwoForms: bool, flips: bool }).of({
    code,
    hasTwoForms: disparityAfter(code, width) !== undefined,
    flips: excessOf(code, width) !== 0,
  });
}

/** All that does not depend on the disparity. */
type Prepared = Struct<{ six: Block; four: Block; isK28: Bool; alternates: UInt }>;

function prepare({ byte, isSpecial }: Character): Prepared {
  const [x, y] = [byte.slice(4, 0), byte.slice(7, 5)];
  const isK28 = isSpecial.and(x.slice(1, 0).eq(0));
  const k28 = blockOf(sixOfK28, 6);
  const six = mux(
    isK28,
    k28,
    lookUp(x, k28.type, (value) => blockOf(sixes[value]!, 6)),
  );
  const four = lookUp(y, blockOf(0, 4).type, (value) => blockOf(fours[value]!, 4));
  const alternates = needAlternate.map((values) =>
    y.all().and(isSpecial.or(lookUp(x, bool, (value) => values.includes(value)))),
  );
  const type = struct({ six: six.type, four: four.type, isK28: bool, alternates: uint(2) });
  return type.of({ six, four, isK28, alternates: pack(alternates) });
}

function groupAt({ six, four, isK28, alternates }: Prepared, isPositive: Bool): UInt {
  const between = isPositive.xor(six.flips);
  const tail = mux(mux(between, alternates.bit(1), alternates.bit(0)), alternateSeven, four.code);
  // After K28's first sub-block even the balanced ones have two forms, the other way round.
  const invertsTail = mux(four.hasTwoForms, between, isK28.and(between.not()));
  return pack([
    mux(isPositive.and(six.hasTwoForms), six.code.not(), six.code),
    mux(invertsTail, tail.not(), tail),
  ]);
}

/**
 * The groups of any number of characters a clock, the first in the low bits, one clock later; or
 * two if `pipelined`. The disparity is negative after reset. A special must be one of the 12.
 */
export function encodeCharacters(
  m: Builder,
  name: string,
  characters: readonly Character[],
  { pipelined = false }: { pipelined?: boolean } = {},
): UInt {
  const scope = m.scope(name);
  const disparity = scope.reg('is_positive', bool, { reset: false });
  let isPositive: Bool = disparity;
  const groups = characters.map((given, index) => {
    const fresh = prepare(scope.name(`character${index}`, given));
    const parts = pipelined
      ? scope.delay(`parts${index}`, fresh, { reset: fresh.type.zero })
      : scope.name(`parts${index}`, fresh);
    const group = groupAt(parts, isPositive);
    isPositive = scope.name(`after${index}`, isPositive.xor(parts.six.flips.xor(parts.four.flips)));
    return group;
  });
  disparity.next(isPositive);
  return scope.delay('groups', pack(groups), { reset: 0 });
}
