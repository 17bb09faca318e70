import { range } from '@ip/common';
import { outputTable, stateCount, type Code } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import type { MetricStatus } from '../data.js';
import { placesOf } from './search.js';
import type { Emit, Reading, Schedule, Search, SearchStart, Steps } from './search.js';

/** The Viterbi algorithm, a state at a time. It is the reference for the kernel and the RTL. */
export class PlainSearch implements Search {
  private code!: Code;
  private words!: Uint8Array;
  private places: number[] = [];
  private schedule: Schedule | undefined;
  private metrics = new Int32Array(0);
  private normalizations = 0;
  /** For each step whose bit has not left, and each state: the low bit of the state before. */
  private decisions: Uint8Array[] = [];

  constructor(
    private readonly config: ViterbiConfig,
    private readonly emit: Emit,
  ) {}

  start(settings: SearchStart): void {
    this.switchTo(settings);
    this.schedule = settings.schedule;
    this.metrics = new Int32Array(stateCount(settings.code));
    this.metrics[settings.state] = settings.bias;
    this.decisions = [];
  }

  switchTo(reading: Reading): void {
    if (reading.code !== this.code) this.words = outputTable(reading.code);
    this.code = reading.code;
    this.places = placesOf(reading, this.config.fields);
    this.normalizations = 0;
  }

  advance(steps: Steps, from: number, to: number, endsPacket: boolean): void {
    for (let step = from; step < to; step++) {
      this.addCompareSelect(this.branchMetrics(steps, step));
      this.normalise();
      if (this.schedule === undefined || (endsPacket && step === to - 1)) continue;
      const { traceback, chunk } = this.schedule;
      if (this.decisions.length < traceback + chunk) continue;
      this.traceBack(this.config.bestStateFinder ? this.status().bestadd : 0, chunk);
    }
  }

  finish(state: number): void {
    this.traceBack(state, this.decisions.length);
  }

  status(): MetricStatus {
    const bestmet = Math.max(...this.metrics);
    return { normalizations: this.normalizations, bestmet, bestadd: this.metrics.indexOf(bestmet) };
  }

  /** The score of each word that the step may have been sent as. */
  private branchMetrics({ symbols, erased }: Steps, step: number): number[] {
    const { fields, softBits } = this.config;
    const first = step * fields;
    const most = 2 ** softBits - 1;
    if (this.code.mode === 'tcm') {
      return range(4).map((word) => symbols[first + fields - 1 - word]! & most);
    }
    let scores = [0];
    for (const place of this.places) {
      const level = (symbols[first + place]! + 2 ** (softBits - 1)) & most;
      const [asZero, asOne] = erased?.[first + place] === 1 ? [0, 0] : [level, most - level];
      scores = scores.flatMap((score) => [score + asZero, score + asOne]);
    }
    return scores;
  }

  private addCompareSelect(scores: readonly number[]): void {
    const { metrics, words } = this;
    const states = metrics.length;
    const next = new Int32Array(states);
    const decisions = new Uint8Array(states);
    for (let state = 0; state < states; state++) {
      const before = (2 * state) % states;
      const viaEven = metrics[before]! + scores[words[2 * state]!]!;
      const viaOdd = metrics[before + 1]! + scores[words[2 * state + 1]!]!;
      decisions[state] = viaOdd > viaEven ? 1 : 0;
      next[state] = Math.max(viaEven, viaOdd);
    }
    this.metrics = next;
    this.decisions.push(decisions);
  }

  private normalise(): void {
    const topBit = 2 ** (this.config.metricBits - 1);
    if (this.metrics.some((metric) => metric < topBit)) return;
    this.metrics = this.metrics.map((metric) => metric - topBit);
    this.normalizations = (this.normalizations + 1) % 256;
  }

  /** Gives the oldest `count` bits of the path that ends in `last`. */
  private traceBack(last: number, count: number): void {
    const states = this.metrics.length;
    const bits = new Uint8Array(this.decisions.length);
    let state = last;
    for (let step = bits.length - 1; step >= 0; step--) {
      bits[step] = state >= states / 2 ? 1 : 0;
      state = ((2 * state) % states) + this.decisions[step]![state]!;
    }
    this.decisions.splice(0, count);
    this.emit(bits.subarray(0, count));
  }
}
