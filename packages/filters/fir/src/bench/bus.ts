import type { Harness } from '@ip/bench';
import { synchronize } from '@ip/blocks';
import type { Wrapper } from '@ip/core';
import { bool, mux, uintUpTo, type Bool, type Int, type Struct } from '@ip/hdl';
import type { FirOutside } from '../rtl/ports.js';
import { operations } from './codec.js';

/**
 * Plays one row on the coefficient bus, once the filter has been still for some clocks, so that
 * no result is made from a mix of old and new taps. High when the row is done.
 */
export function driveBus(
  h: Harness,
  dut: FirOutside,
  access: { valid: Bool; row: Struct<Record<string, Int>> },
  filter: { isWorking: Bool; clocks: number },
  wrapper: Wrapper | undefined,
): Bool {
  const m = h.m.scope('access');
  const far = h.in('bus').m.scope('bus');

  const still = m.reg('still', uintUpTo(filter.clocks), { reset: 0 });
  const isStill = still.eq(filter.clocks);
  m.when(isStill.not(), () => still.next(still.addWrap(1)));
  m.when(filter.isWorking, () => still.next(0));
  h.busy(access.valid);

  // A request is a change of `asked`, and is over when `answered` has followed it.
  const asked = m.reg('asked', bool, { reset: false });
  const isWaiting = m.reg('isWaiting', bool, { reset: false });
  const seen = synchronize(far, 'asked', asked, { reset: false });
  const answered = far.reg('answered', bool, { reset: false });
  const isDone = isWaiting.and(synchronize(m, 'answered', answered, { reset: false }).eq(asked));
  m.when(isDone, () => isWaiting.next(false)).elseWhen(
    access.valid.and(isStill).and(isWaiting.not()),
    () => {
      asked.next(asked.not());
      isWaiting.next(true);
    },
  );

  const row = far.delay('row', access.row, { crossing: 'data', reset: access.row.type.zero });
  const isNow = seen.ne(answered);
  const isOver = wrapper?.send('coeff', isNow) ?? isNow;
  far.when(isOver, () => answered.next(seen));
  dut.coeff_in_address!.set(row.address!.bits);
  dut.coeff_in_we?.set(isNow.and(row.operation!.eq(operations.write)));
  dut.coeff_in_data?.set(mux(isNow, row.word!, row.word!.not()).asSigned());

  if (dut.coeff_out_valid !== undefined) {
    // The core reads on every clock that it does not write; only the reply that was asked for counts.
    const isRead = isOver.and(row.operation!.eq(operations.read));
    const isDue = wrapper === undefined ? far.delay('wasRead', isRead, { reset: false }) : isRead;
    const isReply = isDue.and(dut.coeff_out_valid);
    h.in('bus').capture('replies', isReply, { word: dut.coeff_out_data! });
  }
  return isDone;
}
