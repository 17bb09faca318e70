import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bool, concat, defineModule, elaborate, emitVerilog, estimatePipeline } from '@ip/hdl';
import { input, output, pipeline, uint } from '@ip/hdl';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { bf16, f32, widthOf } from '../format.js';
import { addCircuit, divideCircuit, multiplyCircuit, reciprocalCircuit } from './index.js';
import { sqrtCircuit } from './index.js';

const add = (m, options, { a, b, subtract }) => addCircuit(m, options, a, b, subtract);
const multiply = (m, options, { a, b }) => multiplyCircuit(m, options, a, b);
const divide = (m, options, { a, b }) => divideCircuit(m, options, a, b);
const reciprocal = (m, options, { a }) => reciprocalCircuit(m, options, a);
const sqrt = (m, options, { a }) => sqrtCircuit(m, options, a);

/** By default f32 with subnormals, run-time rounding and flags. */
function unit(circuit, { format = f32, ...choices }) {
  const word = uint(widthOf(format));
  const types = { a: word, b: word, subtract: bool, rm: uint(3) };
  const body = (m, inputs) => {
    const r = circuit(m, { format, subnormals: 'ieee', rounding: inputs.rm, ...choices }, inputs);
    return { y: concat(r.bits, r.invalid, r.divideByZero, r.overflow, r.underflow, r.inexact) };
  };
  return { types, body, width: word.width + 5 };
}

function yosys({ types, body, width }, latency, script) {
  const top = defineModule({
    name: 'top',
    ports: () => ({
      ...Object.fromEntries(Object.entries(types).map(([name, type]) => [name, input(type)])),
      y: output(uint(width)),
    }),
    rtl: (m, { y, ...inputs }) => y.set(pipeline(m, 'unit', { inputs, latency }, body).y),
  });
  const folder = scratchFolder();
  writeFileSync(join(folder, 'top.v'), emitVerilog(elaborate(top))[0].text);
  return runTool('yosys', ['-p', script, 'top.v'], folder);
}

function ice40(circuit, flags) {
  // The last steps only name and check cells, and take half the time.
  const log = yosys(circuit, 0, `synth_ice40 ${flags} -run :check; stat`);
  const count = (cell) => Number(new RegExp(`^ +${cell} +(\\d+)$`, 'm').exec(log)?.[1] ?? 0);
  expect(count('SB_LUT4')).toBeGreaterThan(0);
  return { luts: count('SB_LUT4'), dsps: count('SB_MAC16') };
}

describe.skipIf(lacks('yosys'))('after synthesis', () => {
  it('the larger f32 adder is within 1,374 LUT4', () => {
    expect(ice40(unit(add, { optimize: 'speed' }), '').luts).toBeLessThanOrEqual(1374);
  });

  it('the f32 multiplier is within 1,012 LUT4 beside four DSP blocks', () => {
    const { luts, dsps } = ice40(unit(multiply, { dedicatedMultiplier: true }), '-dsp');
    expect(luts).toBeLessThanOrEqual(1012);
    expect(dsps).toBe(4);
  });

  it('the f32 multiplier in logic is within 2,520 LUT4, and takes no DSP block on offer', () => {
    const { luts, dsps } = ice40(unit(multiply, { dedicatedMultiplier: false }), '-dsp');
    expect(luts).toBeLessThanOrEqual(2520);
    expect(dsps).toBe(0);
  });

  it('the logic depth falls as the latency grows', () => {
    const adder = unit(add, { format: bf16, optimize: 'area' });
    const script = 'prep -top top; techmap; opt -fast; abc -fast -lut 4; opt_clean; ltp -noff';
    const [one, three, nine] = [1, 3, 9].map((latency) =>
      Number(/length=(\d+)/.exec(yosys(adder, latency, script))[1]),
    );
    expect(three).toBeLessThan(0.6 * one);
    expect(nine).toBeLessThan(0.6 * three);
  });
});

describe('by the estimate', () => {
  const figures = (circuit, choices) => {
    const { types, body } = unit(circuit, choices);
    return estimatePipeline(types, body).at(1);
  };
  const digits = { architecture: 'digit', optimize: 'area' };

  it.each([
    ['adder', add, { optimize: 'area' }],
    ['multiplier', multiply, { dedicatedMultiplier: true }],
    ['divider', divide, digits],
    ['root', sqrt, {}],
  ])(
    'the %s shrinks with flushing, with a fixed mode, and again if faithful',
    (_, circuit, own) => {
      const luts = (choices) => figures(circuit, { ...own, ...choices }).luts;
      expect(luts({ subnormals: 'flush' })).toBeLessThan(luts({}));
      expect(luts({ rounding: 'nearestEven' })).toBeLessThan(luts({}));
      expect(luts({ rounding: 'faithful' })).toBeLessThan(luts({ rounding: 'nearestEven' }));
    },
  );

  it.each([
    ['adder', add],
    ['divider', divide],
  ])('the %s is faster for speed and smaller for area', (_, circuit) => {
    const [speed, area] = ['speed', 'area'].map((optimize) =>
      figures(circuit, { ...digits, optimize, subnormals: 'flush' }),
    );
    expect(speed.mhz).toBeGreaterThan(area.mhz);
    expect(area.luts).toBeLessThan(speed.luts);
  });

  it('long division and the root have no multiplier, and the reciprocal far less logic', () => {
    const flush = { subnormals: 'flush' };
    const long = figures(divide, { ...digits, ...flush });
    expect([long.multipliers, figures(sqrt, {}).multipliers]).toEqual([0, 0]);
    expect(figures(reciprocal, flush).luts).toBeLessThan(0.6 * long.luts);
  });
});
