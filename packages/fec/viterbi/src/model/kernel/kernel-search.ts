import { createMemory } from '@ip/wasm';
import type { ViterbiConfig } from '../../config.js';
import type { MetricStatus } from '../../data.js';
import type { Emit, Reading, Schedule, Search, SearchStart, Steps } from '../search.js';
import { Kernel } from './kernel.js';
import { Arrangement, batchSteps, layoutOf, type Layout } from './layout.js';

const endless: Schedule = { traceback: 2 ** 29, chunk: 0 };

/**
 * The search on WebAssembly SIMD. Its lanes hold each metric less the least one. That least one is
 * kept here, and gives the normalisations: one happens whenever it passes a multiple of 2^(W-1).
 */
export class KernelSearch implements Search {
  private readonly layout: Layout;
  private readonly memory: WebAssembly.Memory;
  private readonly bytes: Uint8Array;
  private readonly kernels: Kernel[] = [];
  private readonly topBit: number;
  private kernel!: Kernel;
  private schedule = endless;
  private least = 0;
  /** Steps until the start's bias has reached every state. Till then, lanes have no room to spare. */
  private warmUp = 0;
  /** Counts of the steps in memory: those whose bits are settled, those in `path`, and all. */
  private settled = 0;
  private traced = 0;
  private stored = 0;

  constructor(
    private readonly config: ViterbiConfig,
    private readonly emit: Emit,
  ) {
    this.layout = layoutOf(config);
    this.memory = createMemory(this.layout.size);
    this.bytes = new Uint8Array(this.memory.buffer);
    this.topBit = 2 ** (config.metricBits - 1);
  }

  start(settings: SearchStart): void {
    this.switchTo(settings);
    this.kernel.setMetrics(settings.state, settings.bias);
    this.schedule = settings.schedule ?? endless;
    this.warmUp = settings.code.constraintLength - 1;
    this.least = this.settled = this.traced = this.stored = 0;
  }

  switchTo({ code, rotation }: Reading): void {
    const { config, layout } = this;
    const index = config.codes.indexOf(code) * config.maxOutputs + rotation;
    this.kernel = this.kernels[index] ??= new Kernel(
      { code, rotation, config, layout, arrangement: new Arrangement(code, config.metricBits) },
      this.memory,
    );
    this.kernel.enter();
    this.least %= this.topBit;
  }

  advance(steps: Steps, from: number, to: number, endsPacket: boolean): void {
    for (let first = from; first < to;) {
      const count = Math.min(to - first, this.warmUp > 0 ? this.warmUp : batchSteps);
      this.kernel.load(steps, first, first + count);
      first += count;
      this.warmUp = Math.max(0, this.warmUp - count);
      this.runBatch(count, endsPacket && first === to);
      this.release();
    }
  }

  finish(state: number): void {
    const { routines, places } = this.kernel;
    routines.traceBack(places[state]!, this.stored, this.traced, this.settled);
    this.settled = this.traced = this.stored;
    this.release();
  }

  status(): MetricStatus {
    const best = this.kernel.routines.best();
    return {
      normalizations: Math.floor(this.least / this.topBit),
      bestmet: (this.least % this.topBit) + (best >>> 8),
      bestadd: best & 255,
    };
  }

  private runBatch(count: number, endsPacket: boolean): void {
    const { forward, best, traceBack } = this.kernel.routines;
    const { places } = this.kernel;
    const { bestStateFinder } = this.config;
    const { traceback, chunk } = this.schedule;
    let { settled, traced, stored, least } = this;

    for (let done = 0; done < count;) {
      const due = settled + traceback + chunk;
      const run = Math.min(count - done, due - stored);
      least += forward(done, stored, run);
      done += run;
      stored += run;
      if (stored < due || (endsPacket && done === count)) break;
      traceBack(bestStateFinder ? places[best() & 255]! : 0, stored, traced, settled);
      traced = stored;
      settled += chunk;
    }
    this.settled = settled;
    this.traced = traced;
    this.stored = stored;
    this.least = least % (256 * this.topBit);
  }

  /** Gives the settled bits, and moves the other steps to the front. */
  private release(): void {
    const { settled, traced, stored, bytes } = this;
    if (settled === 0) return;
    const { bits, path, decisions } = this.layout;
    const { decisionBytes } = this.kernel.plan.arrangement;
    this.kernel.routines.readBits(settled);
    this.emit(bytes.subarray(bits, bits + settled));

    bytes.copyWithin(path, path + settled, path + traced);
    const [first, last] = [settled * decisionBytes, stored * decisionBytes];
    bytes.copyWithin(decisions, decisions + first, decisions + last);
    this.settled = 0;
    this.traced -= settled;
    this.stored -= settled;
  }
}
