// Between 4:2:0 and 4:2:2.
import { fifo, registerStage, simpleRam, streamOf, type Stream } from '@ip/blocks';
import { allOf, bool, mux, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import type { Frames } from '@ip/video';
import type { Pixels, Slots } from './slots.js';

/** Besides the row that it waits. */
export const from420Lag = 2;

/** Two pixels, and the chroma that they share. */
export type Pair = Struct<Record<'evenLuma' | 'oddLuma' | 'cb' | 'cr', UInt>>;

export interface PairOptions {
  readonly frames: Frames;
  /** Those of a pattern, while its last beat is on offer. */
  readonly symbols: readonly UInt[];
  /** In a row of the largest width. */
  readonly pairs: number;
  /** That of the row that is leaving. */
  readonly isOddRow: Bool;
}

/**
 * Each row waits in a FIFO. An even one leaves as the row below comes in, for it needs that row's
 * Cr. An odd one leaves alone, so the row that takes its place may be of the next frame.
 */
export function completePairs(m: Builder, options: PairOptions): Stream<Pair> {
  const { frames, pairs, isOddRow } = options;
  const { samples, at } = frames;
  const [evenLuma, chroma, oddLuma] = options.symbols as [UInt, UInt, UInt];
  const sample = uint(chroma.width);
  const type = struct({ evenLuma: sample, oddLuma: sample, cb: sample, cr: sample });
  const { storedCb, isWanted } = m.wires({ storedCb: sample, isWanted: bool });

  const bringsCr = m.name('brings_cr', at.y.bit(0));
  const isWhole = m.name('is_whole', samples.valid.and(at.endsPattern));
  const mayEnter = m.name('may_enter', bringsCr.not().or(isWanted));
  const entering = streamOf(m, 'entering', {
    valid: isWhole.and(mayEnter),
    payload: type.of({ evenLuma, oddLuma, cb: mux(bringsCr, storedCb, chroma), cr: chroma }),
  });
  samples.ready.set(at.endsPattern.not().or(mayEnter.and(entering.ready)));

  // The register leaves room in the FIFO for the pair that enters as another leaves.
  const stored = registerStage(m, 'oldest', fifo(m, 'line', entering, { depth: pairs }).output);
  const hasCr = isOddRow.or(allOf([isWhole, bringsCr, entering.ready]));
  const leaving = streamOf(m, 'leaving', {
    valid: stored.valid.and(hasCr),
    payload: stored.payload.with({ cr: mux(isOddRow, stored.payload.cr, chroma) }),
  });
  stored.ready.set(leaving.ready.and(hasCr));
  storedCb.set(stored.payload.cb);
  isWanted.set(allOf([stored.valid, leaving.ready, isOddRow.not()]));
  return leaving;
}

/** The pixels of a pair, which is whole in its odd slot. */
export function from420(slots: Slots, { evenLuma, oddLuma, cb, cr }: Pair): Pixels {
  const m = slots.m.scope('from420');
  const { isOddColumn } = slots.placeAt(0);
  const inTurn = (name: string, even: UInt, odd: UInt): UInt =>
    m.delay(name, mux(isOddColumn, even, m.delay(`${name}_odd`, odd)));
  return {
    luma: inTurn('luma', evenLuma, oddLuma),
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
