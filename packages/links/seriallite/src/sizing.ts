// The loops of the link, and the buffers and time-out that follow from them.
import type { Params } from './params.js';

/** Clocks between the earliest lane and the latest, after each is cut into words. */
export const maxSkewClocks = 7;
/** Clocks allowed for a serializer and a deserializer together. */
export const transceiverClocks = 8;

/** A stream has no error flag, so its words wait this long: time enough to tell noise from data. */
export const quarantineClocks = 20;

export interface Pipeline {
  readonly lanes: number;
  readonly isFast: boolean;
}

/** From the clock on which a row is chosen to the one on which the partner acts on it. */
export function rowLatency({ lanes, isFast }: Pipeline): number {
  return 12 + (lanes > 1 ? 2 : 0) + (isFast ? 3 : 0);
}

function roundTrip(pipeline: Pipeline): number {
  const skew = pipeline.lanes > 1 ? maxSkewClocks : 0;
  return 2 * (rowLatency(pipeline) + skew + transceiverClocks);
}

/** From passing a threshold to the last word that still arrives, at worst and without the wire. */
export const pauseLoop = (pipeline: Pipeline): number => roundTrip(pipeline) + 14;

/** From a packet's last word to its acknowledgement, at worst and without the wire. */
export const ackLoop = (pipeline: Pipeline): number => roundTrip(pipeline) + 24;

/** A renewal is long enough to be renewed in its turn. */
export const renewalUnits = (pauseUnits: number): number => Math.max(pauseUnits, 8);

export interface BufferSize {
  readonly depth: number;
  /** Only for a buffer that causes pauses. */
  readonly threshold?: number;
  readonly backupThreshold?: number;
}

export interface TriggerNeeds extends Pick<
  Params,
  'pauseUnits' | 'avoidStarvation' | 'backupPause'
> {
  /** The pause loop with the wire. */
  readonly loop: number;
  readonly packetSpace: number;
  readonly thresholdMargin: number;
  readonly headroomMargin: number;
}

export function triggerSize(needs: TriggerNeeds): BufferSize {
  const { loop, backupPause } = needs;
  const headroom = needs.headroomMargin + (backupPause ? 2 * loop + 1 : loop);
  const reserve = needs.avoidStarvation ? loop + 2 * renewalUnits(needs.pauseUnits) + 2 : 0;
  const threshold = needs.thresholdMargin + Math.max(needs.packetSpace, reserve);
  return {
    depth: threshold + headroom,
    threshold,
    ...(backupPause && { backupThreshold: threshold + Math.floor(headroom / 2) }),
  };
}
