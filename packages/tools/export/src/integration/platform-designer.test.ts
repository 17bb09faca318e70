import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import {
  examples,
  filesOf,
  firInRam,
  firOnAxi,
  mapped,
  packedViterbi,
} from './examples.testing.js';
import { runTcl } from './tcl.testing.js';

// For each type of interface, the roles that its `end` side reads and those that it drives.
const stubs = `
package provide qsys 16.1
array set reads {
  clock clk  reset {reset reset_n}
  avalon_streaming {data valid startofpacket endofpacket channel error empty}
  axi4stream {tvalid tdata tkeep tlast tid tuser}
  axi4lite {awvalid awaddr awprot wvalid wdata wstrb bready arvalid araddr arprot rready}
  avalon {chipselect address read write writedata byteenable burstcount beginbursttransfer lock debugaccess}
}
array set drives {
  clock {}  reset {}  avalon_streaming ready
  axi4stream tready  axi4lite {awready wready bvalid bresp arready rvalid rdata rresp}
  avalon {readdata readdatavalid waitrequest response writeresponsevalid}
}
proc set_module_property {key value} { record module $key $value }
proc add_fileset {name kind callback title} { set ::fileset $name }
proc set_fileset_property {name key value} { record top $value }
proc add_fileset_file {name type how path} { record file $::fileset $path }
proc add_interface {name type side} {
  if {[info exists ::types($name)]} { error "two interfaces are called $name" }
  set ::types($name) $type
  set ::sides($name) $side
  record property $name kind "$type $side"
}
proc set_interface_property {name key value} {
  if {![info exists ::types($name)]} { error "no interface $name" }
  if {[regexp {^associated(.*)} $key all type] && $::types($value) ne [string tolower $type]} {
    error "$value is no $type"
  }
  record property $name $key $value
}
proc add_interface_port {name port role direction width} {
  if {[incr ::roles($name,$role)] > 1} { error "$name has $role twice" }
  set type $::types($name)
  if {$type ne "conduit"} {
    set isRead [expr {($direction eq "Input") == ($::sides($name) eq "end")}]
    if {$role ni ($isRead ? $::reads($type) : $::drives($type))} { error "$port cannot be $role" }
  }
  record port $port [string tolower $direction] $width
  record property $name $role $port
}`;

function component(name, core) {
  const rows = runTcl(stubs, filesOf(name, core)[`${name}_hw.tcl`]);
  const all = (kind) => rows.filter(([first]) => first === kind).map((row) => row.slice(1));
  const interfaces = {};
  for (const [face, key, value] of all('property')) (interfaces[face] ??= {})[key] = value;
  return { all, interfaces };
}

describe.skipIf(lacks('tclsh'))('the Platform Designer component', () => {
  it.each(examples)('of %s has each port once, and the files that exist', (name, core) => {
    const { all } = component(name, core);
    const files = filesOf(name, core);
    const ports = core.ports.map((port) => [port.name, port.direction, `${port.width}`]);
    expect(all('port').sort()).toEqual(ports.sort());
    expect(all('top')).toEqual([[name], [name]]);
    expect(all('module')).toContainEqual(['DESCRIPTION', core.declaration.summary]);

    const synthesized = all('file').filter(([fileset]) => fileset === 'QUARTUS_SYNTH');
    const expected = Object.keys(files).filter((path) => /^rtl\/|\.sdc$/.test(path));
    expect(synthesized.map(([, path]) => path).sort()).toEqual(expected.sort());
  });

  it('gives streams their roles and ready latency, whatever their ports are called', () => {
    const { sink, source } = component('packed_viterbi', packedViterbi).interfaces;
    expect(sink).toMatchObject({
      kind: 'avalon_streaming end',
      readyLatency: '1',
      data: 'sink_data',
      valid: 'sink_val',
      ready: 'sink_rdy',
      startofpacket: 'sink_sop',
      dataBitsPerSymbol: `${packedViterbi.ports.find(({ name }) => name === 'sink_data').width}`,
    });
    expect(source).toMatchObject({ kind: 'avalon_streaming start', data: 'out_data' });
  });

  it('gives a stream with buses of its own a data role', () => {
    const { sink, source } = component(...examples.find(([name]) => name === 'viterbi')).interfaces;
    expect([sink.data, source.data]).toEqual(['rr', 'decbit']);
  });

  it('describes AXI ports', () => {
    expect(component('firOnAxi', firOnAxi).interfaces).toMatchObject({
      s_axis: { kind: 'axi4stream end', tdata: 's_axis_tdata', associatedReset: 'aresetn' },
      m_axis: { kind: 'axi4stream start', tready: 'm_axis_tready' },
      s_axil: { kind: 'axi4lite end', awaddr: 's_axil_awaddr', associatedClock: 'bus_aclk' },
    });
  });

  it('puts each interface on its own clock and reset', () => {
    expect(component('firInRam', firInRam).interfaces).toMatchObject({
      reset_n: { reset_n: 'reset_n', associatedClock: 'clk', synchronousEdges: 'DEASSERT' },
      ast_sink: { readyLatency: '0', associatedClock: 'clk', associatedReset: 'reset_n' },
      coeff: { kind: 'avalon end', write: 'coeff_in_we', readLatency: '1' },
      coeff_in_clk_conduit: { associatedClock: 'coeff_in_clk', associatedReset: 'coeff_in_areset' },
    });
  });

  it('describes Avalon-MM slaves and masters', () => {
    expect(component('mapped', mapped).interfaces).toMatchObject({
      reset: { synchronousEdges: 'BOTH' },
      csr: { kind: 'avalon end', readLatency: '1', readWaitTime: '0', addressUnits: 'WORDS' },
      dma: { kind: 'avalon start', writedata: 'dma_writedata', addressUnits: 'SYMBOLS' },
    });
    expect(component('mapped', mapped).interfaces.csr.chipselect).toBe('csr_chipselect');
  });
});
