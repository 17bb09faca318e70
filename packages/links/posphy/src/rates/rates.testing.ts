import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runTool, scratchFolder } from '@ip/testing';

/** What the emitted rate testbench prints in Icarus or GHDL. `spoil` changes the core's text. */
export function printedRates(core, lang = 'verilog', spoil = (text) => text) {
  const [folder, top] = [scratchFolder(), 'core'];
  const files = [
    ...core.hdl(lang, top).map(({ name, text }) => ({ path: `rtl/${name}`, text: spoil(text) })),
    ...core.declaration.extraFiles(core.config, top, lang),
  ];
  for (const { path, text } of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  // The commands are those in its head.
  const { text } = files.find(({ path }) => path.startsWith('rates/'));
  const commands = text.match(/(?<=^(\/\/|--) {3})(iverilog|ghdl) .*/gm).join(' && ');
  return runTool('sh', ['-c', commands], join(folder, 'rates'));
}

export const clocksIn = (log) => log.match(/[\d.]+(?= clocks of A)/g).map(Number);
