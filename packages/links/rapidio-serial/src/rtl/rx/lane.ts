import { range } from '@ip/common';
import { allOf, anyOf, bool, defineModule, enumOf, input, mux, output } from '@ip/hdl';
import {
  reg,
  select,
  struct,
  uint,
  uintUpTo,
  vec,
  type Bool,
  type Builder,
  type UInt,
} from '@ip/hdl';
import { alignCommas, character, decodeGroups, isCharacter, K } from '@ip/line-coding';
import { clearedBy, firstOf, plusOneIf } from '@ip/rapidio';

/** `idle` is /K/ or /R/, `align` is /A/, and `bad` is invalid or illegal. */
export const signKind = enumOf('idle', 'align', 'data', 'delimiter', 'bad');

/** A character, by what it means. */
export const sign = struct({ byte: uint(8), kind: signKind });
export type Sign = typeof sign.zero;

export const isIdle = ({ kind }: Sign): Bool => kind.eq('idle').or(kind.eq('align'));

const decoded = struct({ character, isInvalid: bool });

/** A module, so that a transceiver's own aligner and decoder can take its place. */
const laneDecoder = defineModule({
  name: 'lane_decoder',
  doc: "Comma search and 8b/10b for one lane's bits, the first lowest.",
  ports: (groups: number) => ({
    raw: input(uint(10 * groups)),
    is_frozen: input(bool),
    characters: output(vec(decoded, groups)),
  }),
  rtl(m, io) {
    const { bits } = alignCommas(m, 'comma', io.raw, { isFrozen: io.is_frozen });
    const groups = decodeGroups(m, 'code', bits);
    io.characters.set(
      groups.map((each) => ({ character: each.character, isInvalid: each.isInvalid })),
    );
  },
});

const commasForSync = 127;
const validToForgive = 255;
const mostInvalid = 2;

/** The lane synchronization machine. `hasBegun`: a comma has come, and nothing invalid since. */
export function laneSync(
  m: Builder,
  groups: readonly Record<'isComma' | 'isInvalid', Bool>[],
): Record<'hasSync' | 'hasBegun', Bool> {
  const held = m.regs({
    hasSync: reg(bool, { reset: false }),
    // Commas while out of sync, and valid groups in a row while in it.
    count: reg(uint(8), { reset: 0 }),
    invalid: reg(uint(2), { reset: 0 }),
  });
  // Within a clock the count is the register's, if it `lasts`, plus a few: so there is one adder.
  const steps = uintUpTo(groups.length);
  const last = groups.reduce<Record<'hasSync' | 'lasts', Bool> & Record<'added' | 'invalid', UInt>>(
    ({ hasSync, lasts, added, invalid }, { isComma, isInvalid }, n) => {
      const reaches = (total: number): Bool => {
        const isOneShort = range(n + 1).map((few) => held.count.eq(total - 1 - few));
        return allOf([lasts, isInvalid.not(), select(added, isOneShort)]);
      };
      const gains = allOf([held.hasSync.not(), isComma, reaches(commasForSync)]);
      const forgives = held.hasSync.and(reaches(validToForgive));
      const loses = isInvalid.and(invalid.eq(mostInvalid));
      const restarts = anyOf([isInvalid, gains, forgives]);
      const fewer = mux(forgives.and(invalid.any()), invalid.subWrap(1), invalid);
      return m.scope(`after${n}`).named({
        hasSync: hasSync.and(loses.not()).or(gains),
        lasts: lasts.and(restarts.not()),
        added: mux(restarts, 0, plusOneIf(added, hasSync.or(isComma))),
        invalid: mux(loses, 0, plusOneIf(fewer, isInvalid.and(hasSync))),
      });
    },
    { hasSync: held.hasSync, lasts: bool.of(true), added: steps.zero, invalid: held.invalid },
  );
  held.hasSync.next(last.hasSync);
  held.count.next(mux(last.lasts, held.count, 0).addWrap(last.added.extend(held.count.width)));
  held.invalid.next(last.invalid);
  return { hasSync: held.hasSync, hasBegun: held.hasSync.or(held.count.any()) };
}

/** One lane's characters, and whether they can be trusted. */
export function receiveLane(
  m: Builder,
  raw: UInt,
  isListening: Bool,
): { signs: Sign[]; hasSync: Bool } {
  const decoder = m.instance('decoder', laneDecoder, raw.width / 10);
  decoder.raw.set(raw);
  const groups = decoder.characters.items;
  const { hasSync, hasBegun } = laneSync(
    clearedBy(m.scope('sync'), isListening.not()),
    groups.map((each) => ({
      isComma: isCharacter(each.character, K.k28_5),
      isInvalid: each.isInvalid,
    })),
  );
  decoder.is_frozen.set(hasBegun);

  const signs = groups.map(({ character: given, isInvalid }, n) => {
    const isAny = (...codes: number[]): Bool =>
      anyOf(codes.map((code) => isCharacter(given, code)));
    const kind = firstOf([
      { valid: isInvalid, payload: signKind.of('bad') },
      { valid: given.isSpecial.not(), payload: signKind.of('data') },
      { valid: isAny(K.k28_5, K.k29_7), payload: signKind.of('idle') },
      { valid: isAny(K.k27_7), payload: signKind.of('align') },
      { valid: isAny(K.k28_0, K.k28_3), payload: signKind.of('delimiter') },
      { valid: bool.of(true), payload: signKind.of('bad') },
    ]);
    return m.delay(`sign${n}`, sign.of({ byte: given.byte, kind }), { reset: sign.zero });
  });
  return { signs, hasSync };
}
