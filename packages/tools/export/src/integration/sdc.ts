import type { GeneratedFile } from '@ip/core';
import { describeCrossing, followsFasterClock, needsSkewBound } from './crossing-paths.js';
import type { Cell, CrossingPaths } from './crossing-paths.js';
import { fileOf, type Subject } from './subject.js';
import { comment } from './text.js';

const cellName = ({ path, width }: Cell): string => `${path.join('|')}${width > 1 ? '[*]' : ''}`;
const cells = (list: readonly Cell[]): string => `{${list.map(cellName).join(' ')}}`;

/** Every name starts with the core's, so that the files of several cores can be read together. */
function procedures(name: string): string {
  return `if {![info exists ::${name}_instance]} { set ::${name}_instance {*${name}*|} }

proc ${name}_patterns {names {suffix {}}} {
  set patterns {}
  foreach name $names { lappend patterns "\${::${name}_instance}$name$suffix" }
  return $patterns
}

# The shortest period of the clocks of these registers.
proc ${name}_period {names} {
  if {[info exists ::${name}_bound]} { return $::${name}_bound }
  set periods {}
  foreach_in_collection clock [get_clocks -of_objects [get_registers [${name}_patterns $names]]] {
    lappend periods [get_clock_info -period $clock]
  }
  if {[llength $periods] == 0} { error "${name}: no clock drives $names; create your clocks first" }
  return [lindex [lsort -real $periods] 0]
}

# With no sources, the paths start on any other clock.
proc ${name}_constrain {sources targets flags} {
  set to [get_registers -nowarn [${name}_patterns $targets]]
  if {[get_collection_size $to] == 0} {
    if {[lsearch $flags optional] < 0} {
      post_message -type critical_warning "${name}: found no register $targets; see ${name}_instance"
    }
    return
  }
  if {[llength $sources] > 0} {
    set from [get_registers [${name}_patterns $sources]]
  } else {
    set from [remove_from_collection [all_clocks] [get_clocks -of_objects $to]]
  }
  if {[lsearch $flags faster] >= 0} { set targets "$sources $targets" }
  set period [${name}_period $targets]
  set_max_delay -from $from -to $to $period
  # Unrelated clocks have no hold requirement.
  set_min_delay -from $from -to $to -100
  if {[lsearch $flags skew] >= 0} { set_max_skew -from $from -to $to $period }
}`;
}

function constraint(name: string, crossing: CrossingPaths): string {
  const { kind, sources, targets } = crossing;
  if (kind === 'reset') {
    const patterns = `[${name}_patterns ${cells(targets)} |clrn]`;
    return `set_false_path -to [get_pins -compatibility_mode ${patterns}]`;
  }
  const flags = [
    followsFasterClock(crossing) && 'faster',
    needsSkewBound(crossing) && 'skew',
    // A block RAM swallows its read register, and then has no path between its clocks.
    kind === 'memory' && 'optional',
  ].filter((flag) => flag !== false);
  return `${name}_constrain ${cells(sources)} ${cells(targets)} {${flags.join(' ')}}`;
}

/** Constraints for Quartus. */
export function sdcFile({ core, name }: Subject, all: readonly CrossingPaths[]): GeneratedFile {
  return fileOf(`${name}.sdc`, [
    ...comment(
      '#',
      `The clock crossings of ${name}, for Quartus. Read it after your clocks. Before it, you may set`,
      `  ::${name}_instance to the path of the instance, such as {dsp|filter|}`,
      `  ::${name}_bound to a delay in ns, to use in place of the clocks' periods`,
      'A clock group or a false path between these clocks would override its bounds.',
      '',
      core.header,
    ),
    '',
    procedures(name),
    ...all.flatMap((crossing) => [
      '',
      ...comment('#', describeCrossing(crossing)),
      constraint(name, crossing),
    ]),
  ]);
}
