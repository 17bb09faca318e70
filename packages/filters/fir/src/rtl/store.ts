import type { Builder, Int, RegOptions } from '@ip/hdl';
import type { FirConfig } from '../config.js';
import type { ChannelMap } from './channels.js';
import type { Arrivals } from './intake.js';
import type { Plan } from './plan.js';
import type { Sequencer } from './sequencer.js';
import type { Table } from './tables.js';

/** What every kind of storage is built from. */
export interface StoreContext {
  readonly plan: Plan;
  readonly sequencer: Sequencer;
  readonly arrivals: Arrivals;
  /** One for each output group. */
  readonly channelMaps: readonly ChannelMap[];
}

/**
 * Keeps what arrives on `wires`. For each output group and each of `ages`, it gives the value of
 * that age in the channel that the sequencer is working on.
 */
export type Store = (
  m: Builder,
  context: StoreContext,
  wires: readonly Int[],
  ages: readonly Table<number>[],
) => Int[][];

/** How a register of the history gets its zero. */
export function historyStart({ resetClearsHistory }: FirConfig): RegOptions<Int> {
  return resetClearsHistory ? { reset: 0 } : { initial: 0 };
}

/** The same, for a delay line. */
export function delayStart({ resetClearsHistory }: FirConfig): 'reset' | 'zero' {
  return resetClearsHistory ? 'reset' : 'zero';
}
