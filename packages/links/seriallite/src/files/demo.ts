// The top of the loopback demonstration.
import { range } from '@ip/common';
import { portsOf } from '@ip/hdl';
import type { Config, Port } from '../config.js';
import { endModule } from '../rtl/index.js';
import { bundleOf } from '../rtl/ports.js';

interface Setting {
  readonly value: number;
  readonly min: number;
  readonly max: number;
}

const streamBytes = (c: Config): number => c.bytes * Math.ceil(256 / c.bytes);

/** The settings that give a port's count of packets and their length. */
function settingsOf({ name, isStream }: Port): [count: string, length?: string] {
  if (name === 'priority') return ['NUM_PRIORITY_PACKETS', 'PRIORITY_PACKET_LENGTH'];
  return isStream ? ['NUM_STREAM_TRANSACTIONS'] : ['NUM_DATA_PACKETS', 'DATA_PACKETS_LENGTH'];
}

/** What the parameter file holds. */
export function demoSettings(c: Config): Record<string, Setting> {
  const all: Record<string, Setting> = {
    ATLANTIC_TX_CLOCK_PERIOD: { value: Math.round(c.periodPs), min: 6400, max: 40_000 },
    DATA_INC_PATTERN: { value: 1, min: 0, max: 1 },
  };
  for (const port of c.ports) {
    const [count, length] = settingsOf(port);
    const [usual, max] = port.name === 'priority' ? [10, c.priorityBytes] : [256, 65_535];
    all[count] = { value: port.isStream ? 12 : 10, min: 1, max: 2 ** 32 - 1 };
    if (length !== undefined) all[length] = { value: Math.min(usual, max), min: 1, max };
  }
  return all;
}

function readSettings(c: Config, name: string): string {
  const settings = Object.entries(demoSettings(c));
  const cases = settings.map(
    ([key, { min, max }]) => `        "${key}": take(${key}, ${min}, 32'd${max});`,
  );
  return `${settings.map(([key, { value }]) => `  reg [31:0] ${key} = ${value};`).join('\n')}
  reg [8 * 40:1] key = 0;
  reg [8 * 24:1] digits = 0;

  task take(output [31:0] setting, input [31:0] least, input [31:0] most);
    reg [63:0] value;
    integer place;
    begin
      value = digits == 0 ? 64'bx : 0;
      for (place = 24; place > 0; place = place - 1)
        if (digits[8 * place -: 8] >= "0" && digits[8 * place -: 8] <= "9" && value <= most)
          value = 10 * value + digits[8 * place -: 8] - "0";
        else if (digits[8 * place -: 8] != 0) value = 64'bx;
      setting = value;
      if ((value >= least && value <= most) !== 1'b1) begin
        $fdisplay(log, "error: %0s must be from %0d to %0d", key, least, most);
        give_up;
      end
    end
  endtask

  task take_line;
    case (key)
${cases.join('\n')}
      0: ;
      default: begin
        $fdisplay(log, "error: there is no setting %0s", key);
        give_up;
      end
    endcase
  endtask

  task read_settings;
    integer file, letter;
    reg is_value;
    begin
      file = $fopen("${name}_params.txt", "r");
      if (file == 0) begin
        $fdisplay(log, "error: cannot read ${name}_params.txt");
        give_up;
      end
      {letter, is_value} = 0;
      while (letter != -1) begin
        letter = $fgetc(file);
        if (letter == "\\n" || letter == -1) begin
          take_line;
          {key, digits, is_value} = 0;
        end else if (letter == "=") is_value = 1;
        else if (letter > " " && letter < 127 && is_value) digits = {digits, letter[7:0]};
        else if (letter > " " && letter < 127) key = {key, letter[7:0]};
      end
    end
  endtask`;
}

const suffixOf = ({ name }: Port): string => (name === 'priority' ? 'pri' : 'dat');

function agentsOf(c: Config, name: string, port: Port): string {
  const [t, r, own] = [bundleOf('t', port), bundleOf('r', port), suffixOf(port)];
  const [count, length = streamBytes(c)] = settingsOf(port);
  const framed = Number(!port.isStream);
  const pins = (prefix: string, lines: string): string =>
    lines
      .split(' ')
      .map((line) => `.${line}(${prefix}${line})`)
      .join(', ');
  const rest = `n % ${port.channels}, ${length}, !DATA_INC_PATTERN`;
  return `  ${name}_generator #(${c.bytes}, ${Number(port.name === 'priority')}) atl_gen_${own}_inst (
    .clk(clk), ${pins(t, 'dav ena dat sop eop err mty adr')}
  );
  ${name}_monitor #(${c.bytes}, ${framed}) atl_mon_${own}_inst (
    .clk(clk), ${pins(r, 'ena val dat sop eop err mty adr')}
  );

  task run_${own};
    integer place;
    begin
      if (!DATA_INC_PATTERN)
        for (place = 0; place < ${length}; place = place + 1) begin
          atl_gen_${own}_inst.user_packet(8'hfe - 17 * place, place);
          atl_mon_${own}_inst.user_packet(8'hfe - 17 * place, place);
        end
      fork
        begin : sending
          reg [32:0] n;
          for (n = 0; n < ${count}; n = n + 1)
            atl_gen_${own}_inst.send_pkt(${framed}, ${framed}, 0, 0, ${rest});
        end
        begin : receiving
          reg [32:0] n;
          for (n = 0; n < ${count}; n = n + 1) begin
            atl_mon_${own}_inst.rcv_pkt(0, 0, ${rest});
            chk_cnt = chk_cnt + 1;
          end
        end
      join
    end
  endtask`;
}

