import type {
  Attributes,
  Clocking,
  CrossingKind,
  Node,
  RegisterNode,
  Update,
} from '../graph/graph.js';
import { siteForFaults } from '../graph/site.js';
import { currentDraft, fault } from './draft.js';
import { local } from './nodes.js';
import { IntType, type Signal, type Type, type Value } from './signal.js';
import { assignedNode, reader } from './wires.js';

/** A register. The last `next` in force wins; with none it holds its value. */
export type Reg<S extends Signal> = S & { next(value: Value<S>): void };

export interface RegOptions<S extends Signal> {
  /** Its value in reset. Without one, reset leaves it alone. */
  readonly reset?: Value<S>;
  /** Its value at power-up. Without one, it starts as junk. */
  readonly initial?: Value<S>;
  /** For the crossings of @ip/blocks, which are the ones to use. */
  readonly crossing?: CrossingKind;
  readonly attributes?: Attributes;
}

export interface RegSpec<S extends Signal> {
  readonly type: Type<S>;
  readonly options: RegOptions<S>;
}

/** Describes a register for `m.regs`. */
export function reg<S extends Signal>(
  type: Type<S>,
  options: NoInfer<RegOptions<S>> = {},
): RegSpec<S> {
  return { type, options };
}

export function registerNode(
  wantedName: string,
  { type, options }: RegSpec<Signal>,
  clocking: Clocking,
  group: object,
  updates: readonly Update[],
): RegisterNode {
  const owner = currentDraft();
  const name = owner.takeName(wantedName);
  const complain = (problem: string): void => fault(`${owner.path}.${name} ${problem}`);

  const constantFor = (option: 'reset' | 'initial'): Node | undefined => {
    if (options[option] === undefined) return undefined;
    const node = type.nodeOf(options[option], (problem) =>
      complain(`is ${type.toString()} but its ${option} value ${problem}`),
    );
    if (node.op !== 'const') complain(`needs a constant as its ${option} value`);
    return node;
  };
  const startsReset = clocking.resetsAtPowerUp === true;
  if (options.reset !== undefined && clocking.reset === undefined && !startsReset) {
    complain('has a reset value, but its domain has no reset');
  }
  local(clocking.clock);

  const node: RegisterNode = {
    op: 'reg',
    name,
    width: type.width,
    signed: type instanceof IntType && type.signed === true,
    args: [],
    owner,
    site: siteForFaults(),
    clocking,
    updates,
    resetValue: clocking.reset === undefined ? undefined : constantFor('reset'),
    initial: constantFor('initial') ?? (startsReset ? constantFor('reset') : undefined),
    crossing: options.crossing,
    attributes: options.attributes ?? {},
    group,
  };
  if (type.width > 0) owner.registers.push(node);
  return node;
}

export function declareRegister<S extends Signal>(
  name: string,
  spec: RegSpec<S>,
  clocking: Clocking,
  group: object,
): Reg<S> {
  const updates: Update[] = [];
  const node = registerNode(name, spec, clocking, group, updates);
  const next = (given: Value<S>): void => {
    const value = assignedNode(node, spec.type, given);
    if (value === undefined) return;
    const when = currentDraft().condition;
    const isAlways = when === undefined || (when.op === 'const' && when.value === 1n);
    if (isAlways) updates.splice(0, updates.length, { when: undefined, value });
    else updates.push({ when, value });
  };
  return Object.assign(reader(node, spec.type), { next });
}
