import { range } from '@ip/common';
import { instantiate, ModuleBuilder } from '@ip/wasm';
import type { Steps } from '../search.js';
import { defineBest, defineReadBits, defineTraceBack } from './backward.js';
import { defineForward } from './forward.js';
import type { Plan } from './layout.js';
import { defineWeigh, laneMasks, scoreTable, tableAddress } from './scores.js';

export interface Routines {
  readonly weigh: (bytes: number) => void;
  readonly forward: (input: number, step: number, count: number) => number;
  readonly best: () => number;
  readonly traceBack: (place: number, end: number, traced: number, first: number) => void;
  readonly readBits: (count: number) => void;
}

/** The routines for one code and rotation, with a view of the memory in their lanes. */
export class Kernel {
  readonly routines: Routines;
  /** By state. */
  readonly places: Uint8Array;
  private readonly view: Uint8Array | Uint16Array | Uint32Array;
  private readonly masks: number[];
  private readonly stateInLane: number[];

  constructor(
    readonly plan: Plan,
    memory: WebAssembly.Memory,
  ) {
    const module = new ModuleBuilder();
    const parts = [defineWeigh, defineForward, defineBest, defineTraceBack, defineReadBits];
    for (const define of parts) define(module, plan);
    this.routines = instantiate<Routines>(module.compile(), memory);

    const { arrangement } = plan;
    this.view = new arrangement.lanes.Array(memory.buffer);
    this.view.set(scoreTable(plan), this.indexOf(tableAddress(plan)));
    this.masks = laneMasks(plan);
    this.places = Uint8Array.from(range(arrangement.states), (state) => arrangement.placeOf(state));
    this.stateInLane = range(2 * arrangement.groups)
      .flatMap((vector) => arrangement.slotsOf(vector))
      .map((slot) => arrangement.mirror(slot));
  }

  /** Takes over the memory from the kernel of another code. */
  enter(): void {
    this.view.set(this.masks, this.indexOf(this.plan.layout.masks));
  }

  setMetrics(state: number, bias: number): void {
    const metrics = this.stateInLane.map((held) => (held === state ? bias : 0));
    this.view.set(metrics, this.indexOf(this.plan.layout.metrics));
  }

  /** Makes these steps the batch that `forward` reads. */
  load({ symbols, erased }: Steps, from: number, to: number): void {
    const { layout, config, arrangement } = this.plan;
    const [first, last] = [from * config.fields, to * config.fields];
    const weights = this.indexOf(layout.weights);
    this.view.set(symbols.subarray(first, last), this.indexOf(layout.levels));
    if (erased === undefined) this.view.fill(0, weights, weights + last - first);
    else this.view.set(erased.subarray(first, last), weights);
    this.routines.weigh((last - first) * arrangement.lanes.bytes);
  }

  private indexOf(address: number): number {
    return address / this.plan.arrangement.lanes.bytes;
  }
}
