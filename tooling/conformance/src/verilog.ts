import assert from 'node:assert/strict';
import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { ConfiguredCore, GeneratedFile } from '@ip/core';
import {
  inferBlocks,
  inspectVerilog,
  lintVerilog,
  simulateVerilog,
  withScratchFolder,
  type SimulationResult,
  type SourceFile,
} from '@ip/eda';
import { generate } from '@ip/export';
import { flatten } from '@ip/hdl';

export async function checkLint(core: ConfiguredCore): Promise<void> {
  assert.deepEqual(await lintVerilog(core.verilog(), core.defaultName), []);
}

/** No latch or loop, and no more multipliers than are reported. */
export async function checkStructure(core: ConfiguredCore): Promise<void> {
  const { latches, problems, multipliers } = await inspectVerilog(core.verilog(), core.defaultName);
  assert.deepEqual({ latches, problems }, { latches: 0, problems: [] });
  const reported = core.declaration.resources(core.config).multipliers;
  assert.ok(multipliers <= reported, `${multipliers} multipliers, but ${reported} are reported`);
}

/** Synthesis rightly prefers flip-flops to a RAM of so few words, or of so few bits. */
const smallMemory = { depth: 4, bits: 64 };

/** On ECP5, memories become RAM and products DSP blocks. */
export async function checkMapping(core: ConfiguredCore): Promise<void> {
  const { memories, nets } = flatten(core.design());
  const hasProduct = nets.some(({ op, args }) => op === 'mul' && args.every((a) => a.width >= 8));
  if (!hasProduct && memories.length === 0) return;

  const { dsps, leftOver } = await inferBlocks(core.verilog(), core.defaultName);
  const inFlipFlops = leftOver.filter(
    ({ writable, depth, width }) =>
      writable && depth > smallMemory.depth && depth * width > smallMemory.bits,
  );
  assert.deepEqual(
    inFlipFlops.map(({ name }) => name),
    [],
    'a memory became flip-flops',
  );
  assert.ok(dsps > 0 || !hasProduct, 'no product became a DSP block');
}

function runTestbench(
  top: string,
  files: readonly GeneratedFile[],
  rtl: readonly SourceFile[],
): Promise<SimulationResult> {
  const tb = files
    .filter(({ path }) => path.startsWith('tb/'))
    .map(({ path, text }) => ({ name: basename(path), text }));
  return withScratchFolder(async (folder) => {
    for (const { name, text } of tb) await writeFile(join(folder, name), text);
    const sources = [...tb.filter(({ name }) => name.endsWith('.v')), ...rtl];
    return simulateVerilog({ simulator: 'icarus', sources, top: `${top}_tb`, folder });
  });
}

const levels = ['z', '0', '1'] as const;

type Level = (typeof levels)[number];

/** A module with the core's ports, whose outputs float or are tied to one level. */
function emptyShell(core: ConfiguredCore, level: Level): SourceFile {
  const { ports, defaultName } = core;
  const declared = ports.map(
    ({ direction, width, name }) => `${direction} [${width - 1}:0] ${name}`,
  );
  const driven = ports
    .filter(({ direction }) => direction === 'output')
    .map(({ name, width }) => `assign ${name} = {${width}{1'b${level}}};`);
  const text = `module ${defaultName}(${declared.join(', ')});\n${driven.join('\n')}\nendmodule\n`;
  return { name: `${defaultName}.v`, text };
}

/** The emitted testbench passes the core in Icarus, and fails an empty shell. */
export async function checkTestbench(
  core: ConfiguredCore,
  shells: readonly Level[] = levels,
): Promise<void> {
  const files = await generate(core, core.defaultName, { effort: 'quick' });
  const real = await runTestbench(core.defaultName, files, core.verilog());
  assert.ok(real.ok && /^PASS/m.test(real.log), real.log);

  for (const level of shells) {
    const { ok, log } = await runTestbench(core.defaultName, files, [emptyShell(core, level)]);
    assert.ok(!ok && /^FAIL/m.test(log) && !/^PASS/m.test(log), `a shell at ${level} gave ${log}`);
  }
}
