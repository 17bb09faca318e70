import { Random, range } from '@ip/common';
import { simulateVerilog } from '@ip/eda';
import { flatten } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { lacks, scratchFolder } from '@ip/testing';
import { expect, it } from 'vitest';
import { fpMatrixInv } from './index.js';

const narrow = { exponentWidth: 5, mantissaWidth: 4 };
const shallow = { multiplierLatency: 1, adderLatency: 1, rootLatency: 3, dividerLatency: 1 };
const small = { ...narrow, ...shallow, dimension: 4 };

function start(values) {
  const core = fpMatrixInv.configure({ asyncClear: true, ...values });
  const [[matrix]] = core.declaration.bench.stimulus(core.config, new Random(1));
  const simulator = new Simulator(core.design());
  simulator.poke({ load: 0, ...(values.clockEnable && { enable: 1 }) });
  simulator.reset();
  const outputs = () => ['busy', 'done', 'outvalid', 'dataout'].map((name) => simulator.peek(name));
  const load = (elements = matrix.flat()) => {
    for (const datain of elements) {
      simulator.poke({ load: 1, datain });
      simulator.step();
    }
    simulator.poke('load', 0);
  };
  /** From the first output until `done`. */
  const unload = () => {
    const waited = simulator.run({ cycles: 1e6, until: 'outvalid' });
    const seen = [];
    for (; simulator.peek('done') === 0n; simulator.step()) seen.push(outputs());
    const elements = seen.filter(([, , valid]) => valid === 1n).map((each) => each[3]);
    return { seen, elements, clocks: waited + seen.length };
  };
  const expected = core.model().push([matrix]).flat(2);
  return { core, simulator, outputs, load, unload, matrix, expected };
}

it('has either set of port names, and each optional port alone', () => {
  const namesOf = (values) =>
    fpMatrixInv
      .configure(values)
      .ports.map(({ name }) => name)
      .join(' ');
  expect(namesOf({})).toBe('sysclk load datain dataout outvalid busy done');
  expect(namesOf({ asyncClear: true })).toMatch(/^sysclk reset load /);
  expect(namesOf({ clockEnable: true, portNames: 'table' })).toBe(
    'sysclk enable load loaddata outdata outvalid ready done',
  );
});

it('is busy from the first load, bursts each row, and then holds done', () => {
  const { simulator, outputs, load, unload, matrix, expected } = start(small);
  for (const doneBefore of [0n, 1n]) {
    simulator.step(50);
    expect(outputs().slice(0, 3)).toEqual([0n, doneBefore, 0n]);
    load(matrix[0].slice(0, 1));
    expect(outputs().slice(0, 3)).toEqual([1n, 0n, 0n]);
    simulator.step(300);
    load(matrix.flat().slice(1));
    const { seen, elements } = unload();
    expect(seen.map(([, , valid]) => valid).join('')).toBe('1111011110111101111');
    expect(seen.every(([busy]) => busy === 1n)).toBe(true);
    expect(elements).toEqual(expected);
  }
});

it('ignores load while it computes and unloads', () => {
  const { simulator, load, unload, expected } = start(small);
  load();
  simulator.poke({ load: 1, datain: 0x155 });
  expect(unload().elements).toEqual(expected);
  load();
  expect(unload().elements).toEqual(expected);
});

it('freezes while enable is low, and clears at once on reset', () => {
  const { simulator, outputs, load, unload, expected } = start({ ...small, clockEnable: true });
  load();
  simulator.run({ cycles: 1000, until: 'outvalid' });
  simulator.poke('enable', 0);
  simulator.step(100);
  expect(outputs()).toEqual([1n, 0n, 1n, expected[0]]);
  simulator.poke('reset', 1);
  expect(outputs()).toEqual([0n, 0n, 0n, 0n]);
  simulator.poke('enable', 1);

  for (const clocks of range(40).map((index) => 5 * index)) {
    simulator.reset(1);
    load();
    simulator.step(clocks);
    simulator.reset(1);
    load();
    expect(unload().elements).toEqual(expected);
  }
});

