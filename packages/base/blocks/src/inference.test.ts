import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { emitVerilog, legalName } from '@ip/hdl';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { designOf, memorySamples } from './samples.testing.js';

/** How many cells of a type each sample becomes. Yosys stops once it has placed the memories. */
function countCells(command: string, cellType: string, samples): Record<string, number> {
  const folder = scratchFolder();
  const files = emitVerilog(designOf('plain', samples));
  writeFileSync(join(folder, 'dut.v'), files.map(({ text }) => text).join('\n'));
  const script = `${command} -top dut -run :map_ffram; select -write cells.txt t:${cellType}`;
  runTool('yosys', ['-q', '-p', `read_verilog dut.v; ${script}`], folder);

  const cells = readFileSync(join(folder, 'cells.txt'), 'utf8').split('\n');
  const countOf = (name) =>
    cells.filter((cell) => cell.startsWith(`dut/${legalName(name)}_`)).length;
  return Object.fromEntries(Object.keys(samples).map((name) => [name, countOf(name)]));
}

const styled = (sample, style) => (a, b) => sample(a, b, style);

describe.skipIf(lacks('yosys'))('Yosys', () => {
  const { trueDualPortRam, oneClockTrueDualPortRam, lutRam, ...portable } = memorySamples;

  it('puts each template in iCE40 block RAM, and takes styles that iCE40 lacks', () => {
    const styles = {
      distributed: styled(portable.ram, 'distributed'),
      largeRam: styled(portable.ram, 'large'),
      registers: styled(portable.ram, 'registers'),
      logicRom: styled(portable.rom, 'distributed'),
      lutRam,
    };
    expect(countCells('synth_ice40', 'SB_RAM40_4K', { ...portable, ...styles })).toEqual({
      ram: 1,
      oldRam: 1,
      newRam: 1,
      dualClockRam: 1,
      byteEnableRam: 2,
      rom: 1,
      delayFromZero: 1,
      delayFromReset: 1,
      fifo: 1,
      dualClockFifo: 1,
      distributed: 1,
      largeRam: 1,
      registers: 0,
      logicRom: 0,
      lutRam: 0,
    });
  });

  it('puts true dual-port RAM and LUT RAM in those of ECP5', () => {
    const samples = { trueDualPortRam, oneClockTrueDualPortRam, lutRam };
    expect(countCells('synth_ecp5', 'DP16KD t:TRELLIS_DPR16X4', samples)).toEqual({
      trueDualPortRam: 1,
      oneClockTrueDualPortRam: 1,
      lutRam: 4,
    });
  });
});
