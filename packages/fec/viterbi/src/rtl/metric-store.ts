// The hybrid decoder's metrics, in words of one metric for each ACS unit. Of a step's 2C words,
// beat j reads words 2j and 2j + 1 and writes words j and j + C. A word's bank is its lowest bit
// XOR its highest, so each pair lies in both banks. Steps take turns with two halves of each bank.
import { simpleRam } from '@ip/blocks';
import { concat, mux, typeOf, type Bool, type Builder, type UInt, type Vec } from '@ip/hdl';

export interface MetricAccess {
  readonly beat: UInt;
  /** Changes with each step. */
  readonly turn: Bool;
}

export interface MetricWrite extends MetricAccess {
  readonly valid: Bool;
  /** The new metrics of states in the lower half of the trellis, and in the upper. */
  readonly lower: Vec<UInt>;
  readonly upper: Vec<UInt>;
}

/** The metrics that the beat's butterflies start from, in order of state, a clock after `read`. */
export function metricStore(m: Builder, read: MetricAccess, write: MetricWrite): UInt[] {
  const [first, second] = [false, true].map((bank) => {
    const takesUpper = write.beat.bit(0).xor(bank);
    return simpleRam(m, `bank${Number(bank)}`, {
      depth: 2 ** (read.beat.width + 1),
      write: {
        address: concat(write.turn.not(), takesUpper, write.beat.shr(1)),
        data: mux(takesUpper, write.upper, write.lower).bits,
        enable: write.valid,
      },
      read: { address: concat(read.turn, read.beat) },
      style: 'block',
    }).as(typeOf(write.lower));
  }) as [Vec<UInt>, Vec<UInt>];

  const isCrossed = m.delay('crossed', read.beat.msb);
  const { earlier, later } = m.named({
    earlier: mux(isCrossed, second, first),
    later: mux(isCrossed, first, second),
  });
  return [...earlier.items, ...later.items];
}
