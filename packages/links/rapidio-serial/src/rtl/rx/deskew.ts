import { range } from '@ip/common';
import { allOf, anyOf, bool, mux, reg, select, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { clearedBy, plusOneIf } from '@ip/rapidio';
import { sign, type Sign } from './lane.js';

/** In code groups. A skew of 7 and a few bits can leave the comma aligners as one of 8. */
const mostSkew = 8;
const longAgo = 12;

/** The lane alignment machine, given for each column which lanes have an /A/. */
export function laneAlignment(m: Builder, columns: readonly (readonly Bool[])[]): Bool {
  const held = m.regs({
    isAligned: reg(bool, { reset: false }),
    isInDoubt: reg(bool, { reset: false }),
    wholes: reg(uint(2), { reset: 0 }),
  });
  const last = columns.reduce<{ isAligned: Bool; isInDoubt: Bool; wholes: UInt }>(
    ({ isAligned, isInDoubt, wholes }, marks) => {
      const isWhole = allOf(marks);
      const isPartial = anyOf(marks).and(isWhole.not());
      const isFourth = isWhole.and(wholes.all());
      return {
        isAligned: isFourth.or(isAligned.and(isPartial.and(isInDoubt).not())),
        isInDoubt: isPartial.or(isInDoubt.and(isFourth.not())),
        wholes: mux(isPartial, 0, plusOneIf(wholes, isWhole)),
      };
    },
    held,
  );
  held.isAligned.next(last.isAligned);
  held.isInDoubt.next(last.isInDoubt);
  held.wholes.next(last.wholes);
  return held.isAligned;
}

/** The groups since a lane's latest /A/. */
function ageOf(m: Builder, signs: readonly Sign[]): UInt {
  const age = m.reg('age', uint(4), { reset: longAgo });
  m.when(age.lt(longAgo), () => age.next(age.addWrap(signs.length)));
  signs.forEach(({ kind }, n) => m.when(kind.eq('align'), () => age.next(signs.length - 1 - n)));
  return age;
}

function delayed(m: Builder, signs: readonly Sign[], delay: UInt): Sign[] {
  const newestFirst = signs.toReversed();
  for (const n of range(mostSkew))
    newestFirst.push(m.delay(`past${n}`, newestFirst[n]!, { reset: sign.zero }));
  return signs.map((_, n) => {
    const from = signs.length - 1 - n;
    const late = select(delay, newestFirst.slice(from, from + mostSkew + 1));
    return m.delay(`late${n}`, late, { reset: sign.zero });
  });
}

/** Delays each of four lanes until its /A/ meets the latest lane's. */
export function deskew(
  m: Builder,
  lanes: readonly (readonly Sign[])[],
  allHaveSync: Bool,
): { columns: Sign[][]; isAligned: Bool } {
  const groups = lanes[0]!.length;
  const isAligned = m.wire('is_aligned', bool);
  const ages = lanes.map((signs, lane) => ageOf(m.scope(`lane${lane}`), signs));
  // With two groups a clock, the latest /A/ may be the earlier of them.
  const least = anyOf(ages.map((age) => age.eq(0)))
    .not()
    .and(groups > 1);
  const leads = ages.map((age) => age.subWrap(least.bits.extend(4)));
  const measures = allOf([
    isAligned.not(),
    anyOf(leads.map((lead) => lead.eq(0))),
    ...leads.map((lead) => lead.le(mostSkew)),
  ]);

  const straight = lanes.map((signs, lane) => {
    const scope = m.scope(`lane${lane}`);
    const delay = scope.reg('delay', uintUpTo(mostSkew), { reset: 0 });
    m.when(measures, () => delay.next(leads[lane]!));
    return delayed(scope, signs, delay);
  });
  const columns = range(groups).map((n) => straight.map((signs) => signs[n]!));
  const marks = columns.map((column) => column.map(({ kind }) => kind.eq('align')));
  isAligned.set(laneAlignment(clearedBy(m.scope('alignment'), allHaveSync.not()), marks));
  return { columns, isAligned };
}
