import { range } from '@ip/common';
import type { GeneratedFile } from '@ip/core';
import { frameWords, systemClockOf } from '../../calculators.js';
import { fillThresholds, type Config } from '../../config.js';
import { busFlags, readerDomain, rxDomains, rxSettings, systemDomain } from '../../rtl/rx/ports.js';
import { busChecker } from '../bus-checker.js';
import { calendarTask, coreInstance, verdictTasks } from '../common.js';
import { dataAnalyzer } from './analyzer.js';
import { packetGenerator, statusMonitor } from './generator.js';
import { doubleEdgeInput, phyModel } from './phy.js';
import { recipesOf } from './recipes.js';

const lines = (texts: readonly string[], indent: number): string =>
  texts.map((text) => ' '.repeat(indent) + text).join('\n');

const clockOf = (c: Config, domain: string): string =>
  (rxDomains(c)[domain] as { clock: string }).clock;

const slotsOf = (c: Config): number =>
  c.asymmetricPorts ? Math.min(c.numPorts, c.maxCalendarLength) : c.numPorts;

/** An analyzer on each Atlantic port. */
function analyzers(name: string, c: Config): string {
  const buffers = range(c.buffers);
  const instances = buffers.map((n) => {
    const pins = ['ena', 'val', 'sop', 'eop', 'err', 'dat', 'mty'].map(
      (pin) => `.${pin}(a${n}_${pin})`,
    );
    return `  ${name}_analyzer port${n} (
    .clk(clk${n}), .checking(is_checking), .adr(a${n}_adr),
    ${pins.join(', ')}
  );`;
  });
  const ports = buffers.map(
    (
      n,
    ) => `  input wire clk${n}, output wire a${n}_ena, input wire a${n}_val, a${n}_sop, a${n}_eop, a${n}_err,
  input wire [${c.atlanticWidth - 1}:0] a${n}_dat, input wire [${Math.log2(c.atlanticBytes) - 1}:0] a${n}_mty, input wire [7:0] a${n}_adr`,
  );
  return `module ${name}_sapmon (
${ports.join(',\n')}
);

  reg is_checking = 1'b1;
  task checking(input on); is_checking = on; endtask

${instances.join('\n')}

  wire [31:0] errors = ${buffers.map((n) => `port${n}.errors`).join(' + ')};
  function integer received(input [7:0] port);
    received = ${buffers.map((n) => `port${n}.received[port]`).join(' + ')};
  endfunction

endmodule
`;
}

function parts(name: string, c: Config): string {
  const readers = range(c.buffers).map((n) => {
    const pins = ['ena', 'val', 'sop', 'eop', 'err', 'dat', 'mty'].map((pin) => `a${n}_arx${pin}`);
    return [clockOf(c, readerDomain(c, n)), ...pins, c.isShared ? 'a0_arxadr' : `8'd${n}`].join(
      ', ',
    );
  });
  return `  wire [255:0] satisfied;
  wire [15:0] pin_rdat;
  wire [1:0] pin_rstat;
  wire pin_rctl, pin_rsclk, stat_rx_pll_locked;
  reg ctl_rx_pll_areset = 1'b1, heeds_status = 1'b1, checks_bus = 1'b1;

  ${name}_spi_gen spi_gen (rdclk, pin_rctl, pin_rdat, heeds_status ? satisfied : 256'd0);
  ${name}_status_mon status_mon (pin_rsclk, pin_rstat, satisfied);
  ${name}_bus_checker #(.SLOTS(${slotsOf(c)}), .MULTIPLIER(${c.calendarMultiplier})) bus_checker (
    rxreset_n && checks_bus, eye_clk, pin_rctl, pin_rdat, ${c.statusEdge === 'rising' ? '!' : ''}pin_rsclk, pin_rstat
  );
  ${name}_phy phy (
    rdclk, pin_rctl, pin_rdat, pin_rsclk, pin_rstat, ctl_rx_pll_areset, stat_rx_pll_locked,
    rdint_clk, rctl, rdat, ${c.dpa ? 'rd_lvds_locked' : ''}, rsclk, rstat
  );
  ${name}_sapmon sapmon (
${lines([readers.join(',\n    ')], 4)}
  );`;
}

function clocks(c: Config, wordTime: number): string {
  const systemHalf = Math.floor(5e5 / systemClockOf(c).chosen);
  const others = Object.keys(rxDomains(c)).filter((domain) => domain !== 'line');
  const generators = others.map((domain, index) => {
    const half =
      domain === 'system' ? `(rxsys_slowing * ${systemHalf})` : systemHalf - 7 * index - 3;
    return `always #${half} ${clockOf(c, domain)} = !${clockOf(c, domain)};`;
  });
  return lines(
    [
      "reg rdclk = 1'b0, eye_clk = 1'b0;",
      'integer rxsys_slowing = 1;',
      `always #${wordTime} rdclk = !rdclk;`,
      `always @(rdclk) eye_clk <= #${wordTime >> 1} rdclk;`,
      ...generators,
    ],
    2,
  );
}

/** The user's own status says starving for each port in turn, or satisfied while the reader is stopped. */
function usersStatus(c: Config): string {
  if (c.statusSource !== 'user') return '';
  return `
  always @(posedge ${clockOf(c, systemDomain(c))}) begin
    ctl_ry_extstat_val <= 1'b1;
    ctl_ry_extstat_adr <= (ctl_ry_extstat_adr + 1) % ${c.numPorts};
    ctl_ry_extstat <= {!sapmon.port0.reading, 1'b0};
  end
`;
}

