import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { crossing, examples, filesOf } from './examples.testing.js';
import { flipFlopsOf } from './netlist.testing.js';
import { runTcl } from './tcl.testing.js';

const periods = { clk: 10, coeff_in_clk: 4, a_clk: 4, b_clk: 10 };

// A collection is a list of clocks, of ports, or of indexes into the flip-flops.
const common = `
proc matching {patterns mayBeEmpty} {
  set found {}
  foreach pattern $patterns {
    set keys [array names ::registers [string map {[ \\\\[ ] \\\\]} $pattern]]
    if {$keys eq "" && !$mayBeEmpty} { error "no register $pattern" }
    foreach key $keys { lappend found $::registers($key) }
  }
  return $found
}
proc get_clocks {flag objects} {
  lsort -unique [lmap object $objects { set ::clockOf($object) }]
}
foreach name {set_max_delay set_min_delay set_max_skew set_bus_skew set_false_path} {
  interp alias {} $name {} record $name
}`;

const dialects = {
  xdc: {
    spell: (name) => name.replaceAll('.', '/').replace(/(\[\d+\])?$/, '_reg$1'),
    skew: 'set_bus_skew',
    stubs: `rename set_max_skew {}
      proc get_cells {args} { matching [lindex $args end] 0 }
      proc get_ports {names} { lmap name $names { set ::ports($name) } }
      proc get_pins {flag cells filter condition} { return $cells }
      proc get_property {flag key clocks} {
        tcl::mathfunc::min {*}[lmap clock $clocks { set ::periods($clock) }]
      }`,
  },
  sdc: {
    spell: (name, top) => `system|${top}_0|${name.replaceAll('.', '|')}`,
    skew: 'set_max_skew',
    stubs: `rename set_bus_skew {}
      proc get_registers {args} { matching [lindex $args end] 0 }
      proc get_pins {flag patterns} { matching [string map {|clrn {}} $patterns] 0 }
      proc get_collection_size {items} { llength $items }
      proc get_clock_info {flag clock} { set ::periods($clock) }
      proc all_clocks {} { array names ::periods }
      proc remove_from_collection {all some} {
        lmap item $all { if {$item in $some} continue; set item }
      }
      interp alias {} foreach_in_collection {} foreach`,
  },
};

const netlists = new Map();

/** Runs the file against the netlist. Any name that is not in it is an error. */
function constraintsOf(name, core, extension) {
  const files = filesOf(name, core);
  if (!netlists.has(name)) netlists.set(name, flipFlopsOf(name, files));
  const flipFlops = netlists.get(name);
  const { spell, stubs } = dialects[extension];
  const ports = core.design().top.ports;
  const facts = [
    ...flipFlops.flatMap(({ names, clock }, index) => [
      `set clockOf(${index}) ${clock}`,
      ...names.map((net) => `set {registers(${spell(net, name)})} ${index}`),
    ]),
    ...ports.map((port) => `set ports(${port.name}) ${port.name}`),
    ...ports
      .filter(({ kind }) => kind === 'clock')
      .map(
        ({ name: pin }) => `set clockOf(${pin}) ${pin}; set periods(${pin}) ${periods[pin] ?? 7}`,
      ),
  ];
  const rows = runTcl([...facts, common, stubs].join('\n'), files[`${name}.${extension}`]);
  const constraints = rows.map((row) => {
    const option = (flag) => (row.includes(flag) ? row[row.indexOf(flag) + 1].split(' ') : []);
    const [from, to] = ['-from', '-to'].map((flag) =>
      option(flag).map((item) => flipFlops[item] ?? item),
    );
    return { command: row[0], row, from, to, bound: Number(row.at(-1)) };
  });
  return { flipFlops, constraints };
}

const crossers = examples.filter(([, core]) => core.design().crossings.length > 0);
const isNamed =
  (pattern) =>
  ({ names }) =>
    names.some((name) => pattern.test(name));

describe.skipIf(lacks('tclsh', 'yosys')).each(['sdc', 'xdc'])('the %s file', (extension) => {
  it.each(crossers)('of %s bounds all the paths between clocks, and no other', (name, core) => {
    const { flipFlops, constraints } = constraintsOf(name, core, extension);
    const delays = constraints.filter(({ command }) => command === 'set_max_delay');
    expect(delays.length).toBeGreaterThan(0);

    const isBounded = (source, target) =>
      delays.some(
        ({ from, to }) =>
          to.includes(target) && (from.includes(source) || from.includes(source.clock)),
      );
    const wrong = flipFlops.flatMap((target) =>
      target.sources
        .filter((source) => isBounded(source, target) !== (source.clock !== target.clock))
        .map((source) => `${source.names[0]} to ${target.names[0]}`),
    );
    expect(wrong).toEqual([]);
    for (const { row } of delays.filter(({ from }) => from.length > 0)) {
      expect(row.includes('-datapath_only')).toBe(extension === 'xdc');
    }
  });

  it('bounds Gray codes by the faster clock and data by the receiving one, with their skew', () => {
    const { constraints } = constraintsOf('crossing', crossing, extension);
    const into = (pattern) =>
      constraints
        .filter(({ command, to }) => command !== 'set_min_delay' && to.some(isNamed(pattern)))
        .map(({ command, bound }) => `${command} ${bound}`);
    const { skew } = dialects[extension];
    const gray = crossing
      .design()
      .crossings.filter(({ kind, path }) => kind === 'gray' && path.includes('.queue.'));
    expect(gray).toHaveLength(2);
    for (const { path } of gray) {
      const register = new RegExp(`^${path.replace(/^\w+\./, '')}\\[`);
      expect(into(register)).toEqual(['set_max_delay 4', `${skew} 4`]);
    }
    expect(into(/^word\.\w*copy\[/)).toEqual(['set_max_delay 10', `${skew} 10`]);
    expect(into(/^button_sync0$/)).toEqual(['set_max_delay 10']);
  });

  it('cuts only the paths into a reset synchronizer', () => {
    const { constraints } = constraintsOf('crossing', crossing, extension);
    const cut = constraints.filter(({ command }) => command === 'set_false_path');
    expect(cut.flatMap(({ to }) => to).some(isNamed(/^cleared_sync0$/))).toBe(true);
    const resets = crossing.design().crossings.filter(({ kind }) => kind === 'reset');
    const allowed = new RegExp(resets.map(({ path }) => path.replace(/^\w+\./, '^')).join('|'));
    expect(cut.every(({ to }) => to.length === 1 && isNamed(allowed)(to[0]))).toBe(true);
  });
});
