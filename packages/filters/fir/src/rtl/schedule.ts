// The core works output by output. A job makes one output frame: for each slot in turn, it takes
// `steps` clocks, and on each of them every multiplier works on one term of the sum. Jobs repeat
// in rounds, after which the polyphase arms come round again.
import { ceilDiv, gcd, range } from '@ip/common';
import { isStructuralZero, type FirConfig } from '../config.js';

/** One product of a sum. Ages count input samples back from the newest that the job needs. */
export interface Term {
  /** The coefficient's index in its bank. */
  readonly word: number;
  /** The sample that the coefficient multiplies. */
  readonly near?: number;
  /** The sample under its mirror image, which is added to that or, if antisymmetric, subtracted. */
  readonly far?: number;
}

/** Where a job is: its round, and the step within its slot. */
export interface Moment {
  readonly round: number;
  readonly step: number;
}

/** The terms of the outputs of one phase. With `fold`, mirrored taps in that phase share one. */
function armOf(config: FirConfig, phase: number, fold: boolean): Term[] {
  const { taps, words, interpolation, symmetry } = config;
  const ageOf = (tap: number): number => (tap - phase) / interpolation;
  const terms: Term[] = [];
  for (let tap = phase; tap < taps; tap += interpolation) {
    if (isStructuralZero(config, tap)) continue;
    const mirror = taps - 1 - tap;
    const isPaired = fold && mirror !== tap && mirror % interpolation === phase;
    if (tap < words) {
      terms.push({ word: tap, near: ageOf(tap), far: isPaired ? ageOf(mirror) : undefined });
    } else if (!isPaired) {
      terms.push({ word: mirror, [symmetry === 'symmetric' ? 'near' : 'far']: ageOf(tap) });
    }
  }
  return terms;
}

export class Schedule {
  readonly rounds: number;
  readonly steps: number;
  /** In each lane of each output group. */
  readonly multipliers: number;
  /** Whether any term needs an adder or subtractor before its multiplier. */
  readonly hasPreAdders: boolean;
  private readonly arms: readonly (readonly Term[])[];

  constructor(private readonly config: FirConfig) {
    const { interpolation, decimation, source, symmetry } = config;
    this.rounds = interpolation / gcd(source.lanes * decimation, interpolation);

    // With a common factor, some phases never give an output that is kept.
    const stride = gcd(decimation, interpolation);
    const isUsed = (phase: number): boolean => (phase - config.decimationPhase) % stride === 0;
    const armsFor = (fold: boolean): Term[][] =>
      range(interpolation).map((phase) => (isUsed(phase) ? armOf(config, phase, fold) : []));
    const longest = (arms: readonly (readonly Term[])[]): number =>
      Math.max(1, ...arms.map(({ length }) => length));
    const clocksPerSlot = Math.floor(source.slots / source.perWire);
    const cost = (arms: readonly (readonly Term[])[]): number =>
      ceilDiv(longest(arms), clocksPerSlot);

    // Folding doubles the reads of the history, so it is done only where it saves a multiplier.
    const [plain, folded] = [armsFor(false), armsFor(symmetry !== 'none')];
    this.arms = cost(folded) < cost(plain) ? folded : plain;
    this.multipliers = cost(this.arms);
    this.steps = ceilDiv(longest(this.arms), this.multipliers);
    this.hasPreAdders = this.arms.some((arm) => arm.some(({ far }) => far !== undefined));
  }

  /** The index, in its channel, of the newest input sample that a job needs. */
  newest(job: number): number {
    return this.outputAt(job, this.config.source.lanes - 1).newest;
  }

  /** How many samples newer the next job's window is. */
  advance(round: number): number {
    return this.newest(round + 1) - this.newest(round);
  }

  /** The age of the newest sample in one lane's sum. */
  laneAge(lane: number, round: number): number {
    return this.newest(round) - this.outputAt(round, lane).newest;
  }

  /** What a multiplier works on at a moment; undefined if it rests. */
  term(lane: number, multiplier: number, { round, step }: Moment): Term | undefined {
    const term = this.arms[this.outputAt(round, lane).phase]![multiplier * this.steps + step];
    if (term === undefined) return undefined;
    const older = (age: number | undefined): number | undefined =>
      age === undefined ? undefined : age + this.laneAge(lane, round);
    return { word: term.word, near: older(term.near), far: older(term.far) };
  }

  /** A value for every moment, round by round. */
  tabulate<T>(valueAt: (moment: Moment) => T): T[][] {
    return range(this.rounds).map((round) =>
      range(this.steps).map((step) => valueAt({ round, step })),
    );
  }

  /**
   * The least and the most that a wire can have brought beyond a job's newest frame, `clocks` after
   * the job starts. A job starts once that frame is in and the job before it is done, so the most
   * comes in a run of jobs with no pause, while the input arrives as fast as it may.
   */
  backlog(clocks: number): { min: number; max: number } {
    const { sink, source, interpolation, decimation, clocksPerSample } = this.config;
    const period = range(interpolation * sink.lanes);
    const leftovers = period.map((job) => sink.lanes - 1 - (this.newest(job) % sink.lanes));

    // A frame with gaps in it can end just before the next begins; a frame of one beat cannot.
    const beatsIn = (time: number): number =>
      Math.floor(time / clocksPerSample) * sink.perWire +
      (sink.perWire > 1 ? Math.min(time % clocksPerSample, sink.perWire) : 0);
    const growth = period.map((jobs) => {
      const arrived = sink.lanes * beatsIn(jobs * source.perWire * this.steps + clocks);
      const passed = Math.floor((jobs * source.lanes * decimation) / interpolation);
      return arrived - passed * sink.perWire;
    });
    return { min: Math.min(...leftovers), max: Math.max(...leftovers) + Math.max(...growth) };
  }

  private outputAt(job: number, lane: number): { newest: number; phase: number } {
    const { source, decimation, decimationPhase, interpolation } = this.config;
    const position = (job * source.lanes + lane) * decimation + decimationPhase;
    const newest = Math.floor(position / interpolation);
    return { newest, phase: position - newest * interpolation };
  }
}
