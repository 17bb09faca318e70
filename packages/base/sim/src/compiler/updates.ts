// What an instant, and an asynchronous reset, do to the state.
import type { Net, Netlist, NetMemory, NetRegister, NetWrite } from '@ip/hdl';
import { branch, nested, readersFirst, shareBranches, store, storeAll } from './actions.js';
import type { Action, Guarded } from './actions.js';
import { equal, extend } from './arithmetic.js';
import type { Lowering } from './lowering.js';
import type { WordGraph } from './word-graph.js';
import { cellsOf, type Cell, type Word } from './word.js';

const deepestEnable = 8;
/** A condition that clears this many registers is taken for a reset, and so for rare. */
const registersOfAReset = 4;

/** Splits what a register takes into when it changes and what to. */
function withoutHolding(words: WordGraph, next: Word, held: Word): [Word[], Word] {
  const conditions: Word[] = [];
  while (next.op === 'mux' && conditions.length < deepestEnable) {
    const [condition, ifTrue, ifFalse] = next.args as [Word, Word, Word];
    if (ifTrue !== held && ifFalse !== held) break;
    conditions.push(ifFalse === held ? condition : words.not(condition));
    next = ifFalse === held ? ifTrue : ifFalse;
  }

  const cases: [condition: Word, value: Word][] = [];
  let otherwise = next;
  for (; otherwise.op === 'mux'; otherwise = otherwise.args[2]!) {
    cases.push([otherwise.args[0]!, otherwise.args[1]!]);
  }
  if (otherwise !== held) return [conditions, next];

  const anyCase = words.fold(
    'or',
    cases.map(([condition]) => condition),
  );
  const last = cases.pop()?.[1] ?? held;
  const value = cases.reduceRight((rest, [when, then]) => words.mux(when, then, rest), last);
  return [[...conditions, anyCase], value];
}

/** Whether a multiplexer is better done as a branch after all other updates. */
function synchronousResets({ registers, resets, inputs }: Netlist): (next: Net) => boolean {
  const clears = (next: Net): boolean => next.op === 'mux' && next.args[1]!.op === 'const';
  const counts = new Map<Net | undefined, number>();
  for (const { next } of registers) {
    if (clears(next)) counts.set(next.args[0], (counts.get(next.args[0]) ?? 0) + 1);
  }
  const ports = new Set(resets.map(({ name }) => inputs.find((port) => port.name === name)?.net));
  return (next) => {
    if (!clears(next)) return false;
    const condition = next.args[0]!;
    const pin = condition.op === 'not' ? condition.args[0] : condition;
    return ports.has(pin) || counts.get(condition)! >= registersOfAReset;
  };
}

export class Updates {
  private readonly words: WordGraph;
  private readonly isReset: (next: Net) => boolean;

  constructor(
    private readonly netlist: Netlist,
    private readonly lowering: Lowering,
  ) {
    this.words = lowering.words;
    this.isReset = synchronousResets(netlist);
  }

  /** One instant, given whether each clock rises at it. */
  instant(rises: (clock: string) => Word): Action[] {
    const { clocks, memories } = this.netlist;
    // Writes on several clocks stay together, since the later of two wins.
    const sharedWrites = memories
      .filter((memory) => !isWrittenOnlyOn(memory, memory.writes[0]?.clock))
      .flatMap((memory) =>
        memory.writes.flatMap((write) =>
          branch(rises(write.clock), nested(this.write(memory, write))),
        ),
      );
    return [...clocks.flatMap((clock) => branch(rises(clock), this.edge(clock))), ...sharedWrites];
  }

  /** One round of asynchronous resets, which sets `changed` if it changes a register. */
  forcing(changed: Cell): Action[] {
    const { words, lowering } = this;
    const groups = new Map<Word, { holdsValue: Word; stores: Action[] }>();
    for (const { net, asyncReset } of this.netlist.registers) {
      if (asyncReset === undefined) continue;
      const active = lowering.bit(asyncReset.active);
      const group = groups.get(active) ?? { holdsValue: words.one, stores: [] };
      groups.set(active, group);

      const slot = lowering.state.slotOf(net);
      const value = extend(words, lowering.constant(asyncReset.value, net.width), slot);
      const holdsValue = equal(words, lowering.limbs(net), value);
      group.holdsValue = words.binary('and', group.holdsValue, holdsValue);
      group.stores.push(...storeAll(words, slot, value));
    }
    return [...groups].flatMap(([active, { holdsValue, stores }]) =>
      branch(active, branch(words.not(holdsValue), [...stores, store(words, changed, words.one)])),
    );
  }

  private edge(clock: string): Action[] {
    const { netlist, lowering } = this;
    const registers = netlist.registers.filter((register) => register.clock === clock);
    const memories = netlist.memories.filter((memory) => isWrittenOnlyOn(memory, clock));
    const changes = readersFirst(
      [
        ...memories.map((memory) => this.writes(memory)),
        ...registers.flatMap((register) => this.load(register)),
      ],
      ({ body }) => body,
    );
    const updates = readersFirst(shareBranches(changes), (actions) => actions);

    const force = (net: Net, active: Net, value: readonly Word[]): Guarded => ({
      conditions: [lowering.bit(active)],
      body: storeAll(this.words, lowering.state.slotOf(net), value),
    });
    const synchronous = registers.flatMap(({ net, next }) =>
      this.isReset(next) ? force(net, next.args[0]!, lowering.limbs(next.args[1]!)) : [],
    );
    const asynchronous = registers.flatMap(({ net, asyncReset: reset }) =>
      reset ? force(net, reset.active, lowering.constant(reset.value, net.width)) : [],
    );
    return [...updates, ...shareBranches(synchronous), ...shareBranches(asynchronous)].flat();
  }

  /** What a register does outside reset. */
  private load({ net, next }: NetRegister): Guarded[] {
    const { words, lowering } = this;
    const limbs = lowering.limbs(this.isReset(next) ? next.args[2]! : next);
    return cellsOf(lowering.state.slotOf(net)).map((cell, limb) => {
      const [conditions, value] = withoutHolding(words, limbs[limb]!, words.load(cell));
      return { conditions, body: [store(words, cell, value)] };
    });
  }

  /** A lone write may join the registers that share its enable. Several must keep their order. */
  private writes(memory: NetMemory): Guarded {
    const writes = memory.writes.map((write) => this.write(memory, write));
    return writes.length === 1 ? writes[0]! : { conditions: [], body: writes.flatMap(nested) };
  }

  private write(memory: NetMemory, { enable, address, data }: NetWrite): Guarded {
    const { words, lowering } = this;
    const { index, isInside } = lowering.address(memory, address);
    const stores = storeAll(words, lowering.state.slotOf(memory), lowering.limbs(data), index);
    return { conditions: [lowering.bit(enable), isInside], body: stores };
  }
}

function isWrittenOnlyOn({ writes }: NetMemory, clock: string | undefined): boolean {
  return writes.every((write) => write.clock === clock);
}
