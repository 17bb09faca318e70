export interface PllOptions {
  /** The period of the oscillator when nothing steers it, in any unit of time. */
  readonly period: number;
  /** Its clocks from one pulse of `vcoclk_div` to the next. */
  readonly clocksPerPulse: number;
  /** The most that it can be pulled, as a fraction. By default 0.01. */
  readonly pullRange?: number;
}

/** Shares of a phase error, for each pulse. They settle in about fifty pulses. */
const gains = { proportional: 0.3, integral: 0.03 };

/**
 * The PLL of a genlocked output, which is outside the FPGA: a phase detector, a loop filter and
 * the oscillator of `vid_clk`. Tell it when the two divided clocks rise, and read `period`.
 */
export class GenlockPll {
  /** Of `vid_clk`, from now on. */
  period: number;
  /** By how much `vcoclk_div` last came after the nearest pulse of `refclk_div`. */
  phaseError = 0;
  private lastReference: number | undefined;
  private referencePeriod: number | undefined;
  private integral = 0;

  constructor(private readonly options: PllOptions) {
    this.period = options.period;
  }

  /** `refclk_div` rises. */
  reference(time: number): void {
    if (this.lastReference !== undefined) this.referencePeriod = time - this.lastReference;
    this.lastReference = time;
  }

  /** `vcoclk_div` rises. While there is no reference, the oscillator holds its frequency. */
  feedback(time: number): void {
    const { lastReference, referencePeriod } = this;
    if (lastReference === undefined || referencePeriod === undefined) return;
    const { period, clocksPerPulse, pullRange = 0.01 } = this.options;
    const since = time - lastReference;
    const nearest = Math.round(since / referencePeriod);
    this.phaseError = nearest > 1 ? 0 : since - nearest * referencePeriod;

    const limited = (pull: number): number => Math.min(Math.max(pull, -pullRange), pullRange);
    const error = this.phaseError / (period * clocksPerPulse);
    this.integral = limited(this.integral + gains.integral * error);
    this.period = period * (1 - limited(this.integral + gains.proportional * error));
  }
}
