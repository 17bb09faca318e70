import { counter, synchronize } from '@ip/blocks';
import { reg, uint, type Bool, type Builder } from '@ip/hdl';
import { pulseOf } from '@ip/rapidio';

/**
 * A register on the transmit clock: the receive clock runs, at over a quarter of its rate. It rises
 * only after enough clocks for the receiver to have seen it low.
 */
export function isClockPresent({ rx, tx }: { rx: Builder; tx: Builder }): Bool {
  const slow = counter(rx, 'divider', { modulus: 8 }).value.msb;
  const level = synchronize(tx, 'level', pulseOf(rx, 'slow', slow), { reset: false });
  const changes = level.xor(pulseOf(tx, 'last_level', level));
  const { silence, beats } = tx.regs({
    silence: reg(uint(4), { reset: 0 }),
    beats: reg(uint(3), { reset: 0 }),
  });
  silence.next(silence.addWrap(1));
  tx.when(silence.all(), () => beats.next(0));
  tx.when(changes, () => {
    silence.next(0);
    tx.when(beats.msb.not(), () => beats.next(beats.addWrap(1)));
  });
  return pulseOf(tx, 'is_present', beats.msb);
}
