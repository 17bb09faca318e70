import { Refusal } from '@ip/common';
import type { Line } from '@ip/raster';
import { eventChecker, newSamples, type Access, type Packet, type VideoResult } from '@ip/video';
import type { ClockedInputConfig } from './params.js';

export interface SourceLine extends Line {
  /** What a file's frame was before it was drawn, for the preview. The core does not read it. */
  readonly packets?: readonly Packet[];
}

/** Stops taking the stream, so that the FIFO fills, or takes it again. */
export interface Ready {
  readonly kind: 'ready';
  readonly isReady: boolean;
}

export const setReady = (isReady: boolean): Ready => ({ kind: 'ready', isReady });

/** For all but lines the video pauses: `vid_datavalid` is low, and the other pins hold. */
export type InputEvent = SourceLine | Access | Ready;

/** The clocks of that pause, before the access and in all. */
export const pause = { before: 64, clocks: 160 } as const;

/** The pauses that a `Ready` takes: enough for a full FIFO to empty. */
export const pausesFor = ({ isReady }: Ready, { fifoBeats }: ClockedInputConfig): number =>
  1 + (isReady ? Math.ceil(fifoBeats / pause.clocks) : 0);

/** A change of `sof`, `sof_locked` or `refclk_div`. */
export interface SyncChange {
  readonly kind: 'sync';
  /** The clock of video on which it shows, counted from 0 and without pauses. */
  readonly clock: number;
  /** Bits of `pin`. */
  readonly pins: number;
}

export type InputResult = VideoResult | SyncChange;

/** Clocks from the pins to the sync outputs' registers, which show a clock's effect. */
export const syncLag = 2;

/** The interlace nibbles that the core sends. */
export const nibbles = { frame: 0b0011, f0: 0b1010, f1: 0b1110 } as const;

/** Makes a check that refuses what could not be put on the core's pins. */
export function inputChecker(config: ClockedInputConfig): (event: InputEvent) => void {
  const { lanes, bits } = config.wiring;
  const checkAccess = eventChecker(config.links);
  const isByte = newSamples(bits, 0).BYTES_PER_ELEMENT === bits / 8;
  return (event) => {
    if (event.kind === 'read' || event.kind === 'write') return checkAccess(event);
    if (event.kind === 'ready') {
      if (config.hasStream) return;
      throw new Refusal('with syncOutputs only, there is no stream to take');
    }
    if (event.kind !== 'line') {
      throw new Refusal('the core takes lines of video, accesses and setReady only');
    }
    if (event.lanes.length !== lanes) {
      throw new Refusal(`vid_data has ${lanes} symbols, but a line has ${event.lanes.length}`);
    }
    for (const lane of event.lanes) {
      if (lane.length !== event.pins.length) {
        throw new Refusal(`a line of ${event.pins.length} clocks has ${lane.length} samples`);
      }
      if (isByte && lane.BYTES_PER_ELEMENT === bits / 8) continue;
      const wide = lane.find((sample) => sample >>> bits !== 0);
      if (wide !== undefined) throw new Refusal(`vid_data: ${wide} does not fit ${bits} bits`);
    }
  };
}
