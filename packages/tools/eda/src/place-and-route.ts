import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { clockNets } from './clock-domains.js';
import type { Area } from './families.js';
import { failure, run, type Program } from './programs.js';
import { withoutBusPins, withRegisteredPorts } from './timing-netlist.js';
import { readJson, type NetlistModule } from './yosys.js';

export interface Timing {
  readonly fmaxMhz: number | null;
  readonly notes: string[];
}

interface NextpnrReport {
  readonly fmax?: Record<string, { readonly achieved: number }>;
}

const device = 'an iCE40 HX8K';
const logicCells = 7680;
const blockRams = 32;
const loopNote = 'No fmax: the design has a combinational loop or a latch.';

/** Why the design cannot be timed, where that is plain without placing it. */
export function obstacleToTiming(core: NetlistModule, area: Area): string | undefined {
  const shortages = [
    { name: 'LUTs', needed: area.luts, available: logicCells },
    { name: 'flip-flops', needed: area.ffs, available: logicCells },
    { name: 'block RAMs', needed: area.rams, available: blockRams },
  ]
    .filter(({ needed, available }) => needed > available)
    .map(({ name, needed, available }) => `${needed} ${name} of ${available}`);
  if (shortages.length > 0) {
    return `No fmax: the design does not fit ${device}, as it needs ${shortages.join(' and ')}.`;
  }
  return clockNets(core).size === 0 ? 'No fmax: the design has no clock.' : undefined;
}

/** The reason for a failure that is the design's doing, and not the tool's. */
function explainFailure(log: string): string | undefined {
  if (/^ERROR:.*combinat\w+ loops/im.test(log)) return loopNote;
  const error = /^ERROR: (.*(?:to place|placement|to expand region|to route|routing).*)/im.exec(
    log,
  );
  if (error === null) return undefined;
  const needed = Number(/ICESTORM_LC:\s*(\d+)\//.exec(log)?.[1]);
  return needed > logicCells
    ? `No fmax: the design does not fit ${device}, as it needs ${needed} logic cells of ${logicCells}.`
    : `No fmax: the design does not fit ${device}; nextpnr says: ${error[1]}`;
}

/** The fmax of each clock that has a path to time, or why the design could not be placed. */
async function timeClocks(
  nextpnr: Program,
  folder: string,
  core: NetlistModule,
): Promise<number[] | string> {
  const top = withoutBusPins(core);
  await writeFile(join(folder, 'netlist.json'), JSON.stringify({ modules: { top } }));
  const args = [
    ...['--hx8k', '--package', 'ct256', '--seed', '1', '--timing-allow-fail'],
    ...['--json', 'netlist.json', '--report', 'timing.json'],
  ];
  const { ok, log } = await run(nextpnr, args, folder);
  if (!ok) {
    const reason = explainFailure(log);
    if (reason === undefined) throw failure(nextpnr, log);
    return reason;
  }
  const { fmax = {} } = await readJson<NextpnrReport>(folder, 'timing.json');
  return Object.values(fmax).map(({ achieved }) => achieved);
}

/** Places and routes a mapped iCE40 design, and gives the fmax of its slowest clock. */
export async function measureFmax(
  nextpnr: Program,
  folder: string,
  core: NetlistModule,
): Promise<Timing> {
  const notes: string[] = [];
  let speeds = await timeClocks(nextpnr, folder, withRegisteredPorts(core));
  if (typeof speeds === 'string' && speeds !== loopNote) {
    notes.push('Paths at the ports were not timed: there was no room for registers on them.');
    speeds = await timeClocks(nextpnr, folder, core);
  }

  if (typeof speeds === 'string') return { fmaxMhz: null, notes: [speeds] };
  if (speeds.length === 0) {
    return { fmaxMhz: null, notes: ['No fmax: no path joins two registers on the same clock.'] };
  }
  return { fmaxMhz: Math.round(Math.min(...speeds) * 100) / 100, notes };
}