/** The core in loopback. The agents have every line, so the nets do too, whatever the core has. */
function coreInstance(c: Config, name: string): string {
  const ports = portsOf(endModule, c);
  const widths = new Map(ports.map((port) => [port.name, port.node.width]));
  const nets = new Map(widths);
  const unused: string[] = [];
  for (const port of c.ports) {
    for (const [line, width] of Object.entries({ sop: 1, eop: 1, err: 1, mty: 8, adr: 8 })) {
      const [written, read] = [bundleOf('t', port) + line, bundleOf('r', port) + line];
      const used = widths.get(read) ?? 0;
      nets.set(written, width).set(read, width);
      if (used < width) unused.push(`  assign ${read}[${width - 1}:${used}] = 0;`);
    }
  }
  const tied = ports.filter(({ name: pin }) => /^[tr]x_\w+ctrl$/.test(pin));
  return `${[...nets].map(([net, width]) => `  wire [${width - 1}:0] ${net};`).join('\n')}
${[...unused, ...tied.map((port) => `  assign ${port.name} = 0;`)].join('\n')}
  assign {clk, rxclk, mreset_n} = {clock, clock, is_running};
  assign {rx_bits, signal_detect} = {tx_bits, ~${c.lanes}'d0};
  assign transceiver_locked = !transceiver_reset;

  ${name} dut (
${[...widths].map(([pin, width]) => `    .${pin}(${pin}[${width - 1}:0])`).join(',\n')}
  );`;
}

export function demo(c: Config, name: string): string {
  const bits = range(5);
  const monitors = bits.map(
    (bit) =>
      `  ${name}_status_monitor #(${bit}) stat_mon_inst${bit} (sp_en[${bit}], status_port[${bit}]);`,
  );
  const errors = [
    ...c.ports.map((port) => `atl_mon_${suffixOf(port)}_inst.errors`),
    ...bits.map((bit) => `stat_mon_inst${bit}.errors`),
  ];
  return `\`timescale 1ps / 1ps
// Loops ${name} back to itself, and sends what ${name}_params.txt says.
module ${name}_demo;
  reg clock = 0, is_running = 0;
  reg [4:0] sp_en = 0;
  reg [63:0] chk_cnt = 0, exp_chk_cnt = 1, watchdog;
  integer log;

${coreInstance(c, name)}

${monitors.join('\n')}

${c.ports.map((port) => agentsOf(c, name, port)).join('\n\n')}

${readSettings(c, name)}

  task give_up;
    begin
      $fdisplay(log, "FAILED");
      $fatal(1);
    end
  endtask

  task conclude;
    if (${errors.join('\n        + ')} != 0) give_up;
    else if (chk_cnt != exp_chk_cnt) begin
      $fdisplay(log, "INCOMPLETE: %0d of %0d checks", chk_cnt, exp_chk_cnt);
      $fatal(1);
    end else begin
      $fdisplay(log, "PASSED: %0d checks", chk_cnt);
      $finish;
    end
  endtask

  initial begin
    log = $fopen("${name}.log") | 1;
    read_settings;
    exp_chk_cnt = ${c.ports.map((port) => settingsOf(port)[0]).join(' + ')};
    if (!$value$plusargs("watchdog=%d", watchdog)) watchdog = 15000000;
    if ($test$plusargs("vcd")) begin
      $dumpfile("${name}.vcd");
      $dumpvars;
    end
    fork
      forever #(ATLANTIC_TX_CLOCK_PERIOD / 2) clock = !clock;
      #(watchdog * ATLANTIC_TX_CLOCK_PERIOD) conclude;
      begin
        repeat (8) @(negedge clock);
        is_running = 1;
        stat_mon_inst0.set_expect(1);
        sp_en = 5'b11111;
        wait (status_port[0]);
        fork
${c.ports.map((port) => `          run_${suffixOf(port)};`).join('\n')}
        join
        repeat (8) @(posedge clock);
        conclude;
      end
    join
  end
endmodule
`;
}
