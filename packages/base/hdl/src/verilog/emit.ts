import { quoted, Refusal } from '@ip/common';
import type { Design, ModuleGraph } from '../graph/graph.js';
import { legalName, nameProblem, Namespace } from '../graph/names.js';
import { writeModule, type Instantiable } from './module.js';
import { findResetSources } from './processes.js';
import { comment } from './syntax.js';

export interface VerilogFile {
  /** The module's name and `.v`. */
  readonly name: string;
  readonly text: string;
}

export interface VerilogOptions {
  /** The top module's name, which also starts the name of every other. */
  readonly name?: string;
  /** A comment for the head of every file. */
  readonly header?: string;
  /** More of it, for the top's file alone. */
  readonly topHeader?: string;
  /** Also writes assertions, as `$display` and `$fatal`, which only a simulator takes. */
  readonly assertions?: boolean;
}

function checkTopName(name: string, top: ModuleGraph): void {
  const isPort = top.ports.some((port) => port.name.toLowerCase() === name.toLowerCase());
  const problem = nameProblem(name) ?? (isPort ? 'is the name of one of its ports' : undefined);
  if (problem !== undefined) throw new Refusal(`the module name ${quoted(name)} ${problem}`);
}

/** Verilog-2001 for a design, a module a file, top first. Equal instances share a module. */
export function emitVerilog({ top }: Design, options: VerilogOptions = {}): VerilogFile[] {
  const { name: topName = top.definitionName, assertions = false } = options;
  checkTopName(topName, top);

  const files: VerilogFile[] = [];
  const moduleNames = new Namespace([topName]);
  const written = new Map<string, string>();
  const resetSources = findResetSources(top);

  const addFile = (module: ModuleGraph, name: string, body: string): void => {
    const notes = [module.doc, options.header, module === top ? options.topHeader : undefined];
    const header = notes.filter((note) => note !== undefined).join('\n\n');
    const lines = [
      ...(header === '' ? [] : [...comment(header), '']),
      '`default_nettype none\n',
      `module ${name}${body}\n`,
      '`default_nettype wire\n',
    ];
    files.unshift({ name: `${name}.v`, text: lines.join('\n') });
  };

  const emit = (module: ModuleGraph): Instantiable => {
    if (module.blackBox !== undefined && module !== top) {
      return { moduleName: module.definitionName, ports: module.ports };
    }
    const targets = new Map(module.instances.map((instance) => [instance, emit(instance)]));
    const { body, ports } = writeModule(module, (instance) => targets.get(instance)!, {
      assertions,
      reserved: [topName],
      resetSources,
    });

    const key = module.definitionName + body;
    if (!written.has(key)) {
      const wanted = `${topName}_${legalName(module.definitionName)}`;
      written.set(key, module === top ? topName : moduleNames.unique(wanted));
      addFile(module, written.get(key)!, body);
    }
    return { moduleName: written.get(key)!, ports };
  };

  emit(top);
  return files;
}
