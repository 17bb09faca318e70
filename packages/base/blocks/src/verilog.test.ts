import { lintVerilog, simulateVerilog } from '@ip/eda';
import { emitVerilog, inDomain, output, uint } from '@ip/hdl';
import { lacks, scratchFolder } from '@ip/testing';
import { expect, it } from 'vitest';
import { dualClockFifo } from './dual-clock-fifo.js';
import { flavours, twoClocks } from './harness.testing.js';
import { designOf, logicSamples, memorySamples } from './samples.testing.js';
import { sink, source } from './stream.js';

it.skipIf(lacks('verilator')).each(flavours)('every block passes lint, %s', async (flavour) => {
  const samples = { ...memorySamples, ...logicSamples };
  expect(await lintVerilog(emitVerilog(designOf(flavour, samples)), 'dut')).toEqual([]);
});

// Each side is reset for its first clock only, and its inputs are X until they matter.
const fifoBench = (halfA: number, halfB: number) => `
module bench;
  reg a_clk = 0, b_clk = 0, a_rst = 1, b_rst = 1, push_valid, pop_ready;
  reg [15:0] sent = 0, received = 0;
  wire push_ready, pop_valid;
  wire [15:0] pop_data;
  wire [15:0] push_data = push_valid ? sent : 16'bx;
  wire [2:0] a_level, b_level;
  dut dut (.a_clk(a_clk), .a_rst(a_rst), .b_clk(b_clk), .b_rst(b_rst),
    .push_valid(push_valid), .push_ready(push_ready), .push_data(push_data), .a_level(a_level),
    .pop_valid(pop_valid), .pop_ready(pop_ready), .pop_data(pop_data), .b_level(b_level));
  always #${halfA} a_clk = !a_clk;
  always #${halfB} b_clk = !b_clk;
  initial #100000 $fatal(1, "stuck");
  always @(posedge a_clk) begin
    a_rst <= 0;
    if (!a_rst && ^{push_ready, a_level} === 1'bx) $fatal(1, "X on the sending side");
    if (a_rst || !push_valid || push_ready) push_valid <= $random;
    if (push_valid && push_ready) sent <= sent + 1;
  end
  always @(posedge b_clk) begin
    b_rst <= 0;
    pop_ready <= $random;
    if (!b_rst && ^{pop_valid, b_level} === 1'bx) $fatal(1, "X on the receiving side");
    if (pop_valid && pop_data !== received) $fatal(1, "wrong beat");
    if (pop_valid && pop_ready) received <= received + 1;
    if (received == 100) begin $display("PASS"); $finish; end
  end
endmodule`;

it.skipIf(lacks('iverilog')).each([
  [5, 5],
  [2, 31],
  [31, 2],
])('dualClockFifo shows no X in Icarus, at half periods %i and %i', async (halfA, halfB) => {
  const ports = {
    push: sink(uint(16)),
    a_level: output(uint(3)),
    pop: inDomain('b', source(uint(16))),
    b_level: inDomain('b', output(uint(3))),
  };
  const design = twoClocks('plain', ports, (a, b, io) => {
    const queue = dualClockFifo(a, 'queue', io.push, { depth: 6, to: b.domain });
    io.pop.connect(queue.output);
    io.a_level.set(queue.inputLevel);
    io.b_level.set(queue.outputLevel);
  });
  const { log } = await simulateVerilog({
    simulator: 'icarus',
    sources: [...emitVerilog(design), { name: 'bench.v', text: fifoBench(halfA, halfB) }],
    top: 'bench',
    folder: scratchFolder(),
  });
  expect(log).toContain('PASS');
});
