import { ceilDiv, range } from '@ip/common';
import type { GeneratedFile } from '@ip/core';
import { frameWords, latencyBudget } from '../../calculators.js';
import type { Config } from '../../config.js';
import { txDomains, txSettings, txUserDomain } from '../../rtl/tx/ports.js';
import { busChecker } from '../bus-checker.js';
import { calendarTask, coreInstance, verdictTasks } from '../common.js';
import { packetAnalyzer, statusGenerator } from './analyzer.js';
import { dataGenerator, portGenerator, wordLines } from './generator.js';
import { doubleEdgeOutput, phyModel } from './phy.js';

const lines = (texts: readonly string[], indent: number): string =>
  texts.map((text) => ' '.repeat(indent) + text).join('\n');

const clockOf = (c: Config, domain: string): string =>
  (txDomains(c)[domain] as { clock: string }).clock;

const slotsOf = (c: Config): number =>
  c.asymmetricPorts ? Math.min(c.numPorts, c.maxCalendarLength) : c.numPorts;

/** What the bus checker holds this transmitter to. */
function limitsOf(c: Config): { mostBlocks: number; stopWords: number } {
  const { receiveStatus, sendData } = latencyBudget(c, c);
  const reaction = receiveStatus + sendData + c.burstUnitSize;
  const granted = c.isShared ? 0 : 2 * c.maxBurst1;
  // A satisfied port is told once a frame, and may be believed a frame later.
  const mostBlocks = ceilDiv(reaction + granted, 16) + 2 * frameWords(c);
  return { mostBlocks: c.ignoreBackpressure ? 0 : mostBlocks, stopWords: reaction / 2 };
}

/** Far more bus words than a sound run takes. */
function mostWords(c: Config): number {
  const frame = 8 * frameWords(c);
  const training = c.maxT > 0 ? 20 * c.alpha + 16 : 0;
  const perBlock = 24 + training + (c.isShared ? 0 : frame);
  const blocks = (200 * c.numPorts + c.bufferSize + 2 * c.maxBurst1 + 2000) / 16;
  return 4000 + (c.syncGoodThreshold + 12) * frame + blocks * perBlock;
}

function clocks(c: Config, wordTime: number): string {
  const rowHalf = (c.words / 2) * wordTime;
  const halfOf = (domain: string, index: number): number =>
    domain === 'status' ? 4 * wordTime + 2 : rowHalf - 7 * index - 3;
  const others = Object.keys(txDomains(c))
    .filter((domain) => domain !== 'line')
    .map(
      (domain, index) =>
        `always #${halfOf(domain, index)} ${clockOf(c, domain)} = !${clockOf(c, domain)};`,
    );
  return lines(["reg trefclk = 1'b0;", `always #${rowHalf} trefclk = !trefclk;`, ...others], 2);
}

function parts(name: string, c: Config, wordTime: number): string {
  const writers = range(c.buffers).map((n) => {
    const word = wordLines.map((line) => `a${n}_atx${line}`).join(', ');
    return `${clockOf(c, txUserDomain(c, n))}, a${n}_atxdav, a${n}_atxena, {${word}}`;
  });
  const pll = c.words > 2 ? ' ctl_tx_pll_areset, stat_tx_pll_locked,' : '';
  const edge = { rising: 'tsclk', falling: '!tsclk', programmable: 'tsclk == ctl_ts_statedge' };
  const { mostBlocks, stopWords } = limitsOf(c);
  return `  wire [15:0] pin_tdat;
  wire [1:0] pin_tstat;
  wire pin_tdclk, pin_tctl${c.words > 2 ? ", stat_tx_pll_locked;\n  reg ctl_tx_pll_areset = 1'b1" : ''};

  ${name}_sapgen sapgen (
    ${[...writers, ...(c.isShared ? ['a0_atxadr'] : [])].join(',\n    ')}
  );
  ${name}_phy phy (
    trefclk,${pll} pin_tdclk, pin_tctl, pin_tdat, tsclk, pin_tstat,
    tdint_clk, tdclk, tctl, tdat, tstat, ${c.statusEdge === 'programmable' ? 'tstat_fall' : ''}
  );

  // The far end moves the clock to the middle of each word.
  wire #${wordTime >> 1} eye_clk = pin_tdclk;
  wire sample_clk = ${edge[c.statusEdge]};
  ${name}_analyzer analyzer (txreset_n, eye_clk, pin_tctl, pin_tdat);
  ${name}_status_gen #(${2 * wordTime}) status_gen (sample_clk, analyzer.training_words >= 20, pin_tstat);
  ${name}_bus_checker #(
    .SLOTS(${slotsOf(c)}), .MULTIPLIER(${c.calendarMultiplier}), .MOST_BLOCKS(${mostBlocks}), .STOP_WORDS(${stopWords})
  ) bus_checker (txreset_n, eye_clk, pin_tctl, pin_tdat, sample_clk, pin_tstat);`;
}

