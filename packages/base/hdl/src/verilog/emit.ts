import { distinctModules, type EmitOptions, type HdlFile } from '../emit/modules.js';
import type { Design } from '../graph/graph.js';
import { writeModule } from './module.js';
import { findResetSources } from './processes.js';
import { comment } from './syntax.js';

export type VerilogFile = HdlFile;

/** Verilog-2001 for a design, a module a file, top first. Equal instances share a module. */
export function emitVerilog({ top }: Design, options: EmitOptions = {}): VerilogFile[] {
  const { name: topName = top.definitionName, assertions = false } = options;
  const settings = { assertions, reserved: [topName], resetSources: findResetSources(top) };
  const modules = distinctModules(top, options, (module, targetOf) =>
    writeModule(module, targetOf, settings),
  );

  return modules.map(({ name, header, body }) => {
    const lines = [
      ...(header === '' ? [] : [...comment(header), '']),
      '`default_nettype none\n',
      `module ${name}${body}\n`,
      '`default_nettype wire\n',
    ];
    return { name: `${name}.v`, text: lines.join('\n') };
  });
}
