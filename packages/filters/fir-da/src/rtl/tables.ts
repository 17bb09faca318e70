import { simpleRam } from '@ip/blocks';
import { maxOf, minOf, range } from '@ip/common';
import { pack, select, type Bool, type Builder, type Int, type UInt } from '@ip/hdl';
import type { Plan, Table } from './plan.js';
import { typeHolding, type Bounds, type Term } from './terms.js';

/** An entry on its way from the rebuild into a table. */
export interface TableWrite {
  readonly enable: Bool;
  readonly address: UInt;
  readonly entry: Int;
}

export function entriesOf(table: Table): number[] {
  return range(2 ** table.length).map((address) =>
    table.reduce((sum, { coefficient }, bit) => sum + ((address >> bit) & 1) * coefficient, 0),
  );
}

function boundsOf({ config }: Plan, table: Table): Bounds {
  if (config.optimizeCoefficients) {
    const entries = entriesOf(table);
    return { min: BigInt(Math.min(...entries)), max: BigInt(Math.max(...entries)) };
  }
  const [least, most] = [minOf(config.coefficient), maxOf(config.coefficient)];
  const negated = BigInt(table.filter(({ isNegated }) => isNegated).length);
  const plain = BigInt(table.length) - negated;
  return { min: plain * least - negated * most, max: plain * most - negated * least };
}

/** A copy of the table for each lane, read a clock after `digits`. With `write`, they are RAMs. */
export function lookUp(
  m: Builder,
  plan: Plan,
  table: Table,
  digits: readonly UInt[],
  write: TableWrite | undefined,
): Term[] {
  const bounds = boundsOf(plan, table);
  const type = typeHolding(bounds);
  const entries = entriesOf(table);
  const constants = entries.map((entry) => type.of(entry));
  const port = write && {
    enable: m.name('isWritten', write.enable.and(write.address.lt(entries.length))),
    address: write.address.truncate(table.length),
    data: write.entry.resize(type).as(type),
  };

  return range(plan.lanes).map((lane) => {
    const address = pack(digits.map((digit) => digit.bit(lane)));
    const name = `lane${lane}`;
    const value =
      port === undefined
        ? m.delay(name, select(address, constants))
        : simpleRam(m, name, {
            depth: entries.length,
            initial: entries,
            write: port,
            read: { address },
          });
    return { ...bounds, value, shift: lane };
  });
}
