import { pin } from './line.js';

export interface SyncSettings {
  /** Samples in a line, with its blanking. */
  readonly totalSamples: number;
  readonly clocksPerSample: number;
  readonly sofSample: number;
  readonly sofSubsample: number;
  readonly sofLine: number;
  readonly divider: number;
}

/** The registers that put the input core's `sof` on the vertical sync itself, and a pulse a line. */
export function alignedSync(
  mode: { totalSamples: number; totalLines: number; clocksPerSample: number },
  pipelineClocks: number,
): { sofSample: number; sofLine: number; divider: number } {
  const { totalSamples, totalLines, clocksPerSample } = mode;
  const clock = totalSamples * clocksPerSample - pipelineClocks;
  const sofSample = 4 * Math.floor(clock / clocksPerSample) + (clock % clocksPerSample);
  return { sofSample, sofLine: totalLines - 1, divider: totalSamples - 1 };
}

interface Place {
  subsample: number;
  sample: number;
  line: number;
}

/** Each count goes on from where it is, since the line's length may change under it. */
function advance(place: Place, { clocksPerSample, totalSamples }: SyncSettings): void {
  if (++place.subsample !== clocksPerSample) {
    place.subsample &= 3;
    return;
  }
  place.subsample = 0;
  place.sample = (place.sample + 1) & 0xffff;
  if (place.sample !== totalSamples) return;
  place.sample = 0;
  place.line = (place.line + 1) & 0xffff;
}

/** The model of the start of frame and the divided clock, a clock at a time. */
export class SyncOutputs {
  /** Bits of `pin`. */
  pins = 0;
  /** From the vertical sync. Undefined until there has been one. */
  private place: Place | undefined;
  private samplesSincePulse: number | undefined;

  stop(): void {
    this.pins = 0;
    this.place = this.samplesSincePulse = undefined;
  }

  /** `isSync` says that the next clock is the first of F0's vertical sync. */
  step(isSync: boolean, settings: SyncSettings): void {
    if (this.place !== undefined) {
      this.pins = this.pinsAt(this.place, settings);
      advance(this.place, settings);
    }
    if (isSync) this.place = { subsample: 0, sample: 0, line: 0 };
  }

  private pinsAt({ subsample, sample, line }: Place, settings: SyncSettings): number {
    const kept = this.pins & ~pin.divided;
    if (subsample !== settings.sofSubsample) return kept;

    const isAtSample = sample === settings.sofSample;
    if (isAtSample && line === settings.sofLine) {
      this.samplesSincePulse = 0;
      return pin.sof | pin.sofLocked | pin.divided;
    }
    if (this.samplesSincePulse === undefined) return kept;
    const pulses = this.samplesSincePulse === settings.divider;
    this.samplesSincePulse = pulses ? 0 : (this.samplesSincePulse + 1) & 0xffff;
    return (isAtSample ? kept & ~pin.sof : kept) | (pulses ? pin.divided : 0);
  }
}
