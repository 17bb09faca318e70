import { failure, requireProgram, run } from './programs.js';
import { withSources, type SourceFile } from './sources.js';

/** The warnings and errors of `verilator --lint-only -Wall`, each with its source excerpt. */
export function lintVerilog(sources: readonly SourceFile[], top: string): Promise<string[]> {
  return withSources(sources, top, async (folder, files) => {
    const verilator = requireProgram('verilator');
    const args = ['--lint-only', '-Wall', '--top-module', top, ...files];
    const { ok, log } = await run(verilator, args, folder);
    const messages = log
      .split(/^(?=%)/m)
      .filter((message) => /^%(Warning|Error)/.test(message))
      .filter((message) => !message.startsWith('%Error: Exiting due to'))
      .map((message) => message.replace(/^\s*\.\.\. (For \w+ description|Use "\/\*).*\n?/gm, ''))
      .map((message) => message.trimEnd());
    if (!ok && messages.length === 0) throw failure(verilator, log);
    return messages;
  });
}
