import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runTool } from '@ip/testing';
import { folderWith } from './examples.testing.js';

/**
 * The flip-flops that Yosys finds in the Verilog, each with its names, its clock pin, and the
 * flip-flops whose values reach it. A name is `instance.register`, with `[bit]` in a vector.
 */
export function flipFlopsOf(name, files) {
  const folder = folderWith(files);
  const sources = files[`${name}.f`].trim().split('\n');
  const script = `hierarchy -top ${name}; proc; flatten; opt_clean; write_json netlist.json`;
  runTool('yosys', ['-q', '-p', script, ...sources], folder);
  const { modules } = JSON.parse(readFileSync(join(folder, 'netlist.json'), 'utf8'));
  const { cells, netnames, ports } = modules[name];

  const flipFlops = new Map();
  const inputsOf = new Map();
  for (const { type, connections, port_directions: directions } of Object.values(cells)) {
    const bits = (way) =>
      Object.keys(directions).flatMap((pin) => (directions[pin] === way ? connections[pin] : []));
    if (type.endsWith('dff')) {
      const clock = Object.keys(ports).find((port) => ports[port].bits[0] === connections.CLK[0]);
      connections.Q.forEach((bit, index) => {
        flipFlops.set(bit, { clock, names: [], input: connections.D[index] });
      });
    } else {
      for (const bit of bits('output')) inputsOf.set(bit, bits('input'));
    }
  }
  for (const [net, { bits, hide_name: isHidden }] of Object.entries(netnames)) {
    if (isHidden) continue;
    bits.forEach((bit, index) => {
      flipFlops.get(bit)?.names.push(bits.length > 1 ? `${net}[${index}]` : net);
    });
  }
  for (const flipFlop of flipFlops.values()) {
    const cone = new Set([flipFlop.input]);
    for (const bit of cone) for (const input of inputsOf.get(bit) ?? []) cone.add(input);
    flipFlop.sources = [...cone].flatMap((bit) => flipFlops.get(bit) ?? []);
  }
  return [...flipFlops.values()];
}
