import { findLiveLogic } from '../emit/liveness.js';
import {
  distinctModules,
  type EmitOptions,
  type HdlFile,
  type Instantiable,
  type ModuleText,
} from '../emit/modules.js';
import { processGroups } from '../emit/registers.js';
import type { Design, ModuleGraph, Node } from '../graph/graph.js';
import { attributeDeclarations, memoryDeclaration, registerDeclaration } from './declarations.js';
import { Expressions } from './expressions.js';
import { componentDeclarations, instantiation, portsOf } from './instances.js';
import { checkName, Names } from './names.js';
import { assertionProcess, memoryProcess, registerProcess } from './processes.js';
import { comment, indent, libraries, subtype, wrap } from './syntax.js';

interface Body {
  readonly entity: readonly string[];
  readonly architecture: readonly string[];
}

function paragraphs(sections: readonly (readonly string[])[]): string[] {
  return sections
    .filter((section) => section.length > 0)
    .flatMap((section) => ['', ...indent(section)])
    .flatMap((line) => wrap(line));
}

function writeEntity(
  module: ModuleGraph,
  targetOf: (instance: ModuleGraph) => Instantiable,
  options: { assertions: boolean; topName: string },
): ModuleText<Body> {
  const assertions = options.assertions ? module.assertions : [];
  const instancePorts = module.instances.flatMap((instance) => targetOf(instance).ports);
  const live = findLiveLogic(module, instancePorts, assertions);
  const isLive = (node: Node): boolean => live.nodes.has(node);
  const ports = module.ports.filter(({ optional, node }) => !optional || isLive(node));
  const registers = module.registers.filter(isLive);

  const names = new Names(module, options.topName);
  const x = new Expressions(names, live.useCounts);
  const declarations = [
    componentDeclarations(module.instances),
    ...live.memories.map((memory) => memoryDeclaration(names, memory)),
    registers.map((node) => registerDeclaration(x, node)),
    attributeDeclarations(names, [...live.memories, ...registers]),
    module.wires
      .filter(({ role }) => role === 'outputPin')
      .map(({ name, width }) => `signal ${names.of(name)} : ${subtype(width)};`),
  ];

  // Each statement comes right after the assignments that it is the first to need.
  const sections: string[][] = [];
  const add = (statement: string[]): void => {
    sections.push([...x.takeAssignments(), ...statement]);
  };
  const readBacks = new Set(live.memories.flatMap(({ writes }) => writes.map((w) => w.readBack)));
  for (const memory of live.memories) add(memoryProcess(x, memory, isLive));
  const plainRegisters = registers.filter((node) => !readBacks.has(node));
  for (const group of processGroups(plainRegisters)) add(registerProcess(x, group));
  for (const instance of module.instances) add(instantiation(x, instance, targetOf(instance)));
  for (const assertion of assertions) add(assertionProcess(x, assertion));
  for (const { direction, node } of ports) if (direction === 'output') x.signal(node, node.name);
  add([]);

  const architecture = [
    ...paragraphs([x.constants, ...declarations, x.signals]),
    '',
    'begin',
    ...paragraphs(sections),
  ];
  return { body: { entity: indent(portsOf(ports)), architecture }, ports };
}

/**
 * VHDL-2008 for a design, an entity a file, top first: so analyse them from last to first.
 * Equal instances share an entity.
 */
export function emitVhdl({ top }: Design, options: EmitOptions = {}): HdlFile[] {
  const { name: topName = top.definitionName, assertions = false } = options;
  checkName('module', topName);
  const entities = distinctModules(top, options, (module, targetOf) =>
    writeEntity(module, targetOf, { assertions, topName }),
  );
  const order = entities.map(({ name }) => `  ${name}`).toReversed();

  return entities.map(({ name, header, body }) => {
    const hasParts = name === topName && entities.length > 1;
    const notes = [header, hasParts ? ['Analyse in this order:', ...order].join('\n') : ''];
    const lines = [
      ...notes.filter((note) => note !== '').flatMap((note) => [...comment(note), '']),
      ...libraries,
      '',
      `entity ${name} is`,
      ...body.entity,
      'end entity;',
      '',
      `architecture rtl of ${name} is`,
      ...body.architecture,
      '',
      'end architecture;',
      '',
    ];
    return { name: `${name}.vhd`, text: lines.join('\n') };
  });
}
