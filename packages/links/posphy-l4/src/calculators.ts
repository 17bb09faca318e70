// Sums for choosing clocks and thresholds. Latencies are in bytes of the bus.
import { ceilDiv } from '@ip/common';
import type { Config } from './config.js';

const bytesInStatusWord = 16;

/** Words in a status frame of the default calendar. */
export const frameWords = (c: Config): number =>
  2 + Number(c.hitless) + c.numPorts * c.calendarMultiplier;

/** In MHz: the double-edge bus clock, the data path's clock and the status clock. */
export function clocksOf({ lvdsRate, words }: Pick<Config, 'lvdsRate' | 'words'>): {
  bus: number;
  dataPath: number;
  status: number;
} {
  return { bus: lvdsRate / 2, dataPath: lvdsRate / words, status: lvdsRate / 8 };
}

export interface SystemClockNeeds {
  readonly dataPathWidth: number;
  readonly lvdsRate: number;
  /** The smallest packet that may come back to back. Without it, the worst of all. */
  readonly minPacket?: number;
  /** Words in a status frame. */
  readonly frameLength: number;
}

/** How much faster than the data path the system clock must be for packets of every size. */
const worstRatio = (words: number): number => ({ 2: 1, 4: 1.25 })[words] ?? 1.6;

/** The least `rxsys_clk` in MHz: for moving each packet to the top lane, for status, and for both. */
export function leastSystemClock(needs: SystemClockNeeds): {
  data: number;
  status: number;
  least: number;
} {
  const { dataPathWidth, lvdsRate, minPacket, frameLength } = needs;
  const words = dataPathWidth / 16;
  const clocks = clocksOf({ lvdsRate, words });
  const rows = minPacket === undefined || minPacket <= 16 ? 1 : (minPacket + 2) / (2 * words);
  const ratio = minPacket === undefined || words === 2 ? worstRatio(words) : Math.ceil(rows) / rows;
  const data = ratio * clocks.dataPath;
  const status = (clocks.status * (frameLength + 1)) / frameLength;
  return { data, status, least: Math.max(data, status) };
}

/** A receiver's least system clock for packets of any size, and the one that it is given, in MHz. */
export function systemClockOf(rx: Config): { least: number; chosen: number } {
  const { least } = leastSystemClock({ ...rx, frameLength: frameWords(rx) });
  if (rx.words === 2 && rx.isShared) return { least, chosen: clocksOf(rx).dataPath };
  return { least, chosen: rx.rxsysMhz ?? Math.ceil(1.01 * least) };
}

const byWidth = ({ words }: Config, [narrow, middle, wide]: readonly number[]): number =>
  ({ 2: narrow!, 4: middle! })[words] ?? wide!;

/** The most that each step of the flow-control loop takes. */
export function latencyBudget(
  rx: Config,
  tx: Config,
): Record<'receiveData' | 'sendStatus' | 'receiveStatus' | 'sendData', number> {
  const alignment = rx.dpa ? 4 * rx.words : 0;
  return {
    receiveData: byWidth(rx, rx.isShared ? [36, 152, 272] : [72, 160, 288]) + alignment,
    sendStatus: 320,
    receiveStatus: 256,
    sendData: byWidth(tx, [64, 128, 160]) + (tx.liteTransmitter ? 4 * tx.words : 0),
  };
}

/**
 * The bytes that a receiver's buffer needs above `almostFull` never to overflow. Infinite where
 * its fill level cannot stop the transmitter.
 */
export function headroomNeeded(rx: Config, tx: Config): number {
  if (tx.ignoreBackpressure || (rx.statusSource === 'user' && !rx.safeExternalStatus))
    return Infinity;

  // Between shared buffers every slot says the same, and the first to say it stops everything.
  const isPrompt = rx.isShared && tx.isShared && tx.statusMode === 'optimistic';
  const frames = tx.statusMode === 'pessimistic' ? 2 : 1;
  const statusWords = isPrompt ? Math.min(4, frameWords(rx)) : frames * frameWords(rx);
  const steps = Object.values(latencyBudget(rx, tx));
  const loop = steps.reduce((sum, step) => sum + step, bytesInStatusWord * statusWords);

  // A transmitter with a shared buffer has no credits, and stops at the end of a unit.
  const credit = 2 * tx.maxBurst1 * (rx.isShared ? rx.numPorts : 1);
  const bytes = loop + (tx.isShared ? tx.burstUnitSize : credit);
  // Packets of 18 bytes take 20 on the bus, but whole words in the buffer.
  const swelling = Math.max(1, (ceilDiv(18, rx.atlanticBytes) * rx.atlanticBytes) / 20);
  return Math.ceil(swelling * bytes) + rx.atlanticBytes;
}
