// The testbench round the rate bench. The HDL cannot print, so its top is written as text.
import type { GeneratedFile } from '@ip/core';
import { emitHdl, type Design, type Language } from '@ip/hdl';
import { periodsOf } from '../bench/shape.js';
import { domainsOf } from '../rtl/ports.js';
import type { Structure } from '../structure.js';
import { countBits, rateBench, readerDomainOf, runs } from './bench.js';

/** In half periods of A: 20 clocks for each byte, which the slowest parameters stay well inside. */
const patience = 400 * runs.reduce((bytes, { length, timed }) => bytes + length * (timed + 1), 0);
const resetTime = 201;

interface Plan {
  readonly top: string;
  readonly ports: readonly string[];
  readonly resets: readonly string[];
  readonly clocks: readonly { name: string; period: number }[];
  readonly readersClock: string;
  /** Each run's bits of `clocks`, what makes clocks of A a packet of them, and its Mbit/s at one. */
  readonly results: readonly Record<'length' | 'high' | 'low' | 'scale' | 'mbps', number>[];
  readonly mhz: number;
}

function planOf(structure: Structure, top: string, { top: { ports } }: Design): Plan {
  const [domains, periods] = [domainsOf(structure), periodsOf(structure)];
  const clockOf = (domain: string): string => (domains[domain] as { clock: string }).clock;
  const reader = readerDomainOf(structure);
  const mhz = structure.a.level.usualMhz;
  return {
    top,
    mhz,
    ports: ports.map(({ name }) => name),
    resets: ports.filter(({ kind }) => kind === 'reset').map(({ name }) => name),
    clocks: Object.entries(periods).map(([domain, period]) => ({ name: clockOf(domain), period })),
    readersClock: clockOf(reader),
    results: runs.map(({ length, timed }, index) => ({
      length,
      high: (index + 1) * countBits - 1,
      low: index * countBits,
      scale: periods[reader]! / (periods.a! * timed),
      mbps: 8 * length * mhz,
    })),
  };
}

const purpose = (top: string): string =>
  `Sends faults through the first channel of ${top}, then prints its rate. Run it from this folder:`;

const faultsPassed = 'Injected faults were flagged and repaired';
const flagsFailed = 'FAIL: the error outputs do not match the injected faults';

function verilog({ top, ports, resets, clocks, readersClock, results, mhz }: Plan): string {
  const lines = results.flatMap(({ length, high, low, scale, mbps }) => [
    `      each = clocks[${high}:${low}] * ${scale.toFixed(9)};`,
    `      $display("${length}-byte packets: %0.2f clocks of A each, %0.0f Mbit/s at ${mhz} MHz", each, ${mbps} / each);`,
  ]);
  return `// ${purpose(top)}
//   iverilog -o sim ${top}_rates_tb.v ../rtl/*.v && vvp sim
module ${top}_rates_tb;
${clocks.map(({ name, period }) => `  reg ${name} = 1'b0;\n  always #${period} ${name} = !${name};`).join('\n')}
${resets.map((name) => `  reg ${name} = 1'b1;\n  initial begin #1 ${name} = 1'b0; #${resetTime} ${name} = 1'b1; end`).join('\n')}

  wire done, wrong, flagged;
  wire [${runs.length * countBits - 1}:0] clocks;
  ${top}_rates bench (
${ports.map((name) => `    .${name}(${name})`).join(',\n')}
  );

  real each;
  always @(posedge ${readersClock}) begin
    if (wrong !== 1'b0) begin
      $display("FAIL: a word arrived wrong");
      $fatal(1);
    end else if (done && flagged !== 1'b1) begin
      $display("${flagsFailed}");
      $fatal(1);
    end else if (done) begin
      $display("${faultsPassed}");
${lines.join('\n')}
      $display("PASS");
      $finish;
    end else if ($time > ${patience}) begin
      $display("FAIL: time-out");
      $fatal(1);
    end
  end
endmodule
`;
}

function vhdl({ top, ports, resets, clocks, readersClock, results, mhz }: Plan): string {
  const lines = results.flatMap(({ length, high, low, scale, mbps }) => [
    `    each := real(to_integer(unsigned(clocks(${high} downto ${low})))) * ${scale.toFixed(9)};`,
    `    write(output, "${length}-byte packets: " & to_string(each, 2) & " clocks of A each, " &`,
    `      to_string(integer(${mbps}.0 / each)) & " Mbit/s at ${mhz} MHz" & LF);`,
  ]);
  return `-- ${purpose(top)}
--   ghdl -i --std=08 ../rtl/*.vhd ${top}_rates_tb.vhd
--   ghdl -m --std=08 ${top}_rates_tb
--   ghdl -r --std=08 ${top}_rates_tb --ieee-asserts=disable
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity ${top}_rates_tb is
end entity;

architecture test of ${top}_rates_tb is
  signal ${[...clocks.map(({ name }) => name), ...resets].join(', ')} : std_logic := '0';
  signal done, wrong, flagged : std_logic;
  signal clocks : std_logic_vector(${runs.length * countBits - 1} downto 0);
begin
${clocks.map(({ name, period }) => `  ${name} <= not ${name} after ${period} ns;`).join('\n')}
${resets.map((name) => `  ${name} <= '1' after ${resetTime + 1} ns;`).join('\n')}

  bench : entity work.${top}_rates port map (
${ports.map((name) => `    ${name} => ${name}`).join(',\n')}
  );

  process
    variable each : real;
  begin
    wait until rising_edge(${readersClock}) and (done = '1' or wrong /= '0') for ${patience} ns;
    assert wrong = '0' report "FAIL: a word arrived wrong" severity failure;
    assert done = '1' report "FAIL: time-out" severity failure;
    assert flagged = '1' report "${flagsFailed}" severity failure;
    write(output, "${faultsPassed}" & LF);
${lines.join('\n')}
    write(output, "PASS" & LF);
    std.env.finish;
  end process;
end architecture;
`;
}

/** A testbench, in one file, that injects faults and prints the rate for packets of 1, 40, 65 and 1500 bytes. */
export function rateFiles(structure: Structure, top: string, lang: Language): GeneratedFile[] {
  const design = rateBench(structure, top);
  const plan = planOf(structure, top, design);
  const units = emitHdl(design, lang, {}).map(({ text }) => text);
  const [extension, parts] =
    lang === 'vhdl'
      ? ['vhd', [...units.toReversed(), vhdl(plan)]]
      : ['v', [verilog(plan), ...units]];
  return [{ path: `rates/${top}_rates_tb.${extension}`, text: parts.join('\n') }];
}
