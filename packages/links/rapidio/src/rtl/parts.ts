// Small parts that both directions use.
import { streamOf, type Stream } from '@ip/blocks';
import { allOf, anyOf, bool, mux, uint } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt } from '@ip/hdl';

export const columnsInBlock = 16;
const maintenanceType = 8;

/** What the link layer reads in a packet's first column. */
export const priorityIn = (column: UInt): UInt => column.slice(23, 22);
export const isMaintenanceIn = (column: UInt): Bool => column.slice(19, 16).eq(maintenanceType);

/** A packet's first bits as the CRC sees them. */
export const covered = (first: UInt): UInt => first.truncate(first.width - 6).extend(first.width);

export const plusOneIf = (count: UInt, steps: Bool): UInt =>
  count.addWrap(steps.bits.extend(count.width));

/** A builder whose registers are held at their reset values, from the next clock. */
export const clearedBy = (m: Builder, clears: Bool): Builder =>
  m.in(m.domain.withReset(clears.or(m.domain.inReset)));

/** A builder that a register's pulse resets, as well as its own asynchronous reset. */
export const alsoResetBy = (m: Builder, pulse: Bool): Builder =>
  m.in(m.domain.withReset(pulse.or(m.domain.inReset), { async: true }));

/** A register that is high for a clock after `event`. */
export const pulseOf = (m: Builder, name: string, event: Bool): Bool =>
  m.delay(name, event, { reset: false });

/** A pulse for each event, although several may come on one clock. */
export function pulseForEach(m: Builder, name: string, events: readonly Bool[]): Bool {
  if (events.length === 1) return pulseOf(m, name, events[0]!);
  const backlog = m.reg(`${name}_backlog`, uint(3), { reset: 0 });
  const due = events.reduce<UInt>((sum, event) => sum.add(event.bits), backlog).saturate(3);
  backlog.next(mux(due.any(), due.subWrap(1), 0));
  return pulseOf(m, name, due.any());
}

export interface Choice<S extends Signal> {
  readonly valid: Bool;
  readonly payload: S;
}

/** The payload of the first valid choice, or else of the last. */
export const firstOf = <S extends Signal>(choices: readonly Choice<S>[]): S =>
  choices
    .slice(0, -1)
    .reduceRight(
      (later, { valid, payload }) => mux<S>(valid, payload, later),
      choices.at(-1)!.payload,
    );

/** Gives out the valid items of each record in turn, a clock each. */
export function oneByOne<S extends Signal>(
  m: Builder,
  name: string,
  records: Stream<Signal>,
  items: readonly Choice<S>[],
): Stream<S> {
  const gone = items.map((_, n) => m.reg(`${name}_gone${n}`, bool, { reset: false }));
  const left = items.map(({ valid, payload }, n) => ({
    valid: valid.and(gone[n]!.not()),
    payload,
  }));
  const waits = left.map(({ valid }) => valid);
  const output = streamOf(m, name, {
    valid: records.valid.and(anyOf(waits)),
    payload: m.name(name, firstOf(left)),
  });

  const goes = waits.map((_, n) => output.fire.and(anyOf(waits.slice(0, n)).not()));
  records.ready.set(allOf(waits.map((each, n) => each.not().or(goes[n]!))));
  const stays = records.valid.and(records.ready.not());
  gone.forEach((flag, n) => flag.next(stays.and(flag.or(goes[n]!))));
  return output;
}
