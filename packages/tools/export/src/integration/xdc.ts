import type { GeneratedFile } from '@ip/core';
import { describeCrossing, followsFasterClock, needsSkewBound } from './crossing-paths.js';
import type { Cell, CrossingPaths } from './crossing-paths.js';
import { fileOf, type Subject } from './subject.js';
import { comment } from './text.js';

const cellName = ({ path, width }: Cell): string =>
  `${path.join('/')}_reg${width > 1 ? '[*]' : ''}`;
const cells = (list: readonly Cell[], flags = ''): string =>
  `[get_cells ${flags}{${list.map(cellName).join(' ')}}]`;
const pins = (names: readonly string[]): string => `[get_ports {${names.join(' ')}}]`;
const clocks = (names: readonly string[]): string => `[get_clocks -of_objects ${pins(names)}]`;

function constraints(crossing: CrossingPaths): string[] {
  const { kind, fromClocks, toClock, sources, targets, asynchronousPins } = crossing;
  if (kind === 'reset') {
    const filter = '-filter {REF_PIN_NAME == PRE || REF_PIN_NAME == CLR}';
    return [`set_false_path -to [get_pins -of_objects ${cells(targets)} ${filter}]`];
  }
  // A block RAM swallows its read register, and then has no path between its clocks.
  const quiet = kind === 'memory' ? '-quiet ' : '';
  const to = `-to ${cells(targets, quiet)}`;
  const ends = `-from ${sources.length > 0 ? cells(sources) : clocks(fromClocks)} ${to}`;
  const pace = followsFasterClock(crossing) ? [...fromClocks, toClock] : [toClock];
  const bound = `[get_property -min PERIOD ${clocks(pace)}]`;

  const lines: string[] = [];
  if (fromClocks.length > 0) {
    lines.push(`set_max_delay ${quiet}-datapath_only ${ends} ${bound}`);
    if (needsSkewBound(crossing)) lines.push(`set_bus_skew ${ends} ${bound}`);
  }
  if (asynchronousPins.length > 0) {
    lines.push(`set_max_delay -through ${pins(asynchronousPins)} ${to} ${bound}`);
  }
  return lines;
}

/** Constraints for Vivado, with names relative to the core. */
export function xdcFile({ core, name }: Subject, all: readonly CrossingPaths[]): GeneratedFile {
  return fileOf(`${name}.xdc`, [
    ...comment(
      '#',
      `The clock crossings of ${name}, for Vivado. Scope it to the core, and read it after your clocks:`,
      `  read_xdc -ref ${name} ${name}.xdc`,
      `  set_property PROCESSING_ORDER LATE [get_files ${name}.xdc]`,
      'A clock group or a false path between these clocks would override its bounds.',
      '',
      core.header,
    ),
    ...all.flatMap((crossing) => [
      '',
      ...comment('#', describeCrossing(crossing)),
      ...constraints(crossing),
    ]),
  ]);
}
