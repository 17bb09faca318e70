import { range, type Random } from '@ip/common';
import type { ViterbiConfig } from '../config.js';
import { asPacket } from '../data.js';
import { ViterbiModel } from '../model/model.js';
import { transmit } from './packets.js';
import { searchRoles, type BenchInput } from './rows.js';

export interface NodeSyncSearch {
  readonly packets: BenchInput[];
  /** The rotation that the channel made, and the one with the fewest errors in the model. */
  readonly hidden: number;
  readonly found: number;
}

/**
 * Packets whose symbols are turned by a random amount: one for each rotation, and one for the
 * best. The bench picks each rotation itself, from `numerr`, and must agree with the model.
 */
export function nodeSyncSearch(
  config: ViterbiConfig,
  random: Random,
  earlier: readonly BenchInput[],
): NodeSyncSearch {
  const codeSet = config.codes.findIndex(({ mode }) => mode !== 'tcm');
  const lanes = config.codes[codeSet]!.polynomials.length;
  const hidden = random.int(1, lanes - 1);
  // Without packets, the count takes in up to two tracebacks of the trial before.
  const wanted = config.hasPackets ? 100 : 8 * config.traceback;
  const steps = Math.min(wanted, config.holdsBlock ? config.maxBlock : Infinity);

  const packet = (rotation: number, search: number): BenchInput => {
    const { endState, ...sent } = transmit(config, random, { codeSet, steps, rotation: hidden });
    const { marks, ...rest } = asPacket(
      sent,
      config.fields,
      { codeSet, rotation },
      { state: endState },
    );
    return { ...rest, marks: marks!.with(0, { ...marks![0]!, berClear: true }), search };
  };
  const trials = range(lanes).map((rotation) =>
    packet(rotation, rotation === 0 ? searchRoles.firstTrial : searchRoles.nextTrial),
  );

  const model = new ViterbiModel(config);
  for (const chunk of earlier) model.push(chunk);
  const counts = trials.map((trial) => model.push(trial).numerr);
  const found = counts.indexOf(Math.min(...counts));
  return { packets: [...trials, packet(found, searchRoles.settled)], hidden, found };
}
