import { counter } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, mux, reg, struct, uint, uintUpTo, vec } from '@ip/hdl';
import type { Bool, Builder } from '@ip/hdl';
import { character, characterOf, dataCharacter, K, type Character } from '@ip/line-coding';
import { clearedBy, type SentColumn, type TransmitSide } from '@ip/rapidio';
import type { Config } from '../../params.js';
import { encodeSymbol } from '../symbols.js';

/** Idles are chosen later, unless they are a compensation sequence's. */
export const lineColumn = struct({ characters: vec(character, 4), isIdle: bool, isFixed: bool });
export type LineColumn = typeof lineColumn.zero;

/** Code groups on a lane after which the next gap is used, and after which one is made. */
const compensation = { due: 4352, overdue: 4864 } as const;
/** Columns between status symbols: a quarter of the most allowed, and still room for an /A/. */
const statusColumns = { usual: 64, starting: 4 } as const;
const statusesBeforeOk = 15;

export interface ColumnInputs {
  /** A clock's columns go on every clock, or on every fourth when four lanes act as one. */
  readonly steps: Bool;
  readonly isNarrow: Bool;
  /** The port is initialized and not disabled. */
  readonly maySend: Bool;
  /** The partner has sent one good status, and seven. */
  readonly heardOne: Bool;
  readonly heardSeven: Bool;
}

function charactersOf({ kind, data, symbol }: SentColumn): Character[] {
  const isData = kind.eq('data');
  const bytes = mux(isData, data, encodeSymbol(symbol).extend(32)).as(vec(uint(8), 4)).items;
  const [first, ...rest] = bytes.toReversed().map(dataCharacter);
  const delimiter = mux(symbol.command.eq('none'), characterOf(K.k28_0), characterOf(K.k28_3));
  return [mux(isData, first!, delimiter), ...rest];
}

/** Holds the link layer up for /K/R/R/R/, and gives that sequence's columns. */
function compensate(
  m: Builder,
  c: Config,
  link: TransmitSide,
  { steps, isNarrow }: ColumnInputs,
): { isCompensating: Bool; columns: LineColumn[] } {
  const { age, place, isInPacket, isDue, isOverdue } = m.regs({
    age: reg(uint(13), { reset: 0 }),
    place: reg(uintUpTo(4 / c.columns - 1), { reset: 0 }),
    isInPacket: reg(bool, { reset: false }),
    isDue: reg(bool, { reset: false }),
    isOverdue: reg(bool, { reset: false }),
  });
  const isCompensating = m.name('is_compensating', isDue.and(isInPacket.not()));
  const ends = allOf([steps, isCompensating, isNarrow.or(place.all())]);
  age.next(mux(ends, 0, age.addWrap(c.groups)));
  isDue.next(isDue.or(age.eq(compensation.due)).and(ends.not()));
  isOverdue.next(isOverdue.or(age.eq(compensation.overdue)).and(ends.not()));
  place.next(mux(isCompensating.and(isNarrow.not()), place.addWrap(1), 0));

  link.ready.set(steps.and(isCompensating.not()));
  link.wantsGap.set(isDue);
  link.mustStomp.set(isOverdue);
  const staysInPacket = link.columns.reduce<Bool>(
    (was, { symbol: { command } }) => command.eq('start').or(was.and(command.eq('none'))),
    isInPacket,
  );
  m.when(link.ready, () => isInPacket.next(staysInPacket));
  m.when(link.isUp.not(), () => isInPacket.next(false));

  const columns = range(c.columns).map((slot) => {
    const characters = range(4).map((lane) => {
      const isComma = mux(isNarrow, lane === 0, place.eq(0)).and(slot === 0);
      return mux(isComma, characterOf(K.k28_5), characterOf(K.k29_7));
    });
    return lineColumn.of({ characters, isIdle: true, isFixed: isNarrow.not().or(slot === 0) });
  });
  return { isCompensating, columns };
}

/** Turns the link layer's columns into characters, and adds status and compensation. */
export function lineColumns(
  m: Builder,
  c: Config,
  link: TransmitSide,
  inputs: ColumnInputs,
): LineColumn[] {
  const { steps, maySend, heardOne } = inputs;
  const compensating = compensate(m.scope('compensation'), c, link, inputs);

  const starting = clearedBy(m, maySend.and(heardOne).not());
  const sent = starting.reg('statuses_sent', uintUpTo(statusesBeforeOk), { reset: 0 });
  const hasSentEnough = sent.eq(statusesBeforeOk);
  const isUp = m.delay('is_up', allOf([maySend, hasSentEnough, inputs.heardSeven]), {
    reset: false,
  });
  link.isUp.set(isUp);

  const carriesStatus = m.wire('carries_status', bool);
  const isStatusDue = m.reg('is_status_due', bool, { reset: true });
  const quiet = counter(m, 'quiet', {
    modulus: statusColumns.usual / c.columns,
    enable: steps,
    clear: carriesStatus,
  });
  const hurries = heardOne.and(hasSentEnough.not());
  const isHurried = hurries.and(quiet.value.eq(statusColumns.starting / c.columns));
  isStatusDue.next(anyOf([isStatusDue, quiet.isLast, isHurried]).and(carriesStatus.not()));

  const hasStatus: Bool[] = [];
  const columns = link.columns.map((given, slot) => {
    const isEmpty = given.kind.eq('none');
    const isIdle = mux(isEmpty, isStatusDue.and(slot === 0).not(), isUp.not()).or(maySend.not());
    const { reply } = given.symbol;
    const hasRoom = reply.ne('notAccepted').and(reply.ne('response'));
    hasStatus.push(allOf([isIdle.not(), given.kind.ne('data'), hasRoom]));

    const own = lineColumn.of({ characters: charactersOf(given), isIdle, isFixed: false });
    const reset = lineColumn.zero.with({ isIdle: true });
    const column = m.reg(`column${slot}`, lineColumn, { reset });
    m.when(steps, () =>
      column.next(mux(compensating.isCompensating, compensating.columns[slot]!, own)),
    );
    return column;
  });
  carriesStatus.set(link.ready.and(anyOf(hasStatus)));
  m.when(carriesStatus.and(hasSentEnough.not()), () => sent.next(sent.addWrap(1)));
  return columns;
}
