import type { Net, Netlist, NetRegister } from '@ip/hdl';
import type { Clocks } from './clocks.js';
import type { Engine } from './engine.js';
import { Evaluator } from './evaluator.js';
import type { State } from './state.js';

/** The reference engine: slow, and plain enough to read as the definition of a netlist. */
export class Interpreter implements Engine {
  private readonly evaluator: Evaluator;

  constructor(
    private readonly netlist: Netlist,
    private readonly state: State,
    private readonly clocks: Clocks,
  ) {
    this.evaluator = new Evaluator(state, netlist.nets.length);
  }

  value(net: Net): bigint {
    return this.evaluator.value(net);
  }

  settle(): void {
    const { state } = this;
    for (;;) {
      this.evaluator.forget();
      const forced = this.netlist.registers.filter(
        (register) =>
          this.isInReset(register) && this.value(register.net) !== register.asyncReset!.value,
      );
      if (forced.length === 0) return;
      for (const { net, asyncReset } of forced) state.write(state.slotOf(net), asyncReset!.value);
    }
  }

  advance(time: number, end: number, until?: Net): number {
    while (time < end && !this.isHigh(until)) {
      const instant = this.clocks.instantAfter(time);
      const rising = this.clocks.risingAt(instant);
      const breaks = this.netlist.assertions.some(
        ({ clock, fails }) => rising.includes(clock) && this.isHigh(fails),
      );
      if (breaks) break;
      this.takeEdges(rising);
      time = instant;
    }
    return time;
  }

  private takeEdges(rising: readonly string[]): void {
    const { netlist, state } = this;
    const loads = netlist.registers
      .filter((register) => rising.includes(register.clock) && !this.isInReset(register))
      .map(({ net, next }) => ({ slot: state.slotOf(net), value: this.value(next), index: 0 }));
    const writes = netlist.memories.flatMap((memory) =>
      memory.writes
        .filter(({ clock, enable }) => rising.includes(clock) && this.isHigh(enable))
        .map(({ address, data }) => ({
          slot: state.slotOf(memory),
          value: this.value(data),
          index: Number(this.value(address)),
        }))
        .filter(({ index }) => index < memory.depth),
    );
    for (const { slot, value, index } of [...loads, ...writes]) state.write(slot, value, index);
    this.settle();
  }

  private isInReset({ asyncReset }: NetRegister): boolean {
    return this.isHigh(asyncReset?.active);
  }

  private isHigh(net: Net | undefined): boolean {
    return net !== undefined && this.value(net) === 1n;
  }
}
