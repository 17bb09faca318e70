import { dependenciesFirst, type Net, type Netlist } from '@ip/hdl';
import { brIf, i32, i64, instantiate, loop, ModuleBuilder } from '@ip/wasm';
import type { I32, Statement } from '@ip/wasm';
import type { Clocks } from '../clocks.js';
import type { Slot, State } from '../state.js';
import { branch, store, storeAll } from './actions.js';
import { emitActions } from './emit.js';
import { loadCell, storeCell } from './instructions.js';
import { Lowering } from './lowering.js';
import { emitTimeLoop, type Advance } from './time-loop.js';
import { Updates } from './updates.js';
import { cellsOf, type Cell, type Word } from './word.js';

const isSet = (flag: Cell): I32 => i32.wrapI64(loadCell(flag));

/**
 * Compiles the things that a simulator does to a state, each as a module of its own. The stages
 * are `Lowering` (nets to words), `Updates` (registers and memories to actions), `schedule`,
 * `partition` and `emitActions`.
 */
export class Compiler {
  private readonly lowering: Lowering;
  private readonly updates: Updates;
  /** Everything that asynchronous resets depend on. */
  private readonly resetCone: readonly Net[];

  constructor(
    private readonly netlist: Netlist,
    private readonly state: State,
  ) {
    this.lowering = new Lowering(state);
    this.updates = new Updates(netlist, this.lowering);
    const resets = netlist.registers.flatMap(({ asyncReset }) => asyncReset?.active ?? []);
    this.resetCone = dependenciesFirst(resets, ({ args }) => args);
  }

  /** A function that applies asynchronous resets, if the design has any. */
  settle(): (() => void) | undefined {
    if (this.resetCone.length === 0) return undefined;
    const module = new ModuleBuilder();
    return this.procedure(module, this.forcing(module));
  }

  /** A function that writes the value of each net to its slot. */
  observe(slots: ReadonlyMap<Net, Slot>): () => void {
    const { lowering } = this;
    const module = new ModuleBuilder();
    const stores = [...slots].flatMap(([net, slot]) =>
      storeAll(lowering.words, slot, lowering.limbs(net)),
    );
    return this.procedure(module, emitActions(module, this.state, stores).call());
  }

  /** A function that takes instants, and stops as `Engine.advance` does. */
  advance({ periods }: Clocks, until: Net | undefined): Advance {
    const { lowering } = this;
    const { words } = lowering;
    const flags = new Map([...periods.keys()].map((clock) => [clock, this.flag()]));
    const rises = (clock: string): Word =>
      flags.size === 1 ? words.one : words.load(flags.get(clock)!);

    const stopped = this.flag();
    const stops = words.fold('or', [
      until === undefined ? words.zero : lowering.bit(until),
      ...this.netlist.assertions.map(({ clock, fails }) =>
        words.binary('and', rises(clock), lowering.bit(fails)),
      ),
    ]);
    const actions = [
      store(words, stopped, stops),
      ...branch(words.not(stops), this.updates.instant(rises)),
    ];

    const module = new ModuleBuilder();
    const edgesCanReset = this.resetCone.some(({ op }) => op === 'reg' || op === 'read');
    emitTimeLoop(module, {
      clocks: [...periods].map(([clock, period]) => ({ period, rises: flags.get(clock)! })),
      takeInstant: emitActions(module, this.state, actions).call(),
      stopped: isSet(stopped),
      afterInstant: edgesCanReset ? this.forcing(module) : [],
    });
    return instantiate<{ advance: Advance }>(module.compile(), this.state.memory).advance;
  }

  /** Goes round again after any change, since one reset may lead to another. */
  private forcing(module: ModuleBuilder): Statement {
    const changed = this.flag();
    const round = emitActions(module, this.state, this.updates.forcing(changed));
    return loop((again) => [
      storeCell(changed, i64.const(0)),
      round.call(),
      brIf(again, isSet(changed)),
    ]);
  }

  private procedure(module: ModuleBuilder, body: Statement): () => void {
    module.func({ export: 'main' }, () => body);
    return instantiate<{ main: () => void }>(module.compile(), this.state.memory).main;
  }

  private flag(): Cell {
    return cellsOf(this.state.allocate(1))[0]!;
  }
}
