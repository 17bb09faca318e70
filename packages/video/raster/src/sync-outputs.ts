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

/** The model of the start of frame and the divided clock, a clock at a time. */
export class SyncOutputs {
  /** Bits of `pin`. */
  pins = 0;
  /** Since the vertical sync. Undefined until there has been one. */
  private clocks: number | undefined;
  private samplesSincePulse: number | undefined;

  stop(): void {
    this.pins = 0;
    this.clocks = this.samplesSincePulse = undefined;
  }

  /** `isSync` says that the next clock is the first of F0's vertical sync. */
  step(isSync: boolean, settings: SyncSettings): void {
    if (this.clocks !== undefined) this.pins = this.pinsAt(this.clocks++, settings);
    if (isSync) this.clocks = 0;
  }

  private pinsAt(clocks: number, settings: SyncSettings): number {
    const { totalSamples, clocksPerSample, divider } = settings;
    const kept = this.pins & ~pin.divided;
    if (clocks % clocksPerSample !== settings.sofSubsample) return kept;

    const samples = Math.floor(clocks / clocksPerSample);
    const isAtSample = samples % totalSamples === settings.sofSample;
    if (isAtSample && Math.floor(samples / totalSamples) === settings.sofLine) {
      this.samplesSincePulse = 0;
      return pin.sof | pin.sofLocked | pin.divided;
    }
    if (this.samplesSincePulse === undefined) return kept;
    this.samplesSincePulse = (this.samplesSincePulse + 1) % (divider + 1);
    return (isAtSample ? kept & ~pin.sof : kept) | (this.samplesSincePulse === 0 ? pin.divided : 0);
  }
}
