import type { Net, Netlist } from '@ip/hdl';
import type { Clocks } from './clocks.js';
import { Compiler } from './compiler/compiler.js';
import type { Advance } from './compiler/time-loop.js';
import type { Engine } from './engine.js';
import { Evaluator } from './evaluator.js';
import type { Slot, State } from './state.js';

/** V8 does not replace a loop while it runs, so a long run comes back after this many cycles. */
const cyclesPerCall = 1 << 14;

/** Runs a design as WebAssembly, compiling each part when it is first needed. */
export class WasmEngine implements Engine {
  private readonly compiler: Compiler;
  /** Inner signals are worked out from the state on request, and so cost a run nothing. */
  private readonly evaluator: Evaluator;
  private readonly applyResets: (() => void) | undefined;
  /** By the net that stops them. */
  private readonly advancers = new Map<Net | undefined, Advance>();
  private readonly timePerCall: number;
  private readonly outputs = new Map<Net, Slot>();
  private writeOutputs: (() => void) | undefined;
  private areOutputsWritten = false;

  constructor(
    netlist: Netlist,
    private readonly state: State,
    private readonly clocks: Clocks,
  ) {
    this.compiler = new Compiler(netlist, state);
    this.evaluator = new Evaluator(state, netlist.nets.length);
    this.applyResets = this.compiler.settle();
    this.timePerCall = cyclesPerCall * Math.min(...clocks.periods.values());
    for (const { net } of netlist.outputs) {
      if (net.args.length > 0) this.outputs.set(net, state.allocate(net.width));
    }
  }

  value(net: Net): bigint {
    const { state } = this;
    if (net.op === 'reg' || net.op === 'input') return state.read(state.slotOf(net));
    const slot = this.outputs.get(net);
    if (slot === undefined) return this.evaluator.value(net);

    if (!this.areOutputsWritten) {
      this.writeOutputs ??= this.compiler.observe(this.outputs);
      this.writeOutputs();
      this.areOutputsWritten = true;
    }
    return state.read(slot);
  }

  settle(): void {
    this.applyResets?.();
    this.forget();
  }

  advance(time: number, end: number, until?: Net): number {
    let advance = this.advancers.get(until);
    if (advance === undefined) {
      advance = this.compiler.advance(this.clocks, until);
      this.advancers.set(until, advance);
    }
    this.forget();
    while (time < end) {
      const pause = Math.min(time + this.timePerCall, end);
      time = advance(time, pause);
      if (time < pause) break;
    }
    return time;
  }

  private forget(): void {
    this.evaluator.forget();
    this.areOutputsWritten = false;
  }
}
