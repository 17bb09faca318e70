import type { GeneratedFile } from '@ip/core';
import type { Language } from '@ip/hdl';
import type { Config } from '../config.js';
import { constraintFiles } from './constraints.js';
import { rxFiles } from './rx/index.js';
import { txFiles } from './tx/index.js';

function runScript(name: string): GeneratedFile {
  const text = `#!/bin/sh
# Runs the demonstration in Icarus Verilog, passing on options such as +backpressure.
set -e
cd "$(dirname "$0")"
iverilog -o demo.vvp -s ${name}_demo ./*.v ../rtl/*.v
vvp demo.vvp "$@"
`;
  return { path: 'demo/run.sh', text };
}

/** The demonstration is Verilog, so it comes only with a Verilog core. */
export function extraFiles(c: Config, name: string, lang: Language): GeneratedFile[] {
  const demoOf = c.direction === 'rx' ? rxFiles : txFiles;
  const demo = lang === 'verilog' ? [...demoOf(c, name), runScript(name)] : [];
  return [...constraintFiles(c, name), ...demo];
}
