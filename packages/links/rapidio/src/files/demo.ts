// A Verilog demonstration of two cores back to back, for users to read and extend.
import type { GeneratedFile } from '@ip/core';
import type { portsOf } from '@ip/hdl';
import type { LinkConfig } from '../params.js';
import { endTasks, packetFunctions } from './tasks.js';

export interface DemoOptions {
  readonly ports: ReturnType<typeof portsOf>;
  /**
   * Verilog for those inputs of `end` that are not 0 or a task's, by port. It may use `clk`,
   * `reset_n` and the nets of both ends, such as `A_txBits`. The user's clocks are already joined.
   */
  wiring(end: string, other: string): Readonly<Record<string, string>>;
  /** More declarations, such as models of the pins. */
  readonly preamble?: string;
  /** After these the run is incomplete. */
  readonly mostClocks: number;
}

const ends = ['A', 'B'] as const;
/** On both sides of the early CRC and of a block's end. */
const payloadSizes = [8, 10, 56, 70, 72, 74, 128, 256];

function instanceOf(name: string, end: string, { ports }: DemoOptions, wired: object): string {
  const nets = ports.map(({ name: port, direction, node: { width } }) => {
    const net = `${width > 1 ? `[${width - 1}:0] ` : ''}${end}_${port}`;
    return direction === 'output' || port in wired ? `  wire ${net};` : `  reg ${net} = 0;`;
  });
  const connections = ports.map(({ name: port }) => `    .${port}(${end}_${port})`);
  return `${nets.join('\n')}\n\n  ${name} ${end} (\n${connections.join(',\n')}\n  );`;
}

function demonstration(name: string, c: LinkConfig, options: DemoOptions): string {
  const user = { atxclk: 'clk', arxclk: 'clk', atxreset_n: 'reset_n', arxreset_n: 'reset_n' };
  const wirings = ends.map((end, n) => ({ ...user, ...options.wiring(end, ends[1 - n]!) }));
  const assignments = ends.flatMap((end, n) =>
    Object.entries(wirings[n]!).map(([port, value]) => `  assign ${end}_${port} = ${value};`),
  );
  const each = (task: string): string =>
    payloadSizes.map((size) => `        ${task}(1, 1, 5, ${size});`).join('\n');
  const threads = ['A_send', 'B_receive', 'B_send', 'A_receive'].map(
    (task) => `      begin\n${each(`${task}_packet`)}\n      end`,
  );
  return `// Two of ${name} back to back. It ends with TESTBENCH PASSED, FAILED or INCOMPLETE.
// With +vcd it writes dump.vcd.
module ${name}_demo;
  reg clk = 0, reset_n = 1;
  always #5 clk = !clk;

  integer exp_chk_cnt = ${2 * payloadSizes.length + 4}, chk_cnt = 0, failures = 0;

${ends.map((end, n) => instanceOf(name, end, options, wirings[n]!)).join('\n\n')}

${[options.preamble ?? [], assignments].flat().join('\n')}

  task require(input holds, input [8 * 40:1] what);
    if (holds !== 1'b1) begin
      $display("error at %0t: %0s", $time, what);
      failures = failures + 1;
    end
  endtask

  task conclude;
    if (failures != 0) begin
      $display("TESTBENCH FAILED");
      $fatal(1);
    end else if (chk_cnt != exp_chk_cnt) begin
      $display("TESTBENCH INCOMPLETE: %0d of %0d checks", chk_cnt, exp_chk_cnt);
      $fatal(1);
    end else begin
      $display("TESTBENCH PASSED: %0d checks", chk_cnt);
      $finish;
    end
  endtask

${packetFunctions}

${ends.map((end) => endTasks(end, c)).join('\n\n')}

  initial begin
    if ($test$plusargs("vcd")) $dumpvars;
    #1 reset_n = 0;
    repeat (8) @(negedge clk);
    reset_n = 1;
    A_await_port_ok;
    B_await_port_ok;
    A_read_register('h158, 32'bx10);
    B_read_register('h158, 32'bx10);
    fork
${threads.join('\n')}
    join
    // No error and no retry.
    A_read_register('h158, 32'b0_0000_0000_0000_0000_x010);
    B_read_register('h158, 32'b0_0000_0000_0000_0000_x010);
    conclude;
  end

  initial begin
    repeat (${options.mostClocks}) @(posedge clk);
    conclude;
  end
endmodule
`;
}

/** The demonstration and its run script, for a core in Verilog. */
export function demoFiles(name: string, c: LinkConfig, options: DemoOptions): GeneratedFile[] {
  const script = `#!/bin/sh
# Runs the demonstration in Icarus Verilog, passing on options such as +vcd.
set -e
cd "$(dirname "$0")"
iverilog -o demo.vvp -s ${name}_demo ./*.v ../rtl/*.v
vvp demo.vvp "$@"
`;
  return [
    { path: `demo/${name}_demo.v`, text: demonstration(name, c, options) },
    { path: 'demo/run.sh', text: script },
  ];
}
