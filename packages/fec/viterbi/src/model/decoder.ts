import { stateCount } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import type { MetricStatus, PacketReport, ViterbiOutput } from '../data.js';
import { ByteQueue } from './byte-queue.js';
import { Estimator } from './estimator.js';
import type { Emit, Search, Steps } from './search.js';
import type { Settings } from './settings.js';

export type SearchKind = new (config: ViterbiConfig, emit: Emit) => Search;

/** Decodes well-formed packets, and gathers their bits and status. */
export class Decoder {
  private readonly search: Search;
  private readonly estimator: Estimator | undefined;
  private settings!: Settings;
  private readonly bits = new ByteQueue();
  private ends: PacketReport[] = [];
  private trace: { steps: MetricStatus[]; counts: number[] } | undefined;
  private isFirstBit = false;
  /** A tail-biting block, with room to go round it by a traceback on either side. */
  private readonly block: { symbols: Int32Array; erased: Uint8Array };
  private blockSteps = 0;
  private readonly wrappedBits = new ByteQueue();

  constructor(
    private readonly config: ViterbiConfig,
    Search: SearchKind,
  ) {
    const { isTailBiting, maxBlock, traceback, fields } = config;
    this.search = new Search(config, (bits) =>
      isTailBiting ? this.wrappedBits.append(bits.length).set(bits) : this.release(bits),
    );
    this.estimator = config.berEstimator ? new Estimator(config) : undefined;
    const size = isTailBiting ? (maxBlock + 2 * traceback) * fields : 0;
    this.block = { symbols: new Int32Array(size), erased: new Uint8Array(size) };
  }

  start(settings: Settings): void {
    this.settings = settings;
    this.search.start(this.config.isTailBiting ? { ...settings, bias: 0 } : settings);
    this.blockSteps = 0;
    this.isFirstBit = true;
    if (this.estimator !== undefined) this.estimator.state = settings.state;
  }

  /** Changes the code in mid-stream. */
  switchTo(settings: Settings): void {
    this.settings = settings;
    this.search.switchTo(settings);
  }

  take(steps: Steps, from: number, to: number, endsPacket: boolean): void {
    this.estimator?.receive(this.settings, steps, from, to);
    if (!this.config.isTailBiting) return this.advance(steps, from, to, endsPacket);

    const { fields } = this.config;
    const at = (this.settings.traceback + this.blockSteps) * fields;
    const [first, last] = [from * fields, to * fields];
    this.block.symbols.set(steps.symbols.subarray(first, last), at);
    if (steps.erased === undefined) this.block.erased.fill(0, at, at + last - first);
    else this.block.erased.set(steps.erased.subarray(first, last), at);
    this.blockSteps += to - from;
  }

  /** The final traceback. That of a tail-biting block always starts at the best state. */
  finish(from: number | 'best'): void {
    const { isTailBiting } = this.config;
    if (isTailBiting) this.goRound();
    const status = this.search.status();
    const state = isTailBiting || from === 'best' ? status.bestadd : from;
    this.search.finish(state & (stateCount(this.settings.code) - 1));
    if (isTailBiting) this.releaseBlock();
    this.ends.push({ ...status, bits: this.bits.length, numerr: this.estimator?.count ?? 0 });
  }

  clearCount(): void {
    if (this.estimator !== undefined) this.estimator.count = 0;
  }

  startTrace(): void {
    this.trace = { steps: [], counts: [] };
  }

  /** What has come out since the last call. The bits are lent until the decoder is next used. */
  output(): Omit<ViterbiOutput, 'error'> {
    const { ends, trace } = this;
    this.ends = [];
    this.trace = undefined;
    const output = { bits: this.bits.take(), ends, numerr: this.estimator?.count ?? 0 };
    if (trace === undefined) return output;

    const numerr = new Uint32Array(output.bits.length);
    numerr.set(trace.counts);
    const normalizations = Uint8Array.from(trace.steps, (status) => status.normalizations);
    const bestmet = Int32Array.from(trace.steps, (status) => status.bestmet);
    const bestadd = Uint8Array.from(trace.steps, (status) => status.bestadd);
    return { ...output, trace: { normalizations, bestmet, bestadd, numerr } };
  }

  private advance(steps: Steps, from: number, to: number, endsPacket: boolean): void {
    if (this.trace === undefined) return this.search.advance(steps, from, to, endsPacket);
    for (let step = from; step < to; step++) {
      this.search.advance(steps, step, step + 1, endsPacket && step === to - 1);
      this.trace.steps.push(this.search.status());
    }
  }

  private release(bits: Uint8Array): void {
    if (this.isFirstBit) this.clearCount();
    this.isFirstBit = false;
    this.estimator?.compare(bits, this.trace?.counts);
    this.bits.append(bits.length).set(bits);
  }

  /** A short block may be gone round several times. */
  private goRound(): void {
    const { fields } = this.config;
    const margin = this.settings.traceback * fields;
    const period = this.blockSteps * fields;
    for (const values of [this.block.symbols, this.block.erased]) {
      for (let index = 0; index < margin; index++) {
        values[margin + period + index] = values[margin + index]!;
        values[margin - 1 - index] = values[margin + period - 1 - index]!;
      }
    }
    this.advance(this.block, 0, (period + 2 * margin) / fields, true);
  }

  private releaseBlock(): void {
    const { traceback, code } = this.settings;
    const bits = this.wrappedBits.take().subarray(traceback, traceback + this.blockSteps);
    if (this.estimator !== undefined) {
      let state = 0;
      for (let age = 0; age < code.constraintLength - 1; age++) {
        state = 2 * state + bits.at(-1 - (age % bits.length))!;
      }
      this.estimator.state = state;
    }
    this.release(bits);
  }
}
