import type { Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, mux, select, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import type { Group } from './sealer.js';

export type Upcoming = Struct<{ data: UInt; exists: Bool; isFirst: Bool; isLast: Bool }>;

const upcoming = struct({ data: uint(32), exists: bool, isFirst: bool, isLast: bool });

/** The next `columns` columns to send, of which `taken` go on this clock. */
export function columnWindow(
  m: Builder,
  groups: Stream<Group>,
  { columns, taken }: { columns: number; taken: UInt },
): Upcoming[] {
  const { count, isFirst, isLast } = groups.payload;
  const fresh = groups.payload.columns.items.map((data, n) =>
    upcoming.of({
      data,
      exists: groups.valid.and(count.gt(n)),
      isFirst: isFirst.and(n === 0),
      isLast: isLast.and(count.eq(n + 1)),
    }),
  );

  // What is left of the last group that was begun.
  const spares = range(columns).map((n) => m.reg(`spare${n}`, upcoming));
  const left = m.reg('left', uintUpTo(columns), { reset: 0 });
  const begun = taken.subWrap(left);
  groups.ready.set(taken.gt(left));
  m.when(groups.ready, () => {
    left.next(count.subWrap(begun.extend(count.width)).truncate(left.width));
    spares.forEach((spare, n) => spare.next(select(begun.subWrap(1), fresh.slice(n + 1))));
  }).otherwise(() => {
    left.next(left.subWrap(taken));
    m.when(taken.any(), () => spares.slice(1).forEach((spare, n) => spares[n]!.next(spare)));
  });

  return spares.map((spare, n) => {
    const behindSpares = select(left, fresh.slice(0, n + 1).toReversed());
    return m.name(`upcoming${n}`, mux<Upcoming>(left.gt(n), spare, behindSpares));
  });
}
