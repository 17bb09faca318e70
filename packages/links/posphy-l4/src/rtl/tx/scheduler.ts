// Picks the buffer to read, by credit and in turn. Credit is counted in blocks of 16 bytes.
import { clog2, range } from '@ip/common';
import { allOf, anyOf, bool, mux, reg, select, uint } from '@ip/hdl';
import type { Bool, Builder, IntType, UInt } from '@ip/hdl';
import { statusWords } from '../shared/calendar.js';
import { reaches, trimmed } from './compare.js';
import type { TxSettingValues } from './ports.js';
import type { Reports } from './reports.js';

/** How the reading of burst units stands. */
export interface UnitProgress {
  readonly isInUnit: Bool;
  /** The last of a unit is read on this clock, and the rest tell of that unit. */
  readonly endsUnit: Bool;
  readonly endsPacket: Bool;
  /** Its blocks less one. */
  readonly lastBlock: UInt;
}

export interface Choice {
  readonly buffer: UInt;
  /** It may start a unit. */
  readonly isEligible: Bool;
}

export interface SchedulerInputs {
  /** For each buffer: it holds a whole unit, or the end of a packet. */
  readonly hasData: readonly Bool[];
  readonly reports: Reports;
  readonly isInSync: Bool;
  readonly unitBlocks: UInt;
  readonly progress: UnitProgress;
}

interface Account {
  readonly credit: UInt;
  readonly hasUnit: Bool;
}

interface Ledger {
  readonly isInSync: Bool;
  readonly starving: Account;
  readonly hungry: Account;
  /** The chosen port's, once the unit that now ends is paid. */
  readonly remaining: Account;
}

/** A port's credit, and the grant that waits to replace it. */
function keepAccount(
  m: Builder,
  ledger: Ledger,
  port: { isGranted: Bool; isStarving: Bool; isServed: Bool; pays: Bool },
): Account {
  const { credit, hasUnit, hasGrant, isLarge } = m.regs({
    credit: reg(ledger.remaining.credit.type, { reset: 0 }),
    hasUnit: reg(bool, { reset: false }),
    hasGrant: reg(bool, { reset: false }),
    isLarge: reg(bool, { reset: false }),
  });
  const mayLoad = mux(port.pays, ledger.remaining.hasUnit.not(), port.isServed.not());
  m.when(port.pays, () => {
    credit.next(ledger.remaining.credit);
    hasUnit.next(ledger.remaining.hasUnit);
  });
  m.when(hasGrant.and(mayLoad), () => {
    credit.next(mux(isLarge, ledger.starving.credit, ledger.hungry.credit));
    hasUnit.next(mux(isLarge, ledger.starving.hasUnit, ledger.hungry.hasUnit));
    hasGrant.next(false);
  });
  m.when(port.isGranted, () => {
    hasGrant.next(true);
    isLarge.next(port.isStarving);
  });
  // Credit of less than a unit can never be spent, so the count itself need not be cleared.
  m.when(ledger.isInSync.not(), () => {
    hasUnit.next(false);
    hasGrant.next(false);
  });
  return { credit, hasUnit };
}

/** The first eligible port after `from`, going round and leaving `from` out. */
function nextInTurn(eligible: readonly Bool[], from: UInt): { port: UInt; exists: Bool } {
  const type: IntType<false> = from.type;
  const lowestOf = (bits: readonly Bool[]): UInt =>
    bits.reduceRight((later, bit, port) => mux(bit, type.of(port), later), type.zero);
  const others = eligible.map((bit, port) => bit.and(from.ne(port)));
  const above = others.map((bit, port) => bit.and(reaches(from, uint(5).of(port)).not()));
  return { port: mux(anyOf(above), lowestOf(above), lowestOf(others)), exists: anyOf(others) };
}

export function schedule(m: Builder, settings: TxSettingValues, inputs: SchedulerInputs): Choice {
  const { hasData, reports, isInSync, unitBlocks, progress } = inputs;
  const ports = range(hasData.length);
  const portType = uint(clog2(ports.length));
  const { current, isKept, other, hasOther } = m.regs({
    current: reg(portType, { reset: 0 }),
    isKept: reg(bool, { reset: false }),
    other: reg(portType, { reset: 0 }),
    hasOther: reg(bool, { reset: false }),
  });
  const eligible = ports.map((port) => m.wire(`eligible${port}`, bool));

  // The port to change to is found a clock ahead, so that a change costs no clock.
  const stays = anyOf([
    progress.isInUnit,
    isKept.and(select<Bool>(current, eligible)),
    hasOther.not(),
  ]);
  const buffer = m.name('chosen', mux(stays, current, other));
  const following = nextInTurn(eligible, buffer);
  current.next(buffer);
  other.next(following.port);
  hasOther.next(following.exists);

  const most = trimmed(settings.ctl_td_mb1.shr(4));
  const grantOf = (bytes: UInt): Account => {
    const credit = bytes.shr(4).truncate(most.width);
    return { credit, hasUnit: reaches(credit, unitBlocks) };
  };
  const remaining = m.wires({ credit: most.type, hasUnit: bool });
  const starving = grantOf(settings.ctl_td_mb1);
  const ledger = { isInSync, starving, hungry: grantOf(settings.ctl_td_mb2), remaining };
  const { port: reported, status } = reports.report;
  const accounts = ports.map((port) => {
    const isChosen = buffer.eq(port);
    return keepAccount(m.scope(`port${port}`), ledger, {
      isGranted: allOf([reports.valid, reported.eq(port), status.ne(statusWords.satisfied)]),
      isStarving: status.eq(statusWords.starving),
      isServed: isChosen.and(progress.isInUnit.or(eligible[port]!)),
      pays: isChosen.and(progress.endsUnit),
    });
  });
  accounts.forEach(({ hasUnit }, port) => eligible[port]!.set(hasUnit.and(hasData[port]!)));

  // Sync may have come and gone in mid-unit, and have taken the credit with it.
  const credit = select(
    buffer,
    accounts.map((account) => account.credit),
  );
  const hadUnit = select(
    buffer,
    accounts.map((account) => account.hasUnit),
  );
  remaining.credit.set(credit.addWrap(progress.lastBlock.resize(most.width).not()));
  remaining.hasUnit.set(hadUnit.and(reaches(remaining.credit, unitBlocks)));

  const mode = settings.ctl_td_switchmode;
  const yields = anyOf([mode.msb, mode.bit(0).and(progress.endsPacket), remaining.hasUnit.not()]);
  m.when(stays.not().or(progress.isInUnit), () => isKept.next(true));
  m.when(progress.endsUnit, () => isKept.next(yields.not()));
  return { buffer, isEligible: select<Bool>(buffer, eligible) };
}
