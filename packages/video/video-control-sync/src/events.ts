import { writeRegister, type VideoResult, type Write } from '@ip/video';
import { syncAddresses } from './params.js';

export interface Entry {
  /** In bytes. */
  readonly address: number;
  readonly data: number;
}

export interface MasterWrite extends Entry {
  readonly kind: 'masterWrite';
  /** The video packets that had begun to leave before it. */
  readonly frame: number;
}

export type SyncResult = VideoResult | MasterWrite;

export const withoutWrites = (results: readonly SyncResult[]): VideoResult[] =>
  results.filter((result) => result.kind !== 'masterWrite');

/** The accesses that make these the writes of a trigger. */
export function loadEntries(entries: readonly Entry[]): Write[] {
  const words = entries.flatMap(({ address, data }) => [address, data]);
  return [
    ...words.map((word, index) => writeRegister(syncAddresses.firstEntry + index, word)),
    writeRegister(syncAddresses.count, entries.length),
  ];
}
