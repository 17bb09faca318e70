import { readdirSync } from 'node:fs';
import { lacks, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { design, setEnvironment, useAwkwardTmpdir } from './environment.testing.js';
import { countArea } from './families.js';
import { synthesize } from './index.js';

const counter = design(
  'counter',
  `module counter(input clk, output reg [7:0] count);
    always @(posedge clk) count <= count + 8'd1;
  endmodule`,
);

const hardBlocks = design(
  'blocks',
  `module blocks(
    input clk, write, input [8:0] to, from, input signed [15:0] a, b,
    output signed [31:0] product, output reg [15:0] word, output [3:0] nibble
  );
    (* no_rw_check *) reg [15:0] ram [0:511];
    reg [3:0] small_ram [0:15];
    assign product = a * b;
    assign nibble = small_ram[from[3:0]];
    always @(posedge clk) begin
      if (write) ram[to] <= a;
      if (write) small_ram[to[3:0]] <= b[3:0];
      word <= ram[from];
    end
  endmodule`,
);

describe.skipIf(lacks('yosys'))('area', () => {
  it.each(['ecp5', 'xc7', 'cyclonev'] as const)('counts DSPs and RAMs on %s', async (target) => {
    if (target !== 'cyclonev') useAwkwardTmpdir();
    const report = await synthesize({ ...hardBlocks, target, tools: 'native' });
    expect(report).toMatchObject({ dsps: 1, rams: 1, ffs: 0, fmaxMhz: null });
    expect(report.luts).toBeOneOf([4, 5]); // the small RAM, and perhaps an inverted enable
    expect(report.notes).toEqual(['No fmax: only ice40 is placed and routed.']);
  });

  it('refuses a TMPDIR that ABC cannot read', async () => {
    useAwkwardTmpdir();
    await expect(synthesize({ ...counter, target: 'cyclonev', tools: 'native' })).rejects.toThrow(
      'set TMPDIR to a folder with no quote',
    );
  });

  it('counts arithmetic cells as LUTs on gowin', async () => {
    const report = await synthesize({ ...counter, target: 'gowin', tools: 'native' });
    expect(report).toMatchObject({ luts: 8, ffs: 8, dsps: 0, rams: 0 });
  });

  it('says what does not fit', async () => {
    const big = design(
      'big',
      `module big(input clk, write, input [13:0] at, input [8:0] d, output reg [8:0] q);
        reg [8:0] ram [0:16383];
        always @(posedge clk) if (write) ram[at] <= d; else q <= ram[at];
      endmodule`,
    );
    const report = await synthesize({ ...big, target: 'ice40' });
    expect(report).toMatchObject({ rams: 36, fmaxMhz: null });
    expect(report.notes).toEqual([expect.stringMatching(/does not fit.*36 block RAMs of 32/)]);
  });
});

it.skipIf(lacks('yosys', 'nextpnr-ice40'))(
  'times the slowest clock, through ports wider than the package',
  async () => {
    const wide = design(
      'wide',
      `module wide(input fast, slow, input [127:0] a, b, output reg less, output reg toggle);
        always @(posedge fast) toggle <= ~toggle;
        always @(posedge slow) less <= a < b;
      endmodule`,
    );
    const report = await synthesize({ ...wide, target: 'ice40', tools: 'native' });
    expect(report).toMatchObject({ ffs: 2, notes: [] });
    expect(report.tool).toMatch(/^yosys \d[\d.]+, nextpnr-ice40 \d[\d.]+$/);
    // A 128-bit carry chain takes about 20 ns; the toggle alone would run at several hundred MHz.
    expect(report.fmaxMhz).toBeGreaterThan(30);
    expect(report.fmaxMhz).toBeLessThan(70);
  },
);

it('reports area and fmax with nothing on PATH', async () => {
  setEnvironment('PATH', scratchFolder());
  const temporary = useAwkwardTmpdir();
  const steps: string[] = [];
  const onProgress = (step: string) => steps.push(step);
  const report = await synthesize({ ...counter, target: 'ice40', onProgress });
  expect(report).toMatchObject({ luts: 8, ffs: 8, dsps: 0, rams: 0, notes: [] });
  expect(report.tool).toBe('yosys (YoWASP) 0.55, nextpnr-ice40 (YoWASP) 0.8');
  expect(report.fmaxMhz).toBeGreaterThan(200);
  expect(steps).toHaveLength(2);
  expect(readdirSync(temporary)).toEqual([]);

  await expect(synthesize({ ...counter, target: 'ice40', tools: 'native' })).rejects.toThrow(
    'install the Debian package yosys',
  );
});

it('weighs cells by what they occupy, and notes those it does not know', () => {
  const cells = { LUT6: 3, SRLC32E: 1, RAM64M: 2, CARRY4: 9, RAMB36E1: 1, MYSTERY: 5 };
  const { area, notes } = countArea('xc7', cells);
  expect(area).toEqual({ luts: 12, ffs: 0, dsps: 0, rams: 2 });
  expect(notes).toContain('The totals leave out 5 of the cell MYSTERY.');
});

it('refuses an unknown target', async () => {
  await expect(synthesize({ ...counter, target: 'virtex' as never })).rejects.toThrow(
    'the target is "virtex"; use one of ice40, ecp5, xc7, cyclonev, gowin',
  );
});
