import { inspectVerilog, synthesize } from '@ip/eda';
import { generate } from '@ip/export';
import { flatten } from '@ip/hdl';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { firSerial } from '../index.js';

function partsOf(core) {
  const { registers, nets } = flatten(core.design());
  const count = (pattern) => registers.filter(({ name }) => pattern.test(name)).length;
  return {
    products: nets.filter(({ op }) => op === 'mul').length,
    multipliers: count(/multiplier\d+_partial$/),
    treeAdders: count(/add\d+_\d+_carry$/),
    preAdders: count(/slot\d+_(re_|im_)?carry$/),
    accumulators: count(/accumulator$/),
  };
}

describe('the architecture', () => {
  const plain = { symmetry: 'none' };

  it.each([
    [plain, { multipliers: 16, treeAdders: 15, preAdders: 0, accumulators: 0 }],
    [{ symmetry: 'even' }, { multipliers: 8, treeAdders: 7, preAdders: 8 }],
    [{ taps: 17 }, { multipliers: 9, treeAdders: 8, preAdders: 8 }],
    [{ symmetry: 'odd' }, { multipliers: 8, preAdders: 8 }],
    [
      { ...plain, filterType: 'multiCycle', cycles: 3 },
      { multipliers: 6, accumulators: 1 },
    ],
    [
      { ...plain, filterType: 'multiCycle', cycles: 32 },
      { multipliers: 1, treeAdders: 0 },
    ],
    [
      { filterType: 'multiCycle', cycles: 4 },
      { multipliers: 2, preAdders: 2 },
    ],
    [
      { filterType: 'decimation', decimation: 5 },
      { multipliers: 4, accumulators: 1 },
    ],
    [
      { filterType: 'interpolation', interpolation: 4 },
      { multipliers: 4, accumulators: 0 },
    ],
    [{ complex: true }, { multipliers: 32, preAdders: 16 }],
    [{ complex: true, complexIo: 'serial' }, { multipliers: 16 }],
  ])('builds %j from serial parts: %j', (values, parts) => {
    const core = firSerial.configure(values);
    expect(partsOf(core)).toMatchObject({ ...parts, products: 0 });
    expect(core.figures.serialMultipliers.value).toBe(parts.multipliers);
  });

  it('spends no multiplier on a fixed tap of zero', () => {
    const core = firSerial.configure({ coefficients: [3, 0, 9, 9, 0, 3], loadable: false });
    expect(partsOf(core).multipliers).toBe(2);
  });

  it.skipIf(lacks('yosys'))('fits the default core in 260 LUTs and 382 registers', async () => {
    const [sources, top] = [firSerial.configure().verilog(), 'fir_serial'];
    expect(await inspectVerilog(sources, top)).toMatchObject({ multipliers: 0, memories: [] });
    const area = await synthesize({ sources, top, target: 'ice40', placeAndRoute: false });
    expect(area.luts).toBeLessThanOrEqual(260);
    expect(area.ffs).toBeLessThanOrEqual(382);
    expect(area.rams).toBe(0);
  });
});

it('generates an instantiation template, a parameter file and a testbench', async () => {
  const files = await generate(firSerial.configure(), 'mine');
  const textOf = (pattern) => files.find(({ path }) => pattern.test(path)).text;
  expect(textOf(/^mine_inst/)).toMatch(/\.loadc\s*\(/);
  expect(JSON.parse(textOf(/^mine\.json$/))).toMatchObject({ taps: 16, outputWidth: 20 });
  expect(textOf(/^tb\/mine_tb\.v$/)).toContain('module mine_tb');
  // With the built-in taps of zero, a testbench that loaded none would expect only zeros.
  expect(new Set(textOf(/^tb\/.*expected/).split('\n')).size).toBeGreaterThan(50);
});
