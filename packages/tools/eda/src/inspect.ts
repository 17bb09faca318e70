import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withSources, type SourceFile } from './sources.js';
import { chooseProgram, type ToolChoice } from './toolchain.js';
import { moduleOf, readJson, runYosys, type Cell, type Netlist } from './yosys.js';

export interface InspectedMemory {
  name: string;
  width: number;
  depth: number;
  writable: boolean;
}

export interface Inspection {
  multipliers: number;
  memories: InspectedMemory[];
  /** Latch cells, each of any width. */
  latches: number;
  /** Combinational loops, undriven wires and wires with several drivers. */
  problems: string[];
  cells: Record<string, number>;
}

function describeMemory({ parameters }: Cell): InspectedMemory {
  const integer = (name: string): number => parseInt(parameters[name] ?? '', 2);
  return {
    name: (parameters.MEMID ?? '').replace(/^\\/, ''),
    width: integer('WIDTH'),
    depth: integer('SIZE'),
    writable: integer('WR_PORTS') > 0,
  };
}

function memoriesAmong(cells: readonly Cell[]): InspectedMemory[] {
  return cells.filter(({ type }) => /^\$mem(_v2)?$/.test(type)).map(describeMemory);
}

/** Each warning, with the indented lines that follow it. */
function problemsIn(checkLog: string): string[] {
  return [...checkLog.matchAll(/^Warning: (.*(?:\n[ \t].*)*)/gm)].map(([, text = '']) => text);
}

/** What a design is made of once flattened and optimised, before mapping to any device. */
export function inspectVerilog(
  sources: readonly SourceFile[],
  top: string,
  tools: ToolChoice = 'auto',
): Promise<Inspection> {
  return withSources(sources, top, async (folder, files) => {
    await runYosys(chooseProgram('yosys', tools), folder, files, [
      `hierarchy -check -top ${top}`,
      'proc',
      'flatten',
      'tee -q -o check.log check', // before `opt`, which can fold a fault away
      'opt',
      'memory_collect',
      'write_json netlist.json',
    ]);
    const netlist = await readJson<Netlist>(folder, 'netlist.json');
    const all = Object.values(moduleOf(netlist, top).cells);
    const cells = new Map<string, number>();
    for (const { type } of all) cells.set(type, (cells.get(type) ?? 0) + 1);
    return {
      multipliers: cells.get('$mul') ?? 0,
      memories: memoriesAmong(all),
      latches: all.filter(({ type }) => /^\$(a?dlatch|dlatchsr|sr)$/.test(type)).length,
      problems: problemsIn(await readFile(join(folder, 'check.log'), 'utf8')),
      cells: Object.fromEntries(cells),
    };
  });
}

export interface BlockInference {
  dsps: number;
  /** The memories that no kind of RAM took, and that will become flip-flops or logic. */
  leftOver: InspectedMemory[];
}

/** What goes into an ECP5's DSP blocks and RAM. It stops before the slow mapping of logic. */
export function inferBlocks(sources: readonly SourceFile[], top: string): Promise<BlockInference> {
  return withSources(sources, top, async (folder, files) => {
    await runYosys(chooseProgram('yosys', 'auto'), folder, files, [
      `synth_ecp5 -top ${top} -run :map_ffram`,
      'delete =A:blackbox =A:whitebox',
      'write_json netlist.json',
    ]);
    const netlist = await readJson<Netlist>(folder, 'netlist.json');
    const cells = Object.values(moduleOf(netlist, top).cells);
    const dsps = cells.filter(({ type }) => type === 'MULT18X18D').length;
    return { dsps, leftOver: memoriesAmong(cells) };
  });
}
