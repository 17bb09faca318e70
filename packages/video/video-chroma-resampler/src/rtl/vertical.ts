// Between 4:2:0 and 4:2:2.
import { simpleRam } from '@ip/blocks';
import { mux, struct, uint, uintUpTo, type UInt } from '@ip/hdl';
import type { Pixels, Slots } from './slots.js';

/** Besides the row that it waits. */
export const from420Lag = 2;

/**
 * Gives each row while the next comes in, as an even row needs the Cr of the row below it. A
 * pattern is whole in the odd slot of its pair: the line is read before that, and written then.
 */
export function from420(
  slots: Slots,
  symbols: readonly UInt[],
  { pair, pairs }: { pair: UInt; pairs: number },
): Pixels {
  const m = slots.m.scope('from420');
  const { isOddColumn, isOddRow } = slots.placeAt(0);
  const [evenLuma, arriving, oddLuma] = symbols as [UInt, UInt, UInt];
  const sample = uint(arriving.width);
  const word = struct({ evenLuma: sample, oddLuma: sample, newer: sample, older: sample });
  const older = m.wire('older', sample);
  const address = pair.truncate(uintUpTo(pairs - 1));
  const above = simpleRam(m, 'line', {
    depth: pairs,
    write: {
      address,
      data: word.of({ evenLuma, oddLuma, newer: arriving, older }),
      enable: isOddColumn,
    },
    read: { address, enable: isOddColumn.not() },
  });
  older.set(above.newer);

  const { cb, cr } = m.named({
    cb: mux(isOddRow, above.newer, above.older),
    cr: mux(isOddRow, arriving, above.newer),
  });
  const inTurn = (name: string, even: UInt, odd: UInt): UInt =>
    m.delay(name, mux(isOddColumn, even, m.delay(`${name}_odd`, odd)));
  return {
    luma: inTurn('luma', above.evenLuma, above.oddLuma),
    chroma: [inTurn('chroma', cb, cr)],
    lag: from420Lag,
  };
}

/** The pattern of a pair, in its odd slot. The Cr of an even row waits for the next row. */
export function to420(slots: Slots, { luma, chroma, lag }: Pixels, pairs: number): UInt[] {
  const m = slots.m.scope('to420');
  const { isLive, isOddColumn, isOddRow, inLastPair } = slots.placeAt(lag);
  const address = m.reg('pair', uintUpTo(pairs - 1), { reset: 0 });
  m.when(isLive.and(isOddColumn), () => address.next(mux(inLastPair, 0, address.addWrap(1))));
  const crAbove = simpleRam(m, 'line', {
    depth: pairs,
    write: { address, data: chroma[0]!, enable: isOddColumn },
    read: { address, enable: isOddColumn.not() },
  });
  return [m.delay('even_luma', luma), mux(isOddRow, crAbove, m.delay('cb', chroma[0]!)), luma];
}
