import type {
  Assertion,
  Clocking,
  MemoryGraph,
  MemoryWrite,
  ModuleGraph,
  Node,
  RegisterNode,
} from '../graph/graph.js';
import { dependenciesFirst, modulesOf } from '../graph/walk.js';
import type { Expressions } from './expressions.js';
import { possibleUpdates } from '../emit/liveness.js';
import { updateSteps } from '../emit/registers.js';
import { block, indent, literal, stringLiteral } from './syntax.js';

/** Quartus refuses a loop of more than 5000 turns. */
const loopLimit = 4096;

function guarded(x: Expressions, when: Node | undefined, name: string, body: string[]): string[] {
  const isAlways = when === undefined || (when.op === 'const' && when.value === 1n);
  return isAlways ? body : block(`if (${x.code(when, `${name}_when`)})`, body);
}

function ifElse(head: string, body: string[], otherwise: string[]): string[] {
  if (otherwise.length === 0) return block(head, body);
  return [`${head} begin`, ...indent(body), 'end else begin', ...indent(otherwise), 'end'];
}

function onClock(x: Expressions, { clock }: Clocking, body: string[], also = ''): string[] {
  return block(`always @(posedge ${x.name(clock, 'clock')}${also})`, body);
}

function updateStatements(x: Expressions, registers: readonly RegisterNode[]): string[] {
  const steps = updateSteps(registers, ({ name }, value) => `${name} <= ${x.code(value, name)};`);
  const statements = steps.flatMap(({ when, name, body }) => guarded(x, when, name, body));
  // A register whose every update was ruled out still needs a driver.
  const held = registers.filter((register) => possibleUpdates(register).length === 0);
  return [...statements, ...held.map((node) => `${node.name} <= ${x.code(node, node.name)};`)];
}

/** Like `updateStatements`, but no edge assigns the register twice. */
function exclusiveUpdates(x: Expressions, register: RegisterNode): string[] {
  const { name } = register;
  if (possibleUpdates(register).length < 2) return updateStatements(x, [register]);
  return possibleUpdates(register).reduce<string[]>((earlier, { when, value }) => {
    const assignment = [`${name} <= ${x.code(value, name)};`];
    if (when === undefined) return assignment;
    return ifElse(`if (${x.code(when, `${name}_when`)})`, assignment, earlier);
  }, []);
}

/**
 * Everything that asynchronous resets depend on. A simulator shows an assignment that a later one
 * overrides as a pulse of no length, which is enough to wake a process that waits on a reset.
 */
export function findResetSources(top: ModuleGraph): Set<Node> {
  const resets = modulesOf(top)
    .flatMap(({ registers }) => registers)
    .flatMap(({ clocking: { reset } }) => (reset?.async === true ? [reset.node] : []));
  return new Set(dependenciesFirst(resets, ({ args }) => args));
}

export function registerProcess(
  x: Expressions,
  registers: readonly RegisterNode[],
  resetSources: ReadonlySet<Node>,
): string[] {
  const { clocking, name } = registers[0]!;
  const mayNotPulse = resetSources.has(registers[0]!);
  const statements = mayNotPulse
    ? exclusiveUpdates(x, registers[0]!)
    : updateStatements(x, registers);
  const updates = guarded(x, clocking.enable, name, statements);
  const resets = registers
    .filter(({ resetValue }) => resetValue !== undefined)
    .map((register) => `${register.name} <= ${x.code(register.resetValue!, register.name)};`);
  if (resets.length === 0) return onClock(x, clocking, updates);

  const { node, activeLow, async } = clocking.reset!;
  const pin = x.name(node, `${name}_reset`);
  const ifReset = `if (${activeLow ? '!' : ''}${pin})`;
  // Written last, a synchronous reset does not become the enable of the registers without one.
  if (!async && !mayNotPulse) return onClock(x, clocking, [...updates, ...block(ifReset, resets)]);

  const also = async ? ` or ${activeLow ? 'negedge' : 'posedge'} ${pin}` : '';
  return onClock(x, clocking, ifElse(ifReset, resets, updates), also);
}

/** A true dual-port RAM is inferred only from a process for each port. */
export function memoryProcesses(
  x: Expressions,
  { name, writes }: MemoryGraph,
  isLive: (node: Node) => boolean,
): string[] {
  const statements = ({ clocking, enable, address, data, readBack }: MemoryWrite): string[] => {
    const index = address.width === 0 ? '0' : x.name(address, `${name}_address`);
    const write = guarded(x, enable, name, [`${name}[${index}] <= ${x.code(data, name)};`]);
    const read = readBack !== undefined && isLive(readBack) ? updateStatements(x, [readBack]) : [];
    return guarded(x, clocking.enable, name, [...write, ...read]);
  };

  // Plain writes on one clock share a process, which is what makes the later one win.
  const processes = new Map<object, MemoryWrite[]>();
  for (const write of writes) {
    const key = write.readBack ?? write.clocking.clock;
    processes.set(key, [...(processes.get(key) ?? []), write]);
  }
  return [...processes.values()].flatMap((ports) =>
    onClock(x, ports[0]!.clocking, ports.flatMap(statements)),
  );
}

export function memoryContents(memory: MemoryGraph, counter: () => string): string[] {
  const { name, width, depth, initial } = memory;
  if (initial === undefined) return [];
  const listed = initial.slice(0, initial.findLastIndex((word) => word !== 0n) + 1);
  const body = listed.map((word, index) => `${name}[${index}] = ${literal(word, width)};`);
  if (listed.length === depth) return block('initial', body);

  const i = counter();
  for (let start = listed.length; start < depth; start += loopLimit) {
    const end = Math.min(start + loopLimit, depth);
    const loop = `for (${i} = ${start}; ${i} < ${end}; ${i} = ${i} + 1)`;
    body.push(`${loop} ${name}[${i}] = ${literal(0n, width)};`);
  }
  return [`integer ${i};`, ...block('initial', body)];
}

export function assertionProcess(
  x: Expressions,
  { clocking, fails, message }: Assertion,
): string[] {
  const report = [`$display("FAIL: %m: %s", ${stringLiteral(message)});`, '$fatal(1);'];
  return onClock(x, clocking, guarded(x, fails, 'broken', report));
}
