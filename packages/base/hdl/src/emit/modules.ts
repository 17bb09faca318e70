import { quoted, Refusal } from '@ip/common';
import type { ModuleGraph, Port } from '../graph/graph.js';
import { legalName, nameProblem, Namespace } from '../graph/names.js';

export interface HdlFile {
  /** The module's name, and `.v` or `.vhd`. */
  readonly name: string;
  readonly text: string;
}

export interface EmitOptions {
  /** The top module's name, which also starts the name of every other. */
  readonly name?: string;
  /** A comment for the head of every file. */
  readonly header?: string;
  /** More of it, for the top's file alone. */
  readonly topHeader?: string;
  /** Also writes assertions, which print FAIL and which only a simulator takes. */
  readonly assertions?: boolean;
}

/** How a module that has been written, or that someone else supplies, is instantiated. */
export interface Instantiable {
  readonly moduleName: string;
  readonly ports: readonly Port[];
}

export interface ModuleText<Body = string> {
  /** Its text, but for its name, so that equal modules have equal bodies. */
  readonly body: Body;
  readonly ports: readonly Port[];
}

export interface DistinctModule<Body> {
  readonly name: string;
  /** The text of the comment at its head. */
  readonly header: string;
  readonly body: Body;
}

/** Comes between a top's name and an inner module's. No top may have it, so two cores never clash. */
const infix = 'ipc';

/** Why a top module cannot have this name, or undefined if it can. */
export function topNameProblem(name: string): string | undefined {
  const hasInfix = name.toLowerCase().split('_').includes(infix, 1);
  const reserved = `has the part _${infix}, which is kept for the names of inner modules`;
  return nameProblem(name) ?? (hasInfix ? reserved : undefined);
}

function checkTopName(name: string, top: ModuleGraph): void {
  const isPort = top.ports.some((port) => port.name.toLowerCase() === name.toLowerCase());
  const problem = topNameProblem(name) ?? (isPort ? 'is the name of one of its ports' : undefined);
  if (problem !== undefined) throw new Refusal(`the module name ${quoted(name)} ${problem}`);
}

/** Writes each module once, however many equal instances it has. Parents come first. */
export function distinctModules<Body>(
  top: ModuleGraph,
  options: EmitOptions,
  write: (
    module: ModuleGraph,
    targetOf: (instance: ModuleGraph) => Instantiable,
  ) => ModuleText<Body>,
): DistinctModule<Body>[] {
  const { name: topName = top.definitionName } = options;
  checkTopName(topName, top);

  const modules: DistinctModule<Body>[] = [];
  const moduleNames = new Namespace([topName]);
  const written = new Map<string, string>();

  const visit = (module: ModuleGraph): Instantiable => {
    if (module.blackBox !== undefined && module !== top) {
      return { moduleName: module.definitionName, ports: module.ports };
    }
    const targets = new Map(module.instances.map((instance) => [instance, visit(instance)]));
    const { body, ports } = write(module, (instance) => targets.get(instance)!);

    const key = JSON.stringify([module.definitionName, body]);
    if (!written.has(key)) {
      const wanted = `${topName}_${infix}_${legalName(module.definitionName)}`;
      const name = module === top ? topName : moduleNames.unique(wanted);
      const notes = [module.doc, options.header, module === top ? options.topHeader : undefined];
      const header = notes.filter((note) => note !== undefined).join('\n\n');
      written.set(key, name);
      modules.unshift({ name, header, body });
    }
    return { moduleName: written.get(key)!, ports };
  };

  visit(top);
  return modules;
}
