import { simulateVhdl, withScratchFolder } from '@ip/eda';
import { emitVhdl, vhdlSyntax, type NamedNet } from '@ip/hdl';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { Simulator } from '../index.js';
import { randomDesign } from './designs.testing.js';
import { randomPeriods, randomPokes, sweep } from './stimulus.testing.js';

/** A testbench that repeats a run of the simulator, and fails where VHDL differs from it. */
function replayingTestbench(simulator: Simulator, pokes: Record<string, bigint>[]): string {
  const { name: top, clocks, inputs, outputs } = simulator.netlist;
  const literal = ({ name, net: { width } }: NamedNet) =>
    vhdlSyntax.literal(BigInt.asUintN(width, simulator.peek(name)), width);
  const signal = ({ name, net }: NamedNet) => `signal ${name} : ${vhdlSyntax.subtype(net.width)}`;
  const check = (moment: string) => [
    'wait for 1 ns;',
    ...outputs.map(
      (port) => `assert ${port.name} = ${literal(port)} report "${port.name} ${moment}";`,
    ),
  ];

  const pins = [...clocks, ...[...inputs, ...outputs].map(({ name }) => name)];
  const lines = [
    ...vhdlSyntax.libraries,
    'entity bench is end;',
    'architecture replay of bench is',
    ...clocks.map((name) => `signal ${name} : std_logic := '0';`),
    ...inputs.map((port) => `${signal(port)} := ${literal(port)};`),
    ...outputs.map((port) => `${signal(port)};`),
    'begin',
    `dut : entity work.${top} port map (${pins.map((name) => `${name} => ${name}`).join(', ')});`,
    'process begin wait for 1 ns;',
  ];
  pokes.forEach((values, instant) => {
    simulator.poke(values);
    lines.push(...inputs.map((port) => `${port.name} <= ${literal(port)};`));
    lines.push(...check(`before instant ${instant}`));
    lines.push(...simulator.tick().map((clock) => `${clock} <= '1';`));
    lines.push(...check(`after instant ${instant}`), ...clocks.map((clock) => `${clock} <= '0';`));
  });
  return [...lines, 'report "PASS"; wait; end process;', 'end;', ''].join('\n');
}

describe.skipIf(lacks('ghdl'))('GHDL agrees with the interpreter', () => {
  it.concurrent.each(sweep(10))('on random design %i', async (seed) => {
    const design = randomDesign({ seed, portable: true, size: 12 });
    const clocks = design.top.ports.filter(({ kind }) => kind === 'clock');
    const periods = Object.fromEntries(
      clocks.map(({ name }, at) => [name, randomPeriods(seed)[at]]),
    );
    const simulator = new Simulator(design, { seed, periods, engine: 'interpreter' });
    const text = replayingTestbench(simulator, randomPokes(simulator.netlist, seed, 25));

    const sources = [...emitVhdl(design), { name: 'bench.vhd', text }];
    const { ok, log } = await withScratchFolder((folder) =>
      simulateVhdl({ sources, top: 'bench', folder }),
    );
    expect(log).toMatch(/PASS$/m);
    expect(ok).toBe(true);
  });
});
