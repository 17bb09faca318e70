import { Refusal, quoted } from '@ip/common';
import { countArea, families, synthTargets, type Area, type SynthTarget } from './families.js';
import { measureFmax, obstacleToTiming } from './place-and-route.js';
import { runOrThrow } from './programs.js';
import { withSources, type SourceFile } from './sources.js';
import { chooseProgram, nameWithVersion, type ToolChoice } from './toolchain.js';
import { moduleOf, readJson, runYosys, type Netlist } from './yosys.js';

export interface SynthesisOptions {
  readonly sources: readonly SourceFile[];
  readonly top: string;
  readonly target: SynthTarget;
  /** Whether to measure fmax, which only `ice40` can. Default true. */
  readonly placeAndRoute?: boolean;
  readonly tools?: ToolChoice;
  /** Called as each long step starts. */
  readonly onProgress?: (step: string) => void;
}

export interface SynthesisReport extends Area {
  /** That of the slowest clock. When it was wanted and is null, a note says why. */
  fmaxMhz: number | null;
  /** The programs that ran, with their versions. */
  tool: string;
  notes: string[];
  /** How many of each of the family's primitives. */
  cells: Record<string, number>;
}

interface Statistics {
  readonly creator: string;
  readonly design: { readonly num_cells_by_type: Record<string, number> };
}

/** Maps a design to an FPGA family and reports its area, and on iCE40 its speed. */
export async function synthesize(options: SynthesisOptions): Promise<SynthesisReport> {
  const { sources, top, target, placeAndRoute = true, tools = 'auto', onProgress } = options;
  if (!synthTargets.includes(target)) {
    throw new Refusal(`the target is ${quoted(target)}; use one of ${synthTargets.join(', ')}`);
  }

  return withSources(sources, top, async (folder, files) => {
    const yosys = chooseProgram('yosys', tools);
    const timed = placeAndRoute && target === 'ice40';
    const nextpnr = timed ? chooseProgram('nextpnr-ice40', tools) : undefined;

    onProgress?.(`Synthesizing with ${yosys.name}`);
    await runYosys(yosys, folder, files, [
      `${families[target].command} -top ${top}`,
      `tee -q -o statistics.json stat -json -top ${top}`,
      ...(timed ? ['write_json netlist.json'] : []),
    ]);
    const { creator, design } = await readJson<Statistics>(folder, 'statistics.json');
    // Newer versions of Yosys leave a marker for each instance that they flatten.
    const cells = Object.fromEntries(
      Object.entries(design.num_cells_by_type).filter(([type]) => type !== '$scopeinfo'),
    );
    const { area, notes } = countArea(target, cells);
    const tool = nameWithVersion(yosys, creator);
    const report: SynthesisReport = { ...area, fmaxMhz: null, tool, notes, cells };
    if (nextpnr === undefined) {
      if (placeAndRoute) notes.push('No fmax: only ice40 is placed and routed.');
      return report;
    }

    const core = moduleOf(await readJson<Netlist>(folder, 'netlist.json'), top);
    const obstacle = obstacleToTiming(core, area);
    if (obstacle !== undefined) return { ...report, notes: [...notes, obstacle] };

    onProgress?.(`Placing and routing with ${nextpnr.name}`);
    const banner = await runOrThrow(nextpnr, ['--version'], folder);
    const timing = await measureFmax(nextpnr, folder, core);
    return {
      ...report,
      fmaxMhz: timing.fmaxMhz,
      tool: `${tool}, ${nameWithVersion(nextpnr, banner)}`,
      notes: [...notes, ...timing.notes],
    };
  });
}
