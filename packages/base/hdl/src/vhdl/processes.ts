import { updateSteps } from '../emit/registers.js';
import type { Assertion, MemoryGraph, MemoryWrite, Node, RegisterNode } from '../graph/graph.js';
import type { Expressions } from './expressions.js';
import { not } from './operators.js';
import { ifThen, indent, stringLiteral } from './syntax.js';
import { converted, integerOf, typed, typeFor } from './values.js';

function guarded(x: Expressions, when: Node | undefined, name: string, body: string[]): string[] {
  const isAlways = when === undefined || (when.op === 'const' && when.value === 1n);
  if (isAlways || body.length === 0) return body;
  return ifThen(typed(x.of(when, `${name}_when`)).code, body);
}

function processOn(signals: Iterable<string>, body: readonly string[]): string[] {
  return [
    `process (${[...new Set(signals)].join(', ')})`,
    'begin',
    ...indent(body),
    'end process;',
  ];
}

function load(x: Expressions, register: RegisterNode, value: Node): string {
  const { code, type } = x.declared(register);
  return `${code} <= ${converted(x.of(value, register.name), type).code};`;
}

function updateStatements(x: Expressions, registers: readonly RegisterNode[]): string[] {
  const steps = updateSteps(registers, (register, value) => load(x, register, value));
  return steps.flatMap(({ when, name, body }) => guarded(x, when, name, body));
}

export function registerProcess(x: Expressions, registers: readonly RegisterNode[]): string[] {
  const { clocking, name } = registers[0]!;
  const clock = x.signal(clocking.clock, 'clock').code;
  const edge = `rising_edge(${clock})`;
  const updates = guarded(x, clocking.enable, name, updateStatements(x, registers));
  const resets = registers
    .filter(({ resetValue }) => resetValue !== undefined)
    .map((register) => load(x, register, register.resetValue!));
  if (resets.length === 0) return processOn([clock], ifThen(edge, updates));

  const { node, activeLow, async } = clocking.reset!;
  const pin = x.signal(node, `${name}_reset`);
  const isReset = (activeLow ? not(pin) : pin).code;
  // Written last, a synchronous reset does not become the enable of the registers without one.
  if (!async) return processOn([clock], ifThen(edge, [...updates, ...ifThen(isReset, resets)]));

  return processOn(
    [clock, pin.code],
    [`if ${isReset} then`, ...indent(resets), `elsif ${edge} then`, ...indent(updates), 'end if;'],
  );
}

/**
 * All that write a memory share a process, even on two clocks: a signal takes one driver, and
 * VHDL-2008 forbids the plain shared variable of older templates.
 */
export function memoryProcess(
  x: Expressions,
  { name, width, writes, isExternal }: MemoryGraph,
  isLive: (node: Node) => boolean,
): string[] {
  const statements = ({ clocking, enable, address, data, readBack }: MemoryWrite): string[] => {
    const index = address.width === 0 ? '0' : integerOf(x.of(address, `${name}_address`));
    const word = converted(x.of(data, name), typeFor(width, false)).code;
    const store = isExternal
      ? [
          `${x.names.of(name)}.put(${index}, ${word});`,
          `${x.names.writesOf(name)} <= not ${x.names.writesOf(name)};`,
        ]
      : [`${x.names.of(name)}(${index}) <= ${word};`];
    const write = guarded(x, enable, name, store);
    const read = readBack !== undefined && isLive(readBack) ? updateStatements(x, [readBack]) : [];
    return guarded(x, clocking.enable, name, [...write, ...read]);
  };

  const byClock = new Map<string, string[]>();
  for (const write of writes) {
    const clock = x.signal(write.clocking.clock, 'clock').code;
    byClock.set(clock, [...(byClock.get(clock) ?? []), ...statements(write)]);
  }
  const edges = [...byClock].flatMap(([clock, body]) => ifThen(`rising_edge(${clock})`, body));
  return writes.length === 0 ? [] : processOn(byClock.keys(), edges);
}

export function assertionProcess(x: Expressions, assertion: Assertion): string[] {
  const { clocking, fails, message } = assertion;
  const clock = x.signal(clocking.clock, 'clock').code;
  const line = `"FAIL: " & ${clock}'path_name & ${stringLiteral(` ${message}\n`)}`;
  const report = [
    `std.textio.write(std.textio.output, ${line});`,
    'report "an assertion failed" severity std.standard.failure;',
  ];
  return processOn([clock], ifThen(`rising_edge(${clock})`, guarded(x, fails, 'broken', report)));
}
