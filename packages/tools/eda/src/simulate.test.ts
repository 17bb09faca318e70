import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '@ip/common';
import { lacks, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { design, setEnvironment, useAwkwardTmpdir } from './environment.testing.js';
import { lintVerilog, simulateVerilog, withScratchFolder } from './index.js';

const doubler = design(
  'doubler',
  `module doubler(input wire clk, input wire [7:0] a, output reg [8:0] y);
    always @(posedge clk) y <= {a, 1'b0};
  endmodule`,
);

const bench = design(
  'bench',
  `\`timescale 1ns / 1ps
  module bench;
    reg clk = 0;
    reg [7:0] a, next;
    reg [63:0] unreset;
    wire [8:0] y;
    integer source, sink;
    doubler dut(.clk(clk), .a(a), .y(y));
    always #5 clk = ~clk;
    initial begin
      $dumpfile("waves.vcd");
      $dumpvars;
      $display("unreset %h", unreset);
      source = $fopen("in.txt", "r");
      sink = $fopen("out.txt", "w");
      while ($fscanf(source, "%d", next) == 1) begin
        a = next;
        #10 $fdisplay(sink, "%0d", y);
      end
      if ($test$plusargs("fail")) $fatal(1, "asked to fail");
      $finish;
    end
  endmodule`,
);

function simulateBench(simulator: 'icarus' | 'verilator', options = {}) {
  return withScratchFolder(async (folder) => {
    writeFileSync(join(folder, 'in.txt'), '1\n20\n255\n');
    const sources = [...doubler.sources, ...bench.sources];
    const result = await simulateVerilog({ simulator, sources, top: 'bench', folder, ...options });
    const output = readFileSync(join(folder, 'out.txt'), 'utf8');
    return { ...result, output, traced: existsSync(join(folder, 'waves.vcd')) };
  });
}

describe.each([
  ['icarus', ['iverilog']],
  ['verilator', ['verilator', 'make', 'g++']],
] as const)('%s', (simulator, needs) => {
  const missing = lacks(...needs);

  it.skipIf(missing)('passes and fails a testbench, in a folder of any name', async () => {
    const temporary = useAwkwardTmpdir();
    const passed = await simulateBench(simulator, { trace: true });
    expect(passed).toMatchObject({ ok: true, output: '2\n40\n510\n', traced: true });

    const failed = await simulateBench(simulator, { trace: true, plusargs: ['+fail'] });
    expect(failed).toMatchObject({ ok: false, output: '2\n40\n510\n' });
    expect(failed.log).toContain('asked to fail');

    const junk = /unreset (\w+)/.exec(passed.log)![1];
    expect(junk).not.toMatch(/^(0+|f+)$/);
    expect(failed.log).toContain(`unreset ${junk}`);
    expect(readdirSync(temporary)).toEqual([]);
  });

  it.skipIf(missing)("throws a compile error with the tool's output", async () => {
    const broken = design('broken', 'module broken;\nwire = ;\nendmodule');
    const result = simulateVerilog({ simulator, ...broken, folder: scratchFolder() });
    await expect(result).rejects.toThrow(/broken\.v:2.*syntax error/);
    await expect(result).rejects.not.toBeInstanceOf(Refusal);
  });

  it('names the package of a missing program', async () => {
    setEnvironment('PATH', scratchFolder());
    await expect(simulateBench(simulator)).rejects.toEqual(
      new Refusal(`${needs[0]} is not on PATH; install the Debian package ${needs[0]}`),
    );
  });
});

it.skipIf(lacks('iverilog'))('writes no waveform unless asked', async () => {
  expect(await simulateBench('icarus')).toMatchObject({ ok: true, traced: false });
});

it.skipIf(lacks('iverilog'))('keeps both ends of a long log', async () => {
  const chatty = design(
    'chatty',
    `module chatty;
      integer i;
      initial for (i = 0; i <= 50000; i = i + 1) $display("line %0d", i);
    endmodule`,
  );
  const { log } = await simulateVerilog({
    simulator: 'icarus',
    ...chatty,
    folder: scratchFolder(),
  });
  expect(log).toMatch(/^line 0\n.*characters left out.*line 50000\n$/s);
  expect(log.length).toBeLessThan(66_000);
});

describe('lint', () => {
  it.skipIf(lacks('verilator'))('is silent on clean Verilog', async () => {
    expect(await lintVerilog(doubler.sources, 'doubler')).toEqual([]);
  });

  it.skipIf(lacks('verilator'))('gives one entry a fault', async () => {
    const { sources } = design('bad', 'module bad(input wire a, output wire y);\nendmodule');
    expect(await lintVerilog(sources, 'bad')).toEqual([
      expect.stringMatching(/^%Warning-UNUSED.*bad\.v:1.*'a'/),
      expect.stringMatching(/^%Warning-UNDRIVEN.*bad\.v:1.*'y'/),
    ]);
    expect((await lintVerilog(sources, 'absent')).join()).toMatch(/%Error.*absent/);
  });

  it.each([
    ['a b', ['a.v'], 'the top module is named "a b"'],
    ['a;', ['a.v'], 'the top module is named "a;"'],
    ['a', ['../a.v'], 'a Verilog file is named "../a.v"'],
    ['a', ['-a.v'], 'a Verilog file is named "-a.v"'],
    ['a', ['a.v', 'A.v'], 'two Verilog files are named "A.v"'],
    ['a', [], 'no Verilog files'],
  ])('refuses the top %j with the files %j', async (top, names, message) => {
    const sources = names.map((name) => ({ name, text: '' }));
    await expect(lintVerilog(sources, top)).rejects.toThrow(message);
  });
});