function scenarios(c: Config): string {
  const recipes = recipesOf(c).flatMap(({ flag, steps }) => [
    `raised_${flag} = 1'b0;`,
    ...steps,
    'spi_gen.idles(300);',
    `require(raised_${flag}, "${flag} stayed low");`,
    'train;',
  ]);
  const pulse =
    "begin ctl_rd_dpa_force_unlock <= 1'b1; spi_gen.idles(16); ctl_rd_dpa_force_unlock <= 1'b0; end";
  return `  task unlock; ${c.dpa ? pulse : ';'} endtask

  task train;
    begin
      spi_gen.idles(1);
      spi_gen.tp(20, 1);
      while (stat_rd_rdat_sync !== 1'b1) spi_gen.tp(20, 1);
      spi_gen.idles(8);
    end
  endtask

  task send(input [7:0] port, input [3:0] err, input [15:0] size);
    begin
      sent[port] = sent[port] + 1;
      spi_gen.pkt(port, err, size, sent[port]);
    end
  endtask

  // A reader stops until the generator has been held up for a while.
  task backpressure;
    begin
      sapmon.port0.stop;
      fork
        repeat (${Math.ceil(c.bufferSize / 200) + 8}) send(0, 0, 200);
        begin
          wait (spi_gen.pauses > 0);
          repeat (500) @(rdclk);
          sapmon.port0.start;
        end
      join
    end
  endtask

  task errors;
    begin
      {spi_gen.check_meop, spi_gen.check_msop, checks_bus} = 0;
      sapmon.checking(1'b0);
${lines(recipes, 6)}
    end
  endtask`;
}

function testbench(name: string, c: Config): string {
  const wordTime = Math.round(1e6 / c.lvdsRate);
  const ofBuffers = range(c.buffers).flatMap((n) =>
    ['fifo_oflw', 'msop', 'meop'].map((flag) => `err_ry_${flag}${n}`),
  );
  const others = [
    'err_rd_abuf_oflw',
    'err_ry_paddr',
    'err_ry_stat_fifo',
    ...(c.dpa ? ['err_rd_dpa'] : []),
  ];
  const flags = [
    ...busFlags.filter((flag) => flag !== 'err_rd_eop_abort'),
    ...others,
    ...ofBuffers,
  ];
  const frameTime = 8 * frameWords(c);
  const isWired = (port: string): boolean =>
    /^(rdint_clk|rctl|rdat|rd_lvds_locked|a\d+_arxena)$/.test(port);
  const canPause = fillThresholds(c).almostFull < c.bufferSize;

  return `module ${name}_demo;

${coreInstance(name, c, { settings: rxSettings(c), isWired })}

${clocks(c, wordTime)}

${parts(name, c)}
${usersStatus(c)}
${lines(
  flags.map(
    (flag) => `reg raised_${flag} = 1'b0; always @(posedge ${flag}) raised_${flag} = 1'b1;`,
  ),
  2,
)}

  integer sent [0:255];
  integer port, waited;

${verdictTasks(c.numPorts + 1, 'spi_gen.errors + sapmon.errors + bus_checker.errors', wordTime * (30_000 + 8 * c.bufferSize + 400 * c.numPorts + 40 * frameTime))}

${calendarTask(c, 'rav', slotsOf(c))}

${scenarios(c)}

  initial begin
    wait (rxreset_n);
    program_calendar;
  end

  initial begin
    for (port = 0; port < 256; port = port + 1) sent[port] = 0;
    spi_gen.idles(8);
    ctl_rx_pll_areset = 1'b0;
    while (!stat_rx_pll_locked) spi_gen.idles(1);
    spi_gen.idles(64);
    rxreset_n <= 1'b1;
    train;
    while (status_mon.frames < 2) spi_gen.idles(1);

    for (port = 0; port < ${c.numPorts}; port = port + 1) begin
      send(port, 0, 2 + port % 30);
      send(port, 4, 41);
      send(port, 5, 64);
      send(port, 8, 19);
    end
    if ($test$plusargs("backpressure")) ${canPause ? 'backpressure' : 'require(0, "no fill is above almostFull")'};

    for (port = 0; port < ${c.numPorts}; port = port + 1) begin
      for (waited = 0; waited < ${c.bufferSize} && sapmon.received(port) < sent[port]; waited = waited + 1)
        spi_gen.idles(1);
      check(sapmon.received(port) == sent[port]);
    end
${lines(
  flags.map((flag) => `require(!raised_${flag}, "${flag} was raised");`),
  4,
)}

    if ($test$plusargs("errors")) errors;
    check(stat_rd_rdat_sync);
    conclude;
  end

endmodule
`;
}

/** The receiver at its pins, in a testbench of tasks that is meant to be changed. */
export function rxFiles(c: Config, name: string): GeneratedFile[] {
  const slots = slotsOf(c);
  const modules = [
    testbench(name, c),
    packetGenerator(name),
    statusMonitor(name, slots * c.calendarMultiplier, slots, c.statusEdge === 'rising'),
    analyzers(name, c),
    dataAnalyzer(name, c),
  ];
  const head = `// The receiver at its pins. +backpressure stops a reader, and +errors raises each error flag.
\`timescale 1ps / 1ps
`;
  return [
    { path: `demo/${name}_demo.v`, text: [head, ...modules].join('\n') },
    { path: `demo/${name}_phy.v`, text: phyModel(name, c) },
    { path: `demo/${name}_bus_checker.v`, text: busChecker(name) },
    ...(c.words === 2 ? [{ path: `demo/${name}_ddr_in.v`, text: doubleEdgeInput(name) }] : []),
  ];
}
