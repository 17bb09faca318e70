import type { MemoryGraph, ModuleGraph, Node, Port, RegisterNode } from '../graph/graph.js';
import { Namespace } from '../graph/names.js';
import { Expressions } from './expressions.js';
import { findLiveLogic } from '../emit/liveness.js';
import type { Instantiable, ModuleText } from '../emit/modules.js';
import { processGroups } from '../emit/registers.js';
import { assertionProcess, memoryContents, memoryProcesses, registerProcess } from './processes.js';
import { attributeList, bitRange, commaList, indent, stringLiteral, wrap } from './syntax.js';

const unusedInWire = 3;

function portList(ports: readonly Port[]): string[] {
  const rangeWidth = Math.max(0, ...ports.map(({ node }) => bitRange(node.width).length));
  const declarations = ports.map(
    ({ direction, node, name }) =>
      `${direction.padEnd(6)} wire ${bitRange(node.width).padEnd(rangeWidth)}${name}`,
  );
  return indent(commaList(declarations));
}

function registerDeclaration(x: Expressions, node: RegisterNode): string {
  const initial = node.initial === undefined ? '' : ` = ${x.code(node.initial, node.name)}`;
  return `${attributeList(node.attributes)}reg ${bitRange(node.width)}${node.name}${initial};`;
}

function memoryDeclaration({ attributes, width, name, depth, writes }: MemoryGraph): string[] {
  const line = `${attributeList(attributes)}reg ${bitRange(width)}${name} [0:${depth - 1}];`;
  const clocks = new Set(writes.map(({ clocking }) => clocking.clock));
  if (clocks.size <= 1) return [line];
  // Being written on two clocks is the very point of a true dual-port RAM.
  return ['// verilator lint_off MULTIDRIVEN', line, '// verilator lint_on MULTIDRIVEN'];
}

function instantiation(x: Expressions, instance: ModuleGraph, target: Instantiable): string[] {
  const { instanceName, blackBox } = instance;
  const parameters = Object.entries(blackBox?.parameters ?? {}).map(
    ([name, value]) => `.${name}(${typeof value === 'string' ? stringLiteral(value) : value})`,
  );
  const connections = target.ports.map(({ name, direction, pin }) => {
    const isOutput = direction === 'output' && pin?.op === 'wire';
    return `.${name}(${isOutput ? pin.name : x.code(pin!, `${instanceName}_${name}`)})`;
  });
  const overrides = parameters.length === 0 ? '' : ` #(${parameters.join(', ')})`;
  const head = `${target.moduleName}${overrides} ${instanceName} (`;
  const lines = [head, ...indent(commaList(connections)), ');'];

  // Verilator takes an instance with a namesake inside it for a clash, but constraints need both.
  const inner = [...instance.wires, ...instance.registers, ...instance.memories];
  if (!inner.some(({ name }) => name === instanceName)) return lines;
  return ['// verilator lint_off VARHIDDEN', ...lines, '// verilator lint_on VARHIDDEN'];
}

/** Writes one module, whose instances have been written already. */
export function writeModule(
  module: ModuleGraph,
  targetOf: (instance: ModuleGraph) => Instantiable,
  options: { assertions: boolean; reserved: readonly string[]; resetSources: ReadonlySet<Node> },
): ModuleText {
  const assertions = options.assertions ? module.assertions : [];
  const instancePorts = module.instances.flatMap((instance) => targetOf(instance).ports);
  const live = findLiveLogic(module, instancePorts, assertions);
  const isLive = (node: Node): boolean => live.nodes.has(node);

  const ports = module.ports.filter(({ optional, node }) => !optional || isLive(node));
  const registers = module.registers.filter(isLive);
  const outputPins = module.wires.filter(({ role }) => role === 'outputPin');
  const inputs = ports.filter(({ direction }) => direction === 'input').map(({ node }) => node);

  const names = new Namespace([
    ...options.reserved,
    ...[...module.wires, ...module.registers, ...module.memories].map(({ name }) => name),
    ...module.instances.map(({ instanceName }) => instanceName),
  ]);
  const x = new Expressions(names, live.useCounts);
  for (const { name, width } of [...inputs, ...registers, ...outputPins]) x.watch(name, width);

  const declarations = [
    ...live.memories.flatMap(memoryDeclaration),
    ...registers.map((node) => registerDeclaration(x, node)),
    ...outputPins.map(({ name, width }) => `wire ${bitRange(width)}${name};`),
  ];

  // Each statement comes right after the wires that it is the first to need.
  const sections: string[][] = [];
  const add = (statement: string[]): void => {
    sections.push([...x.takeDeclarations(), ...statement]);
  };
  const readBacks = new Set(live.memories.flatMap(({ writes }) => writes.map((w) => w.readBack)));
  for (const memory of live.memories) {
    add(memoryContents(memory, () => names.unique(`${memory.name}_index`)));
    add(memoryProcesses(x, memory, isLive));
  }
  const plainRegisters = registers.filter((node) => !readBacks.has(node));
  for (const group of processGroups(plainRegisters, options.resetSources)) {
    add(registerProcess(x, group, options.resetSources));
  }
  for (const instance of module.instances) add(instantiation(x, instance, targetOf(instance)));
  for (const assertion of assertions) add(assertionProcess(x, assertion));
  for (const { direction, node } of ports) if (direction === 'output') x.name(node, node.name);
  add([]);

  // Lint tools take a name that holds "unused" to say that these bits are meant to go nowhere.
  // They go a few to a wire, since Icarus works out the whole of one whenever any part changes.
  const unused = x.unusedBits();
  const sinks: string[] = [];
  for (let from = 0; from < unused.length; from += unusedInWire) {
    const parts = unused.slice(from, from + unusedInWire).join(', ');
    sinks.push(`wire ${names.unique('unused')} = &{1'b0, ${parts}};`);
  }
  if (sinks.length > 0) add(sinks);

  const contents = [x.localparams, declarations, ...sections]
    .filter((section) => section.length > 0)
    .flatMap((section) => ['', ...indent(section)])
    .flatMap((line) => wrap(line));
  return { body: [' (', ...portList(ports), ');', ...contents, '', 'endmodule'].join('\n'), ports };
}
