import { Random, range } from '@ip/common';
import type { NamedNet, Netlist } from '@ip/hdl';
import type { Simulator } from '../index.js';

/** The seeds of a sweep: `count` of them, times IPCORE_FUZZ if that is set. */
export function sweep(count: number): number[] {
  return range(Math.ceil(count * Number(process.env.IPCORE_FUZZ ?? 1)));
}

export function randomPeriods(seed: number): number[] {
  const random = new Random(seed);
  return [random.int(1, 12), random.int(1, 12)];
}

/** What is poked before each instant. Resets come now and then, each alone. */
export function randomPokes(netlist: Netlist, seed: number, count: number) {
  const random = new Random(seed);
  const level = ({ name, net, signed }: NamedNet): bigint => {
    const reset = netlist.resets.find((port) => port.name === name);
    if (reset !== undefined) return BigInt(random.chance(0.1) !== reset.activeLow);
    return BigInt.asUintN(net.width, random.value({ width: net.width, signed }));
  };
  return range(count).map(() =>
    Object.fromEntries(netlist.inputs.map((port) => [port.name, level(port)])),
  );
}

export function peekAll(simulator: Simulator, signals: readonly { name: string }[]) {
  return Object.fromEntries(signals.map(({ name }) => [name, simulator.peek(name)]));
}

/** A testbench that repeats a run of the simulator, and fails where Verilog differs from it. */
export function replayingTestbench(simulator: Simulator, pokes: Record<string, bigint>[]): string {
  const { name: top, clocks, inputs, outputs } = simulator.netlist;
  const literal = ({ name, net: { width } }: NamedNet): string =>
    `${width}'h${BigInt.asUintN(width, simulator.peek(name)).toString(16)}`;
  const range = ({ net }: NamedNet): string => `[${net.width - 1}:0]`;
  const check = (moment: string): string[] =>
    outputs.map(
      (port) =>
        `if (${port.name} !== ${literal(port)}) $fatal(1, "${port.name} ${moment}: %h", ${port.name});`,
    );

  const pins = [...clocks, ...[...inputs, ...outputs].map(({ name }) => name)];
  const lines = [
    'module bench;',
    ...clocks.map((name) => `reg ${name} = 0;`),
    ...inputs.map((port) => `reg ${range(port)} ${port.name} = ${literal(port)};`),
    ...outputs.map((port) => `wire ${range(port)} ${port.name};`),
    `${top} dut (${pins.map((name) => `.${name}(${name})`).join(', ')});`,
    'initial begin #1;',
  ];
  pokes.forEach((values, instant) => {
    simulator.poke(values);
    lines.push(...inputs.map((port) => `${port.name} = ${literal(port)};`), '#1;');
    lines.push(...check(`before instant ${instant}`));
    lines.push(...simulator.tick().map((clock) => `${clock} = 1;`), '#1;');
    lines.push(...check(`after instant ${instant}`), ...clocks.map((clock) => `${clock} = 0;`));
  });
  return [...lines, '$display("PASS");', 'end', 'endmodule', ''].join('\n');
}
