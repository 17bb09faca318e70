import type { BuiltHarness } from '@ip/bench';
import { emitVerilog, verilogSyntax, type VerilogFile } from '@ip/hdl';
import { captureModule, feedModule } from './file-modules.js';

export interface TestbenchOptions {
  readonly header?: string;
  /** Clocks after which it gives up. Without one, it gives up only when nothing moves. */
  readonly timeout?: number;
  /** A file to dump waveforms to. */
  readonly vcd?: string;
}

export const resetClocks = 4;

function topModule(harness: BuiltHarness, { timeout = 0, vcd }: TestbenchOptions): string {
  const { name, design, periods, captures } = harness;
  const clocks = Object.entries(periods);
  const resets = design.top.ports.filter(({ kind }) => kind === 'reset');
  const setResets = (active: boolean): string[] =>
    resets.map((reset) => `    ${reset.name} = 1'b${Number(active !== reset.activeLow)};`);

  // A delay is half a period, so clocks rise at even times and resets change at odd ones.
  const generators = clocks.map(
    ([clock, period]) => `  reg ${clock} = 1'b0;
  always begin
    #${period} ${clock} = 1'b0;
    #${period} ${clock} = 1'b1;
  end`,
  );
  const dump = vcd === undefined ? [] : [`    $dumpfile("${vcd}");`, '    $dumpvars;'];
  const start = [
    ...dump,
    ...setResets(false),
    '    #1;',
    ...setResets(true),
    `    #${2 * resetClocks * Math.max(...Object.values(periods))};`,
    ...setResets(false),
    "    running = 1'b1;",
  ];

  return `module ${name}_tb;

${generators.join('\n\n')}

${resets.map((reset) => `  reg ${reset.name};`).join('\n')}
  reg running = 1'b0;
  initial begin
${start.join('\n')}
  end

  wire pause;
  wire done;
  wire hung;
  ${design.top.definitionName} bench (
${design.top.ports.map((port) => `    .${port.name}(${port.name})`).join(',\n')}
  );

  reg checking;
  reg [63:0] timeout;
  initial begin
    checking = $test$plusargs("nocheck") == 0;
    if ($value$plusargs("timeout=%d", timeout) == 0) timeout = checking ? 64'd${timeout} : 64'd0;
  end

  reg [63:0] clocks = 0;
  always @(posedge ${clocks[0]![0]}) begin
    if (running) begin
      clocks <= clocks + 1;
      if (hung !== 1'b0) begin
        $display("FAIL: ${name} stopped taking input before clock %0d", clocks);
        $fatal(1);
      end else if (done) begin
${captures.map(({ instance }) => `        bench.${instance}.finish;`).join('\n')}
        if (checking) $display("PASS: ${name} gave the expected output in %0d clocks", clocks);
        else $display("DONE: the output of ${name} was written, but not checked");
        $finish;
      end else if (timeout != 0 && clocks >= timeout) begin
        $display("FAIL: time-out after %0d clocks", clocks);
        $fatal(1);
      end
    end
  end

endmodule
`;
}

/** The whole testbench in one file, so that it is one name on any simulator's command line. */
export function testbenchFile(harness: BuiltHarness, options: TestbenchOptions = {}): VerilogFile {
  const { name, design, feeds, captures } = harness;
  const usage = [
    `The testbench of ${name}. Run it from this folder, for instance with`,
    `  iverilog -o sim ${name}_tb.v ../rtl/*.v && vvp sim`,
    'It prints PASS or FAIL. With +nocheck it only writes the output, for input of your own.',
    ...(options.header === undefined ? [] : ['', options.header]),
  ];
  const parts = [
    `${verilogSyntax.comment(usage.join('\n')).join('\n')}\n`,
    topModule(harness, options),
    ...feeds.map((queue) => feedModule(name, queue)),
    ...captures.map((queue) => captureModule(name, queue)),
    ...emitVerilog(design, { assertions: true }).map(({ text }) => text),
  ];
  return { name: `${name}_tb.v`, text: parts.join('\n') };
}
