import type { BuiltHarness } from '@ip/bench';
import { emitVhdl, vhdlSyntax, type HdlFile } from '@ip/hdl';
import { resetClocks, type TestbenchOptions } from '../testbench.js';
import { captureEntity, feedEntity } from './file-entities.js';
import { context, supportPackage } from './support.js';

const largestInteger = 2 ** 31 - 1;

function topEntity({ name, design, periods }: BuiltHarness, timeout: number): string {
  const clocks = Object.entries(periods);
  const resets = design.top.ports.filter(({ kind }) => kind === 'reset');
  const setResets = (active: boolean): string =>
    resets
      .map((reset) => `    ${reset.name} <= '${Number(active !== reset.activeLow)}';`)
      .join('\n');

  // Clocks rise at even times and resets change at odd ones.
  const generators = clocks.map(
    ([clock, period]) => `  process
  begin
    wait for ${period} ns;
    ${clock} <= '0';
    wait for ${period} ns;
    ${clock} <= '1';
  end process;`,
  );

  return `${context(name)}

entity ${name}_tb is
  generic (
    nocheck : boolean := false;
    -- In clocks. 0 is none; -1 is ${timeout}, or none with nocheck.
    timeout : integer := -1
  );
end entity;

architecture test of ${name}_tb is
${clocks.map(([clock]) => `  signal ${clock} : std_logic := '0';`).join('\n')}
${resets.map((reset) => `  signal ${reset.name} : std_logic;`).join('\n')}
  signal pause, done, hung : std_logic;
begin
  checking <= not nocheck;

${generators.join('\n\n')}

  bench : entity work.${design.top.definitionName}
    port map (
${design.top.ports.map((port) => `      ${port.name} => ${port.name}`).join(',\n')}
    );

  process
    variable clocks : natural := 0;
    variable limit : integer := timeout;
  begin
    if timeout < 0 and not nocheck then
      limit := ${timeout};
    end if;
${setResets(false)}
    wait for 1 ns;
${setResets(true)}
    wait for ${2 * resetClocks * Math.max(...Object.values(periods))} ns;
${setResets(false)}

    loop
      wait until rising_edge(${clocks[0]![0]});
      if hung /= '0' then
        fail("${name} stopped taking input before clock " & to_string(clocks));
      end if;
      exit when done = '1';
      if limit > 0 and clocks >= limit then
        fail("time-out after " & to_string(clocks) & " clocks");
      end if;
      clocks := clocks + 1;
    end loop;

    finishing <= true;
    wait for 1 ns;
    if checking then
      print("PASS: ${name} gave the expected output in " & to_string(clocks) & " clocks");
    else
      print("DONE: the output of ${name} was written, but not checked");
    end if;
    std.env.finish;
  end process;
end architecture;
`;
}

/** The whole testbench in one file, each unit after those that it needs. */
export function vhdlTestbenchFile(
  harness: BuiltHarness,
  { header, timeout = 0 }: Omit<TestbenchOptions, 'vcd'> = {},
): HdlFile {
  const { name, design, feeds, captures } = harness;
  const usage = [
    `The testbench of ${name}. Run it from this folder, for instance with`,
    `  ghdl -i --std=08 ../rtl/*.vhd ${name}_tb.vhd`,
    `  ghdl -m --std=08 ${name}_tb`,
    `  ghdl -r --std=08 ${name}_tb --ieee-asserts=disable`,
    'It prints PASS or FAIL. With -gnocheck=true it only writes the output, for input of your own.',
    ...(header === undefined ? [] : ['', header]),
  ];
  const parts = [
    `${vhdlSyntax.comment(usage.join('\n')).join('\n')}\n`,
    supportPackage(name),
    ...feeds.map((queue) => feedEntity(name, queue)),
    ...captures.map((queue) => captureEntity(name, queue)),
    ...emitVhdl(design, { assertions: true })
      .map(({ text }) => text)
      .toReversed(),
    topEntity(harness, Math.min(timeout, largestInteger)),
  ];
  return { name: `${name}_tb.vhd`, text: parts.join('\n') };
}
