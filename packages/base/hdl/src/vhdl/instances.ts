import { quoted, Refusal } from '@ip/common';
import type { Instantiable } from '../emit/modules.js';
import type { ModuleGraph, Port } from '../graph/graph.js';
import type { Expressions } from './expressions.js';
import { checkName } from './names.js';
import { indent, list, portClause, statement, stringLiteral } from './syntax.js';

export function portsOf(ports: readonly Port[]): string[] {
  return portClause(
    ports.map(({ name, direction, node }) => ({ name, direction, width: node.width })),
  );
}

function genericsOf({ blackBox }: ModuleGraph): { name: string; type: string; code: string }[] {
  return Object.entries(blackBox?.parameters ?? {}).map(([name, value]) => {
    checkName('generic', name);
    if (typeof value === 'string') return { name, type: 'string', code: stringLiteral(value) };
    if (Number.isInteger(value)) return { name, type: 'integer', code: String(value) };
    return { name, type: 'real', code: String(value).replace(/^(-?\d+)e/, '$1.0e') };
  });
}

/** A black box is a component, so that it may come from any library or language, and later. */
export function componentDeclarations(instances: readonly ModuleGraph[]): string[] {
  const components = new Map<string, string[]>();
  for (const instance of instances.filter(({ blackBox }) => blackBox !== undefined)) {
    const { definitionName: name, ports } = instance;
    const generics = genericsOf(instance).map((generic) => `${generic.name} : ${generic.type}`);
    const clauses = [...statement(list('generic', generics, ';')), ...portsOf(ports)];
    const lines = [`component ${name} is`, ...indent(clauses), 'end component;'];
    if ((components.get(name) ?? lines).join() !== lines.join()) {
      throw new Refusal(
        `the black box ${quoted(name)} has two sets of ports or generics in one module, which VHDL does not allow`,
      );
    }
    components.set(name, lines);
  }
  return [...components.values()].flat();
}

export function instantiation(
  x: Expressions,
  instance: ModuleGraph,
  target: Instantiable,
): string[] {
  const generics = genericsOf(instance).map(({ name, code }) => `${name} => ${code}`);
  const connections = target.ports.map(({ name, direction, pin }) => {
    if (direction === 'output' && pin?.op === 'wire') return `${name} => ${x.declared(pin).code}`;
    return `${name} => ${x.actual(pin!, `${instance.instanceName}_${name}`)}`;
  });
  const unit = `${instance.blackBox === undefined ? 'entity work.' : ''}${target.moduleName}`;
  return statement([
    `${x.names.of(instance.instanceName)} : ${unit}`,
    ...indent([...list('generic map', generics, ','), ...list('port map', connections, ',')]),
  ]);
}
