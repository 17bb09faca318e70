import type { ModuleGraph, Node } from '../graph/graph.js';
import type { Fault } from '../graph/site.js';
import { dependenciesFirst, pathOf } from '../graph/walk.js';

/** Logic that feeds itself, also through the ports of instances. */
export function findLoops(modules: readonly ModuleGraph[]): Fault[] {
  const faults: Fault[] = [];
  const onLoop = (loop: Node[]): void => {
    // Only a wire can be read before it is set, so every loop holds one.
    const wires = loop.filter((node) => node.op === 'wire').reverse();
    const path = [...wires, wires[0]!].map(pathOf).join(' -> ');
    const message = `combinational loop: ${path}; put a register in it`;
    faults.push({ site: wires[0]!.site, message });
  };
  const wires = modules.flatMap((module) => module.wires);
  dependenciesFirst<Node>(wires, (node) => node.args, { onLoop });
  return faults;
}

/** Registers and memories that nothing ever gives a value. */
export function findUnwritten(module: ModuleGraph): Fault[] {
  const registers = module.registers
    .filter(({ updates }) => updates.length === 0)
    .map((node) => ({ site: node.site, message: `${pathOf(node)} is never given a next value` }));
  const memories = module.memories
    .filter(({ writes, initial }) => writes.length === 0 && initial === undefined)
    .map(({ site, name }) => ({
      site,
      message: `${module.path}.${name} is never written and has no initial words`,
    }));
  return [...registers, ...memories];
}
