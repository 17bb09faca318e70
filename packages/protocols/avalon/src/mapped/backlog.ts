import { clog2 } from '@ip/common';
import { typeOf, uint, uintUpTo, type Bool, type Builder, type Signal, type UInt } from '@ip/hdl';

/** How often `up` has been high, less how often `down` has: now, and after this clock. */
export function tally(
  m: Builder,
  name: string,
  { max, up, down }: { max: number; up: Bool | UInt; down: Bool },
): { now: UInt; next: UInt } {
  const now = m.reg(name, uintUpTo(max), { reset: 0 });
  const next = now.addWrap(up.bits.resize(now)).subWrap(down.bits.resize(now));
  now.next(next);
  return { now, next };
}

/**
 * A queue for benches, which shows an entry on the clock after its push at any depth, as a FIFO in
 * RAM cannot. Its user keeps it from overflowing.
 */
export function backlog<S extends Signal>(
  m: Builder,
  name: string,
  { depth, push, entry, pop }: { depth: number; push: Bool; entry: S; pop: Bool },
): { hasEntry: Bool; oldest: S } {
  const scope = m.scope(name);
  const pointer = uint(clog2(depth + 1));
  const head = scope.reg('head', pointer, { reset: 0 });
  const tail = scope.reg('tail', pointer, { reset: 0 });
  const type = typeOf(entry);
  const entries = scope.memory('entries', { type, depth: 2 ** pointer.width, initial: [] });

  m.when(push, () => {
    entries.write({ address: tail, data: entry });
    tail.next(tail.addWrap(1));
  });
  m.when(pop, () => head.next(head.addWrap(1)));
  return scope.named({ hasEntry: head.ne(tail), oldest: entries.readAsync({ address: head }) });
}