function backpressureTask(c: Config): string {
  if (c.ignoreBackpressure) {
    return '  task backpressure; require(0, "this core ignores backpressure"); endtask';
  }
  return `  // Port 0 is satisfied until its buffer has been full for a while.
  integer full_clocks = 0;
  always @(posedge tsclk) full_clocks <= a0_atxdav ? 0 : full_clocks + 1;

  task backpressure;
    begin
      status_gen.satisfied[0] = 1'b1;
      fork
        while (status_gen.satisfied[0]) sapgen.port0.pkt(200, sapgen.port0.sent + 1, 0);
        begin
          wait (full_clocks == 40);
          $display("backpressure: a0_atxdav fell");
          status_gen.satisfied[0] = 1'b0;
        end
      join
    end
  endtask`;
}

function testbench(name: string, c: Config): string {
  const wordTime = Math.round(1e6 / c.lvdsRate);
  const ports = range(c.numPorts);
  const ofBuffers = range(c.buffers).flatMap((n) => [
    ...['fifo_oflw', 'msop', 'meop'].map((flag) => `err_a${n}_${flag}${n}`),
    `stat_td_fifo_empty${n}`,
    ...(c.parityProtectedMemory ? [`err_td_fifo_parity${n}`] : []),
  ]);
  const alarms = ['err_ts_dip2', 'err_ts_frm', ...ofBuffers].map(
    (flag) => `always @(posedge ${flag}) if (txreset_n) require(0, "${flag} was raised");`,
  );
  const isWired = (port: string): boolean =>
    /^(tdint_clk|tstat(_fall)?|a\d+_atx(?!clk).*)$/.test(port);
  const arrivals = ports.map(
    (n) => `while (analyzer.received[${n}] < sapgen.port${n}.sent) @(posedge tsclk);
    check(analyzer.received[${n}] == sapgen.port${n}.sent);`,
  );
  const lockPll =
    "    repeat (2) @(posedge trefclk);\n    ctl_tx_pll_areset = 1'b0;\n    wait (stat_tx_pll_locked);\n";

  return `module ${name}_demo;

${coreInstance(name, c, { settings: txSettings(c), isWired })}

${clocks(c, wordTime)}

${parts(name, c, wordTime)}

${verdictTasks(c.numPorts + 2, 'analyzer.errors + bus_checker.errors', wordTime * mostWords(c))}

${lines(alarms, 2)}

${calendarTask(c, 'tav', slotsOf(c))}

${backpressureTask(c)}

  initial begin
${c.words > 2 ? lockPll : ''}    repeat (6) @(posedge tsclk);
    txreset_n <= 1'b1;
    program_calendar;
    wait (stat_ts_sync);
    check(analyzer.training_words > 0);

    fork
${lines(
  ports.map((n) => `sapgen.port${n}.mix;`),
  6,
)}
    join
    if ($test$plusargs("backpressure")) backpressure;

${lines(arrivals, 4)}
    repeat (8) @(posedge tsclk);
    check(stat_ts_sync && analyzer.is_open == 0);
    conclude;
  end

endmodule
`;
}

/** The transmitter at its pins, in a testbench of tasks that is meant to be changed. */
export function txFiles(c: Config, name: string): GeneratedFile[] {
  const head = `// The transmitter at its pins. +backpressure holds a port up until its buffer is full.
\`timescale 1ps / 1ps
`;
  const modules = [
    testbench(name, c),
    dataGenerator(name, c),
    portGenerator(name, c),
    packetAnalyzer(name),
    statusGenerator(name, slotsOf(c), c.calendarMultiplier),
  ];
  return [
    { path: `demo/${name}_demo.v`, text: [head, ...modules].join('\n') },
    { path: `demo/${name}_phy.v`, text: phyModel(name, c) },
    { path: `demo/${name}_bus_checker.v`, text: busChecker(name) },
    ...(c.words === 2 ? [{ path: `demo/${name}_ddr_out.v`, text: doubleEdgeOutput(name) }] : []),
  ];
}
