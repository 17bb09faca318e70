import assert from 'node:assert/strict';
import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { ConfiguredCore, GeneratedFile } from '@ip/core';
import {
  simulateVhdl,
  synthesizeVhdl,
  withScratchFolder,
  type SimulationResult,
  type SourceFile,
} from '@ip/eda';
import { generate } from '@ip/export';
import { vhdlSyntax } from '@ip/hdl';

function filesIn(folder: string, files: readonly GeneratedFile[]): SourceFile[] {
  return files
    .filter(({ path }) => path.startsWith(`${folder}/`))
    .map(({ path, text }) => ({ name: basename(path), text }));
}

/** Runs the testbench among `files` on `rtl`. */
export function runVhdlTestbench(
  top: string,
  files: readonly GeneratedFile[],
  rtl: readonly SourceFile[],
): Promise<SimulationResult> {
  const tb = filesIn('tb', files);
  return withScratchFolder(async (folder) => {
    for (const { name, text } of tb) await writeFile(join(folder, name), text);
    const sources = [...rtl, ...tb.filter(({ name }) => name.endsWith('.vhd'))];
    return simulateVhdl({ sources, top: `${top}_tb`, folder });
  });
}

/** An entity with the core's ports, whose outputs float or are tied high. */
function emptyShell({ ports, defaultName }: ConfiguredCore, level: 'Z' | '1'): SourceFile {
  const driven = ports
    .filter(({ direction }) => direction === 'output')
    .map(
      ({ name, width }) => `${name} <= ${width === 1 ? `'${level}'` : `(others => '${level}')`};`,
    );
  const lines = [
    ...vhdlSyntax.libraries,
    `entity ${defaultName} is`,
    ...vhdlSyntax.portClause(ports),
    `end; architecture empty of ${defaultName} is begin`,
    ...driven,
    'end;',
  ];
  return { name: `${defaultName}.vhd`, text: lines.join('\n') };
}

/** GHDL synthesizes the VHDL, and its testbench passes the core and fails an empty shell. */
export async function checkVhdl(core: ConfiguredCore): Promise<void> {
  const top = core.defaultName;
  const files = await generate(core, top, { lang: 'vhdl', effort: 'quick' });
  const rtl = filesIn('rtl', files);
  const real = await runVhdlTestbench(top, files, rtl);
  assert.ok(real.ok && /^PASS/m.test(real.log), real.log);
  await synthesizeVhdl(rtl, top);

  for (const level of ['Z', '1'] as const) {
    const { ok, log } = await runVhdlTestbench(top, files, [emptyShell(core, level)]);
    assert.ok(!ok && /^FAIL/m.test(log) && !/^PASS/m.test(log), `a shell at ${level} gave ${log}`);
  }
}