it.each([
  [8, 2, 1881, 2501],
  [16, 4, 4993, 11057],
  [32, 8, 14241, 52625],
  [64, 16, 44161, 281505],
])('inverts a matrix of size %i sooner than the guide', (dimension, blocks, clocks, guide) => {
  const { core, load, unload, expected } = start({ ...narrow, dimension, blocks });
  load();
  const measured = unload();
  expect(measured.elements).toEqual(expected);
  expect([measured.clocks, core.figures.clocksAfterLoading.value]).toEqual([clocks, clocks]);
  expect(fpMatrixInv.configure({ dimension }).figures.clocksAfterLoading.value).toBeLessThan(guide);
});

it('reports its multipliers and the bits of its memories', () => {
  const core = fpMatrixInv.configure({ ...small, dimension: 6, complex: true });
  const { memories, nets } = flatten(core.design());
  const bits = memories.reduce((sum, { depth, width }) => sum + depth * width, 0);
  expect(core.figures.memoryBits.value).toBe(bits);
  const { multipliers } = core.declaration.resources(core.config);
  expect(nets.filter(({ op }) => op === 'mul')).toHaveLength(multipliers);
});

it.skipIf(lacks('iverilog'))(
  "stands in for the vendor's module, with or without enable and reset",
  async () => {
    const text = `module bench;
  reg clock = 0, load = 0;
  reg [15:0] given;
  wire [15:0] result;
  wire valid, done, frozen_busy, cleared_busy;
  integer index;
  altfp_matrix_inv #(.width_exp(5), .width_man(10), .dimension(4), .cluster(16)) inverter (
    .sysclk(clock), .load(load), .datain(given), .dataout(result), .outvalid(valid), .done(done));
  altfp_matrix_inv #(.width_exp(5), .width_man(10), .dimension(4)) frozen (
    .sysclk(clock), .enable(1'b0), .load(1'b1), .datain(given), .busy(frozen_busy));
  altfp_matrix_inv #(.width_exp(5), .width_man(10), .dimension(4)) cleared (
    .sysclk(clock), .reset(1'b1), .load(index == 0), .datain(given), .busy(cleared_busy));
  initial begin
    for (index = 0; index < 2000 && done !== 1; index = index + 1) begin
      load = index < 16;
      given = index % 5 == 0 ? 16'h4400 : 0;
      #1 clock = 1;
      #1 clock = 0;
      if (index == 5) $display("busy %b%b", frozen_busy, cleared_busy);
      if (valid && result[14:0] != 0) $write("%h ", result);
    end
    $display("\\nPASS");
    $finish;
  end
endmodule`;
    const param = fpMatrixInv.param('vendorInstances');
    const vendorInstances = param.fromFile('bench.v', new TextEncoder().encode(text), {});
    const { config, declaration } = fpMatrixInv.configure({ vendorInstances });
    const [module] = declaration.extraFiles(config);
    expect(module.path).toBe('vendor/altfp_matrix_inv.v');
    const sources = [
      { name: 'bench.v', text },
      { name: 'vendor.v', text: module.text },
    ];
    const folder = scratchFolder();
    const { log } = await simulateVerilog({ simulator: 'icarus', sources, top: 'bench', folder });
    expect(log).toContain('busy 00\n3400 3400 3400 3400 \n');
  },
);

it("refuses a vendor's module for what that cannot say", () => {
  const configure = (values) => () => fpMatrixInv.configure({ vendorModule: true, ...values });
  expect(configure({ dimension: 16, blocks: 4 })).not.toThrow();
  expect(configure({ complex: true })).toThrow('complex: found true, but in altfp_matrix_inv');
  expect(configure({ vendorInstances: [{ dimension: 5 }] })).toThrow('one of 4, 6, 8, 16, 32, 64');
});
