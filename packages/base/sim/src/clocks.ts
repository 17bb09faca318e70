import { Refusal, suggestion } from '@ip/common';

const defaultPeriod = 10;
const maxPeriod = 2 ** 31 - 1;

/** When each clock rises: at every multiple of its period, time 0 aside. */
export class Clocks {
  readonly periods: ReadonlyMap<string, number>;

  constructor(
    readonly names: readonly string[],
    periods: Readonly<Record<string, number>> = {},
  ) {
    const given = new Map(Object.entries(periods));
    this.periods = new Map(names.map((name) => [name, given.get(name) ?? defaultPeriod]));
    for (const [name, period] of given) {
      this.periodOf(name);
      if (Number.isInteger(period) && period >= 1 && period <= maxPeriod) continue;
      throw new Refusal(
        `the period of ${name} is ${period}; use a whole number, 1 to ${maxPeriod}`,
      );
    }
  }

  /** The period of a clock, by default the first. */
  periodOf(name: string | undefined = this.names[0]): number {
    if (name === undefined) throw new Refusal('the design has no clock');
    const period = this.periods.get(name);
    if (period === undefined)
      throw new Refusal(`no clock ${name}; ${suggestion(name, this.names)}`);
    return period;
  }

  get slowest(): string | undefined {
    return this.names.toSorted((a, b) => this.periodOf(b) - this.periodOf(a))[0];
  }

  /** The edges of a clock up to and including `time`. */
  edgesBy(time: number, name?: string): number {
    return Math.floor(time / this.periodOf(name));
  }

  /** The first time after `time` at which any clock rises. */
  instantAfter(time: number): number {
    let instant = (this.edgesBy(time) + 1) * this.periodOf();
    for (const period of this.periods.values()) {
      instant = Math.min(instant, (Math.floor(time / period) + 1) * period);
    }
    return instant;
  }

  risingAt(instant: number): string[] {
    return this.names.filter((name) => instant % this.periodOf(name) === 0);
  }
}
