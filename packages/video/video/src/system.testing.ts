// For tests that put several cores in one design.
import { bool, select, uint, uintUpTo } from '@ip/hdl';

/** Joins the port that a stream comes from to the port that it goes to. */
export function wireUp(from, to) {
  to.drive({ valid: from.valid, beat: from.beat });
  from.ready.set(to.ready);
}

/** Makes the writes of a list in order. One with `when` waits for that signal. */
export function writeAll(m, name, port, writes) {
  const step = m.reg(name, uintUpTo(writes.length), { reset: 0 });
  const { addressWidth, dataWidth } = port.options;
  const current = (type, valueOf) =>
    select(step, [...writes.map((write) => type.of(valueOf(write))), type.zero]);
  port.drive({
    read: false,
    write: current(bool, ({ when = true }) => when),
    address: current(uint(addressWidth), ({ address }) => address),
    writeData: current(uint(dataWidth), ({ data }) => data),
  });
  m.when(port.writes, () => step.next(step.addWrap(1)));
}
