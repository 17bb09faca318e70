import { stateCount } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import type { PacketStart } from '../data.js';
import { minTraceback } from '../params.js';
import type { SearchStart } from './search.js';

/** A packet's settings as the core uses them. */
export interface Settings extends SearchStart {
  readonly traceback: number;
  /** Whether one of them was out of range, and so replaced. */
  readonly isMisused: boolean;
}

export function settingsOf(config: ViterbiConfig, given: PacketStart): Settings {
  const { isHybrid, hasPackets, holdsBlock } = config;
  const chosen = config.codes[given.codeSet ?? 0];
  const code = chosen ?? config.codes[0]!;

  const rotation = config.nodeSync && code.mode !== 'tcm' ? (given.rotation ?? 0) : 0;
  const canRotate = rotation >= 0 && rotation < code.polynomials.length;

  const asked = (hasPackets ? given.traceback : undefined) ?? config.traceback;
  const traceback = Math.max(minTraceback, Math.min(asked, config.traceback));

  const certain = 2 ** (config.metricBits - 1);
  return {
    code,
    rotation: canRotate ? rotation : 0,
    traceback,
    state: isHybrid ? (given.state ?? 0) & (stateCount(code) - 1) : 0,
    bias: isHybrid ? Math.max(0, Math.min(given.bias ?? certain, certain)) : certain,
    schedule: holdsBlock ? undefined : { traceback, chunk: isHybrid ? config.chunk : traceback },
    isMisused: chosen === undefined || !canRotate || asked !== traceback,
  };
}
