// Sorts rows into the tokens that cross to the system clock.
import { clog2, range } from '@ip/common';
import { allOf, anyOf, bool, concat, enumOf, mux, pack, struct, uint } from '@ip/hdl';
import type { Bool, Builder, Enum, Struct, UInt } from '@ip/hdl';
import { crc8, crcStart, crcStep, isCharacter } from '@ip/line-coding';
import { codes, messageTypes } from '../../codes.js';
import type { Config, Port } from '../../config.js';
import { bytesOf, type Event } from '../parts.js';
import type { RowFacts, Sequences } from './sequences.js';

const kinds = [
  'nothing',
  'data',
  'sequence',
  'regularStart',
  'regularEnd',
  'priorityStart',
  'priorityEnd',
  'ack',
  'nack',
  'pause',
] as const;
export type Kind = (typeof kinds)[number];
const tokenKind = enumOf(...kinds);

/**
 * `flag` marks a bad end, or a sequence that follows another. The top byte of `dat` is a message's
 * value, and the next a start's header or a sequence's status.
 */
export type Token = Struct<{
  kind: Enum<Kind>;
  isError: Bool;
  flag: Bool;
  unused: UInt;
  dat: UInt;
}>;

type Found = Partial<Record<Kind, Bool>>;

/** Whether the only specials are padding at the row's end, and how much there is. */
function paddingOf(c: Config, { row }: RowFacts): { isProper: Bool; unused: UInt } {
  const characters = row.flatMap(({ first, second }) => [first, second]).toReversed();
  const specials = characters.map(({ isSpecial }) => isSpecial);
  if (c.ports.every(({ isStream }) => isStream)) {
    return { isProper: anyOf(specials).not(), unused: uint(clog2(c.bytes)).zero };
  }
  // Of all the specials, only the pad has bit 3 clear.
  const fits = characters.map(({ byte, isSpecial }, n) =>
    isSpecial.not().or(
      byte
        .bit(3)
        .not()
        .and(specials[n - 1] ?? true),
    ),
  );
  const isExactly = (count: number): Bool => specials[count - 1]!.and(specials[count]!.not());
  const countsWith = (bit: number): number[] => range(c.bytes).filter((n) => (n >> bit) & 1);
  return {
    isProper: allOf([...fits, specials.at(-1)!.not()]),
    unused: pack(range(clog2(c.bytes)).map((bit) => anyOf(countsWith(bit).map(isExactly)))),
  };
}

function framingOf(port: Port, { first, second }: RowFacts): Found {
  if (port.isStream) return {};
  const isEnd = isCharacter(first, codes.goodEnd).or(isCharacter(first, codes.badEnd));
  return {
    [`${port.name}Start`]: isCharacter(first, codes[port.name]).and(second.isSpecial.not()),
    [`${port.name}End`]: isEnd.and(isCharacter(second, codes[port.name])),
  };
}

interface Messages {
  readonly isHead: Bool;
  readonly isTail: Bool;
  readonly found: Found;
}

function messagesOf(m: Builder, c: Config, facts: RowFacts): Messages {
  const { first, second } = facts;
  const known = [...(c.retry ? ['ack', 'nack'] : []), ...(c.flowControl ? ['pause'] : [])];
  const types = Object.entries(messageTypes).filter(([name]) => known.includes(name));
  if (types.length === 0) return { isHead: bool.of(false), isTail: bool.of(false), found: {} };

  const hasType = anyOf(types.map(([, type]) => isCharacter(second, type)));
  const isHead = m.name('is_message', isCharacter(first, codes.message).and(hasType));
  const isTail = m.delay('is_message_tail', isHead, { reset: false });
  const type = m.delay('message_type', second.byte.truncate(2));
  const crc = crcStep(crc8, crcStart(crc8), concat(type.extend(8), first.byte));
  const isGood = m.name(
    'is_good_message',
    allOf([isTail, facts.isPlain, facts.isAlike, second.byte.eq(crc)]),
  );
  const found = types.map(([name, code]) => [name, isGood.and(type.eq(code))] as const);
  return { isHead, isTail, found: Object.fromEntries(found) };
}

export interface Tokens extends Event<Token> {
  /** With the row, a clock before its token. */
  readonly isError: Bool;
  readonly isControl: Bool;
}

/** Idles and compensation leave no token, and a message or a sequence leaves one. */
export function tokensOf(m: Builder, c: Config, facts: RowFacts, sequences: Sequences): Tokens {
  const { first, second } = facts;
  const { isProper, unused } = paddingOf(c, facts);
  const messages = messagesOf(m, c, facts);
  const framing = Object.assign({}, ...c.ports.map((port) => framingOf(port, facts))) as Found;
  const isPair = (a: number, b: number): Bool => isCharacter(first, a).and(isCharacter(second, b));
  const isControl = m.name(
    'is_control',
    anyOf([
      isPair(codes.comma, codes.idle),
      isPair(codes.compensation, codes.compensation),
      sequences.isHead,
      messages.isHead,
      ...Object.values(framing),
    ]),
  );

  // Rows of a second sequence are swallowed too, or one damaged head would turn them into data.
  const sinceHead = m.reg('since_head', uint(3), { reset: 0 });
  m.when(sinceHead.any(), () => sinceHead.next(sinceHead.addWrap(1)));
  m.when(isControl, () => sinceHead.next(sequences.isHead.bits.extend(3)));
  const isInSequence = sinceHead.any().and(sinceHead.msb.not());
  const isError = m.name(
    'is_error',
    anyOf([
      facts.isDamaged,
      mux(isControl, facts.isAlike.not().or(isInSequence), isProper.not().or(sinceHead.eq(4))),
      sinceHead.eq(3).and(sequences.isGood.not()),
      messages.isTail.and(anyOf(Object.values(messages.found)).not()),
    ]),
  );

  const found: Found = {
    ...framing,
    ...messages.found,
    sequence: sequences.isGood,
    data: isProper.and(sinceHead.any().or(messages.isTail).not()),
  };
  const kindBit = (bit: number): Bool =>
    anyOf(kinds.filter((_, code) => (code >> bit) & 1).flatMap((name) => found[name] ?? []));
  const kind = m.name('kind', pack(range(tokenKind.width).map(kindBit)).as(tokenKind));
  const bytes = facts.row.flatMap((pair) => [pair.first.byte, pair.second.byte]);
  const dat = concat(
    ...bytes.with(1, mux(sinceHead.any().and(isControl.not()), sequences.status, second.byte)),
  );
  const flag = mux(isControl, isCharacter(first, codes.badEnd), sequences.follows);
  const type = struct({
    kind: tokenKind,
    isError: bool,
    flag: bool,
    unused: unused.type,
    dat: dat.type,
  });
  return {
    valid: m.delay('has_token', isError.or(kind.ne('nothing')), { reset: false }),
    value: m.delay('token', type.of({ kind, isError, flag, unused, dat })),
    isError,
    isControl,
  };
}

export const valueOf = ({ dat }: Token): UInt => bytesOf(dat)[0]!;
export const headerOf = ({ dat }: Token): UInt => bytesOf(dat)[1]!;
