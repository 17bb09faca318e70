import { buildHarness, HarnessRun, rowCount } from '@ip/bench';
import { range } from '@ip/common';
import { captureAtlantic, feedAtlantic, PacketAssembler } from './index.js';

export function randomPackets(random, count, longest, { ports = 1, errors = 0.2 } = {}) {
  return range(count).map((index) => ({
    port: random.int(0, ports - 1),
    data: Uint8Array.from(range(1 + (index % longest)), () => random.int(0, 255)),
    error: random.chance(errors),
  }));
}

/** Rows held by column as a list of rows of numbers. */
export function listOf(rows) {
  const entries = (row) =>
    Object.entries(rows).map(([line, values]) => [line, Number(values[row])]);
  return range(rowCount(rows)).map((row) => Object.fromEntries(entries(row)));
}

export function columnsOf(list, lines) {
  return Object.fromEntries(lines.map((line) => [line, list.map((row) => BigInt(row[line] ?? 0))]));
}

/** Sends rows through a design from `din` to `dout`, and counts the pulses on its flags. */
export function carry(dut, params, rows, { rules, monitor, flags = [], ...options } = {}) {
  let link;
  const connect = (h, ports) => {
    const far = params?.dualClock ? h.in('read') : h;
    link = ports.dout.options;
    feedAtlantic(h, 'input', ports.din, rules);
    captureAtlantic(far, 'output', ports.dout, monitor?.(far));
    for (const flag of flags) h.capture(flag, ports[flag], { high: ports[flag] });
  };
  const built = buildHarness({ dut, params, connect, quietClocks: 150, ...options });
  const run = new HarnessRun(built, { lateSynchronizers: true });
  const tables = [...run.push({ input: rows }), ...run.finish()];

  const assembler = new PacketAssembler(link);
  const packets = tables.flatMap(({ output }) => assembler.push(output));
  assembler.finish();
  const count = (flag) => tables.reduce((sum, table) => sum + rowCount(table[flag]), 0);
  return {
    packets,
    words: tables.flatMap(({ output }) => (output ? listOf(output) : [])),
    pulses: Object.fromEntries(flags.map((flag) => [flag, count(flag)])),
    clocks: run.simulator.cycle(),
  };
}
