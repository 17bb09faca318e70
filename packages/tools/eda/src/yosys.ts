import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal, quoted } from '@ip/common';
import { failure, run, type Program } from './programs.js';

/** A net's number, or a constant such as `"0"`. */
export type Bit = number | string;

export interface Cell {
  readonly type: string;
  readonly parameters: Record<string, string>;
  readonly port_directions?: Record<string, string>;
  readonly connections: Record<string, Bit[]>;
}

export interface Port {
  readonly direction: string;
  readonly bits: Bit[];
}

export interface NetlistModule {
  readonly ports: Record<string, Port>;
  readonly cells: Record<string, Cell>;
  readonly netnames: Record<string, { readonly bits: Bit[] }>;
}

/** The part of Yosys's JSON netlist that is used here. */
export interface Netlist {
  readonly modules: Record<string, NetlistModule>;
}

/** Reads the files, leaves the design free to be flattened, and runs `commands` on it. */
export async function runYosys(
  yosys: Program,
  folder: string,
  files: readonly string[],
  commands: readonly string[],
): Promise<void> {
  const script = [
    `read_verilog ${files.join(' ')}`,
    'setattr -unset keep_hierarchy',
    'setattr -mod -unset keep_hierarchy',
    ...commands,
  ];
  await writeFile(join(folder, 'script.ys'), `${script.join('\n')}\n`);
  const { ok, log } = await run(yosys, ['-q', '-s', 'script.ys'], folder);
  if (ok) return;
  // The abc9 pass writes the folder's full path into a script for ABC.
  if (log.includes('yosys-abc-') && /["';]/.test(folder)) {
    throw new Refusal(
      `Yosys cannot run ABC in ${quoted(folder, 200)}; set TMPDIR to a folder with no quote or semicolon in its path`,
    );
  }
  throw failure(yosys, log);
}

export async function readJson<T>(folder: string, file: string): Promise<T> {
  return JSON.parse(await readFile(join(folder, file), 'utf8')) as T;
}

export function moduleOf(netlist: Netlist, name: string): NetlistModule {
  const found = netlist.modules[name];
  if (found === undefined) throw new Error(`Yosys wrote a netlist without the module ${name}`);
  return found;
}
