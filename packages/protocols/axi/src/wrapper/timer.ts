import { uintUpTo, type Bool, type Builder } from '@ip/hdl';

/** High from `clocks` clocks after `restart`. Reset counts as a restart only if `fromReset`. */
export function isOverAfter(
  m: Builder,
  name: string,
  clocks: number,
  { restart, fromReset = false }: { restart: Bool; fromReset?: boolean },
): Bool {
  const most = Math.max(clocks - 1, 1);
  const left = m.reg(`${name}_left`, uintUpTo(most), { reset: fromReset ? most : 0 });
  const isOver = m.name(`${name}_is_over`, left.eq(0));
  m.when(restart, () => left.next(most)).elseWhen(isOver.not(), () => left.next(left.subWrap(1)));
  return isOver;
}
