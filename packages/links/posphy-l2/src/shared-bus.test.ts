import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { captureAtlantic, feedAtlantic } from '@ip/atlantic';
import { simulateHarness } from '@ip/bench';
import { range } from '@ip/common';
import { elaborate, emitVhdl } from '@ip/hdl';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { posphyL2, sharedBus, triStateFiles } from './index.js';

const common = { width: 8, fifoBytes: 32 };
const linkOf = (params) =>
  posphyL2.configure({ ...common, channels: 4, baseAddress: 8, ...params });
const phyOf = (params, baseAddress) =>
  posphyL2.configure({ ...common, ...params, layer: 'phy', channels: 2, baseAddress });

it.each([
  ['source', 'sink', 'polled'],
  ['sink', 'source', 'polled'],
  ['sink', 'source', 'direct'],
])(
  'joins a link %s to two PHYs that never drive together (%s, %s)',
  (direction, opposite, packetAvailable) => {
    const phys = [8, 10].map(
      (base) => phyOf({ direction: opposite, packetAvailable }, base).config,
    );
    const params = { link: linkOf({ direction, packetAvailable }).config, phys };
    const [from, to] = direction === 'source' ? ['link', 'phy'] : ['phy', 'link'];
    const connect = (h, dut) => {
      for (const port of range(4)) {
        feedAtlantic(h, `in${port}`, dut[`${from}${port}`]);
        captureAtlantic(h, `out${port}`, dut[`${to}${port}`]);
      }
      h.m.assert(dut.contention.not(), 'two PHYs drive');
    };
    const rowsOf = (port) =>
      range(100).map((byte) => ({
        dat: 40 * port + byte,
        sop: byte % 25 === 0,
        eop: byte % 25 === 24,
      }));
    const feeds = Object.fromEntries(range(4).map((port) => [`in${port}`, rowsOf(port)]));
    const output = simulateHarness(
      { dut: sharedBus, params, connect, quietClocks: 60, stall: 0.2 },
      feeds,
    );
    for (const port of range(4)) {
      expect(output[`out${port}`].map(({ dat }) => Number(dat))).toEqual(
        rowsOf(port).map(({ dat }) => dat),
      );
    }
  },
);

it('refuses PHYs whose addresses overlap', () => {
  const phys = [8, 9].map((base) => phyOf({ direction: 'sink' }, base).config);
  expect(() => elaborate(sharedBus, { link: linkOf({}).config, phys })).toThrow(
    'a PHY is at 9, not 10',
  );
});

describe('the tri-state wrapper', () => {
  const polled = { packetAvailable: 'polled' };

  /** Each PHY port is given one byte. Prints the shared wires on each clock, and what arrives. */
  function onIcarus(bases) {
    const folder = scratchFolder();
    const link = linkOf({ ...polled, direction: 'sink' });
    const cores = { link, phy0: phyOf(polled, bases[0]), phy1: phyOf(polled, bases[1]) };
    const texts = Object.entries(cores).flatMap(([name, core]) => [
      ...core.verilog(name),
      ...triStateFiles(core.config, name, 'verilog'),
    ]);
    const bus = [
      'rdat',
      'rsop',
      'reop',
      'rerr',
      'rval',
      'renb',
      'radr',
      'prpa',
      'rfclk',
      'rreset_n',
    ].map((pin) => `.a_${pin}(${pin})`);
    const writer = (b, dat) =>
      `.b${b}_dat(8'h${dat}), .b${b}_sop(1'b1), .b${b}_eop(1'b1), .b${b}_err(1'b0), .b${b}_ena(clock == 9)`;
    const reader = (b) =>
      `.b${b}_ena(1'b1), .b${b}_val(val[${b - 1}]), .b${b}_dat(dat[${8 * b - 1}:${8 * b - 8}])`;
    const bench = `module bench;
      reg rfclk = 0;
      integer clock = 0;
      wire rreset_n = clock > 3;
      wire [7:0] rdat; wire [4:0] radr; wire [3:0] val; wire [31:0] dat;
      wire rsop, reop, rerr, rval, renb, prpa;
      always #5 rfclk = !rfclk;
      always @(negedge rfclk) clock <= clock + 1;
      link link (${[...bus, ...[1, 2, 3, 4].map(reader)]});
      phy0_pins phy0 (${[...bus, writer(1, 'a0'), writer(2, 'a1')]});
      phy1_pins phy1 (${[...bus, writer(1, 'b0'), writer(2, 'b1')]});
      always @(posedge rfclk) if (rreset_n) begin
        $display("bus %b%b%b", prpa, rval, rdat);
        ${range(4)
          .map((port) => `if (val[${port}]) $display("got ${port} %h", dat[${8 * port} +: 8]);`)
          .join('\n')}
        if (clock == 80) $finish;
      end
    endmodule`;
    writeFileSync(join(folder, 'all.v'), [...texts.map(({ text }) => text), bench].join('\n'));
    runTool('iverilog', ['-s', 'bench', '-o', 'bench', 'all.v'], folder);
    const log = runTool('vvp', ['bench'], folder);
    return {
      wires: log.match(/(?<=bus )\S+/g).join(' '),
      arrived: log.match(/(?<=got ).*/g)?.toSorted(),
    };
  }

  it.skipIf(lacks('iverilog'))('floats between turns, and clashes only if bases do', () => {
    const { wires, arrived } = onIcarus([8, 10]);
    expect(arrived).toEqual(['0 a0', '1 a1', '2 b0', '3 b1']);
    expect([wires.includes('zzzzzzzzzz'), wires.includes('x')]).toEqual([true, false]);
    expect(onIcarus([8, 8]).wires).toContain('x');
  });

  it.skipIf(lacks('ghdl'))('is also written in VHDL', () => {
    const folder = scratchFolder();
    const phy = phyOf(polled, 0);
    const files = [
      ...emitVhdl(phy.design('phy')).toReversed(),
      ...triStateFiles(phy.config, 'phy', 'vhdl'),
    ];
    writeFileSync(join(folder, 'all.vhd'), files.map(({ text }) => text).join('\n'));
    runTool('ghdl', ['-a', '--std=08', 'all.vhd'], folder);
    expect(files.at(-1).text).toContain(
      "a_rdat <= a_rdat_driven when a_rdat_oe else (others => 'Z');",
    );
  });

  it('is left out where nothing is shared', () => {
    expect(triStateFiles(linkOf({}).config, 'link', 'verilog')).toEqual([]);
  });
});
