import { quoted, Refusal } from '@ip/common';
import type { ModuleGraph } from '../graph/graph.js';
import { nameProblem, Namespace } from '../graph/names.js';

/** What the emitted code takes from libraries, and a declaration of the same name would hide. */
const needed = `ieee work std_logic std_logic_vector rising_edge resize shift_left shift_right
  to_integer to_signed boolean character true inherit`.split(/\s+/);

/** Refuses a name that must be kept as it is, and cannot be. */
export function checkName(kind: string, name: string): void {
  const isNeeded = needed.includes(name.toLowerCase());
  const problem = nameProblem(name) ?? (isNeeded ? 'would hide a name that VHDL needs' : undefined);
  if (problem !== undefined) throw new Refusal(`the ${kind} name ${quoted(name)} ${problem}`);
}

/** The names in one architecture, where signals share a scope with attributes and components. */
export class Names extends Namespace {
  private readonly renamed = new Map<string, string>();
  private readonly toggles = new Map<string, string>();

  constructor(module: ModuleGraph, topName: string) {
    super(needed);
    const attributes = [...module.registers, ...module.memories].flatMap((item) =>
      Object.keys(item.attributes),
    );
    const components = module.instances
      .filter(({ blackBox }) => blackBox !== undefined)
      .map(({ definitionName }) => definitionName);
    const ports = new Set(module.ports.map(({ name }) => name));
    const fixed = { port: ports, attribute: new Set(attributes), component: new Set(components) };
    for (const [kind, names] of Object.entries(fixed)) {
      for (const name of names) {
        checkName(kind, name);
        if (this.reserve(name)) continue;
        throw new Refusal(
          `the ${kind} name ${quoted(name)} is taken in the VHDL of ${module.path}`,
        );
      }
    }
    this.reserve(topName);

    const inner = [
      ...[...module.wires, ...module.registers, ...module.memories].map(({ name }) => name),
      ...module.instances.map(({ instanceName }) => instanceName),
    ];
    const clashing = inner.filter((name) => !ports.has(name) && !this.reserve(name));
    for (const name of clashing) this.renamed.set(name, this.unique(name));
  }

  /** The signal that toggles on each write to a memory that is a variable, to wake its readers. */
  writesOf(memory: string): string {
    if (!this.toggles.has(memory)) this.toggles.set(memory, this.unique(`${memory}_writes`));
    return this.toggles.get(memory)!;
  }

  /** What a declaration of the design is called here. */
  of(name: string): string {
    return this.renamed.get(name) ?? name;
  }
}
