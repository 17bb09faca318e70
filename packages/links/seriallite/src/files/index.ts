import type { GeneratedFile } from '@ip/core';
import type { Language } from '@ip/hdl';
import type { Config } from '../config.js';
import { agents } from './agents.js';
import { demo, demoSettings } from './demo.js';

function clockConstraints({ periodPs }: Config, name: string): string {
  const period = (periodPs / 1000).toFixed(3);
  return `# The clocks of ${name} as a top of its own. ${name}.sdc and ${name}.xdc bound the crossings.
create_clock -name clk -period ${period} [get_ports clk]
create_clock -name rxclk -period ${period} [get_ports rxclk]
`;
}

const runScript = (name: string): string => `#!/bin/sh
# Runs the demonstration in Icarus Verilog, passing on +vcd and +watchdog=CLOCKS.
# With RERUN=1 it only reads ${name}_params.txt again, and compiles nothing.
set -e
cd "$(dirname "$0")"
[ -n "$RERUN" ] || iverilog -o demo.vvp -s ${name}_demo ./*.v ../rtl/*.v
vvp demo.vvp "$@"
`;

/** The demonstration is a Verilog loopback, so the core must check each CRC that it adds. */
export function extraFiles(c: Config, name: string, lang: Language): GeneratedFile[] {
  const clocks = { path: `${name}_clocks.sdc`, text: clockConstraints(c, name) };
  if (lang !== 'verilog' || c.ports.some(({ txCrc, rxCrc }) => txCrc !== rxCrc)) return [clocks];
  const settings = Object.entries(demoSettings(c)).map(([key, { value }]) => `${key} = ${value}\n`);
  return [
    clocks,
    { path: `demo/${name}_demo.v`, text: demo(c, name) },
    ...agents(name),
    { path: `demo/${name}_params.txt`, text: settings.join('') },
    { path: 'demo/run.sh', text: runScript(name) },
  ];
}
