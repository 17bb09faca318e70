import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { design } from './environment.testing.js';
import { inspectVerilog } from './index.js';

function inspect(ports: string, body: string) {
  const { sources, top } = design('part', `module part(${ports});\n${body}\nendmodule`);
  return inspectVerilog(sources, top);
}

describe.skipIf(lacks('yosys'))('inspectVerilog', () => {
  it('finds products, RAMs and ROMs', async () => {
    const found = await inspect(
      'input clk, input [8:0] at, input [15:0] a, b, output reg [15:0] y, output reg [4:0] z',
      `reg [15:0] ram [0:511];
      reg [4:0] rom [0:63];
      integer i;
      initial for (i = 0; i < 64; i = i + 1) rom[i] = i * i / 7;
      always @(posedge clk) begin
        ram[at] <= a * b;
        y <= ram[at] * 16'd4;
        z <= rom[at[5:0]];
      end`,
    );
    expect(found).toMatchObject({ multipliers: 1, latches: 0, problems: [] });
    expect(found.memories).toEqual([
      { name: 'ram', width: 16, depth: 512, writable: true },
      { name: 'rom', width: 5, depth: 64, writable: false },
    ]);
  });

  it('finds a latch', async () => {
    const found = await inspect('input open, d, output reg q', 'always @* if (open) q = d;');
    expect(found).toMatchObject({ latches: 1, cells: { $dlatch: 1 } });
  });

  it.each([
    ['wire w = y ^ a; assign y = w & b;', /logic loop/],
    ['wire w; assign y = w & a;', /has no driver/],
    ['assign y = a & b; assign y = a | b;', /conflicting drivers/],
  ])('finds the fault in %s', async (body, problem) => {
    const { problems } = await inspect('input a, b, output y', body);
    expect(problems).toEqual([expect.stringMatching(problem)]);
  });

  it('throws on a missing module', async () => {
    await expect(inspect('input a', 'absent inner(a);')).rejects.toThrow(/absent/);
  });
});
