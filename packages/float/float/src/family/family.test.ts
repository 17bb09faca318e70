import { collect, Random } from '@ip/common';
import { checkTestbench } from '@ip/conformance';
import { defineCore, previewOf, stimulusOf, verify } from '@ip/core';
import { synthesize } from '@ip/eda';
import { generate } from '@ip/export';
import { fpAddSub } from '@ip/fp-add-sub';
import { fpCompare } from '@ip/fp-compare';
import { fpConvert } from '@ip/fp-convert';
import { fpDiv } from '@ip/fp-div';
import { fpMult } from '@ip/fp-mult';
import { bool } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { bf16, f16, f32, f64 } from '../format.js';
import { classOf, floatAdd, floatSubtract } from '../model/index.js';
import { addCircuit } from '../rtl/index.js';
import { defineOperator, estimateOperator, floatPort, operandStimulus } from './index.js';
import { expectAnswers, portNames } from './operator.testing.js';

const controlled = { ...f16, latency: 3, clockEnable: true, asyncClear: true };

describe('shared parameters', () => {
  it('adds and drops each optional port alone', () => {
    const bare = { statusPorts: [] };
    expect(portNames(fpMult, {})).toBe('clock dataa datab result overflow underflow zero nan');
    expect(portNames(fpMult, { ...bare, clockEnable: true })).toBe(
      'clock clk_en dataa datab result',
    );
    expect(portNames(fpMult, { ...bare, asyncClear: true })).toBe('clock aclr dataa datab result');
    expect(portNames(fpMult, { ...bare, rounding: 'dynamic' })).toBe('clock dataa datab rm result');
    expect(portNames(fpMult, { ...bare, flags: true })).toBe('clock dataa datab result flags');
    expect(portNames(fpMult, { statusPorts: ['nan', 'zero'] })).toBe(
      'clock dataa datab result zero nan',
    );
  });

  it.skipIf(lacks('yosys'))("drops a port's logic with it", async () => {
    const areaOf = (values) => {
      const sources = fpMult.configure({ exponentWidth: 4, mantissaWidth: 3, ...values }).verilog();
      return synthesize({ sources, top: 'fp_mult', target: 'ecp5' });
    };
    const [full, bare] = await Promise.all([areaOf({ flags: true }), areaOf({ statusPorts: [] })]);
    expect(bare.luts).toBeLessThan(full.luts);
    expect(bare.ffs).toBeLessThan(full.ffs);
  });

  it('reads statusPorts as typed', () => {
    const read = (text) => fpMult.param('statusPorts').fromText(text);
    expect([read('none'), read(''), read('NaN, zero')]).toEqual([[], [], ['nan', 'zero']]);
    expect(read('all')).toHaveLength(4);
  });

  it("follows the guide's special cases under flush, unless told", () => {
    const casesOf = (values) => fpMult.configure(values).params.specialCases;
    expect([{}, { subnormals: 'ieee' }, { specialCases: 'ieee' }].map(casesOf)).toEqual([
      'guide',
      'ieee',
      'ieee',
    ]);
  });

  it.each([
    [{ exponentWidth: 12, mantissaWidth: 52 }, /^mantissaWidth: found 52, .* from 2 to 51$/],
    [{ rounding: 'odd' }, /^rounding: .* one of nearestEven, towardZero/],
    [{ statusPorts: ['division_by_zero'] }, /^statusPorts: .* overflow, underflow, zero, nan/],
    [{ statusPorts: ['nan', 'nan'] }, /no repeats/],
  ])('refuses %j', (values, message) => expect(() => fpMult.configure(values)).toThrow(message));

  it('samples rm with the operands, and reads 5 to 7 as nearest even', () =>
    expectAnswers(fpAddSub, { rounding: 'dynamic' }, [
      ...[0, 1, 2, 5, 6, 7].map((rm) => `3F800000 33800000 ${rm} = 3F800000`),
      ...[3, 4].map((rm) => `3F800000 33800000 ${rm} = 3F800001`),
      ...[0, 2, 4, 5, 6, 7].map((rm) => `BF800001 B3800000 ${rm} = BF800002`),
      ...[1, 3].map((rm) => `BF800001 B3800000 ${rm} = BF800001`),
    ]));

  it('works in the widest extended format', async () => {
    const values = { exponentWidth: 31, mantissaWidth: 32, subnormals: 'ieee', flags: true };
    expect(await verify(fpAddSub.configure(values))).toBeGreaterThan(500);
  });

  it('refuses an operand that is missing or too wide', () => {
    const model = fpMult.configure(f16).model();
    expect(() => model.push([{ dataa: 1n }])).toThrow('the operand datab is undefined');
    expect(() => model.push([{ dataa: 1n << 16n, datab: 0n }])).toThrow('a bit pattern of 16 bits');
  });
});

describe('timing at the pins', () => {
  function started(values) {
    const simulator = new Simulator(fpMult.configure({ ...controlled, ...values }).design());
    simulator.reset();
    simulator.poke({ clk_en: 1, dataa: 0x4000, datab: 0x4000 });
    const after = (clocks) => (simulator.step(clocks), simulator.peek('result'));
    return { simulator, after };
  }

  it('counts only enabled clocks', () => {
    const { simulator, after } = started();
    expect(after(2)).toBe(0n);
    simulator.poke('clk_en', 0);
    expect(after(9)).toBe(0n);
    simulator.poke('clk_en', 1);
    expect(after(1)).toBe(0x4400n);
  });

  it.each([0, 3])('clears with no clock and no enable, at latency %i', (latency) => {
    const { simulator, after } = started({ latency });
    expect(after(3)).toBe(0x4400n);
    simulator.poke({ clk_en: 0, aclr: 1 });
    expect(simulator.peek('result')).toBe(0n);
    simulator.poke({ clk_en: 1, aclr: 0 });
    if (latency > 0) expect(after(latency - 1)).toBe(0n);
    expect(after(1)).toBe(0x4400n);
  });
});

describe('the bench', () => {
  const { declaration } = fpMult;
  const spoiled = (changes) => defineCore({ ...declaration, ...changes }).configure(controlled);
  const withClear = (m, active, async) => m.in(m.domain.withReset(active, { async }));

  it.each([
    [
      'a clear that waits for the clock',
      (m, io) => [withClear(m, m.domain.inReset, false), io],
      'is not 0',
    ],
    [
      'a clear that needs the enable',
      (m, io) => [withClear(m, m.domain.inReset.and(io.clk_en), true), io],
      'is not 0',
    ],
    [
      'an ignored enable',
      (m, io) => [m, { ...io, clk_en: io.clk_en.or(true) }],
      /clk_en was low|is not 0/,
    ],
    [
      'an operand read late',
      (m, io) => [m, { ...io, datab: m.delay('late', io.datab) }],
      'the model gives',
    ],
  ])('catches %s', async (_, change, message) => {
    const core = spoiled({ rtl: (m, io, config) => declaration.rtl(...change(m, io), config) });
    await expect(verify(core, { stall: 0.4 })).rejects.toThrow(message);
  });

  it.skipIf(lacks('iverilog'))('clears in mid-stream in the emitted testbench too', async () => {
    const core = fpMult.configure(controlled);
    const { text } = (await generate(core)).find(({ path }) => path === 'tb/fp_mult_tb.v');
    expect(text).toContain('an output is not 0 between aclr and the first new result');
    await checkTestbench(core);
  });

  it('opens with the design example, and then pairs every two classes', () => {
    const [first] = stimulusOf(fpDiv.configure(), 1);
    expect(first[1]).toEqual({ dataa: 0x2d0b496an, datab: 0x3a5afc26n });
    const pairs = first.map(({ dataa, datab }) => `${classOf(f32, dataa)} ${classOf(f32, datab)}`);
    expect(new Set(pairs).size).toBe(25);
  });

  it('raises every flag that a divider has, in any format', () => {
    for (const format of [f16, bf16, f64, { exponentWidth: 31, mantissaWidth: 3 }]) {
      const core = fpDiv.configure({ ...format, flags: true });
      const [, random] = operandStimulus(core.config.signature, new Random(1));
      const raised = core
        .model()
        .push(random)
        .reduce((all, { flags }) => all | flags, 0n);
      expect(raised & 7n).toBe(7n);
    }
  });
});

describe('reports', () => {
  it('estimates more speed and registers at a longer latency', () => {
    const [short, long] = [2, 10].map((latency) => fpAddSub.configure({ latency }).figures);
    expect(long.estimatedMhz.value).toBeGreaterThan(2 * short.estimatedMhz.value);
    expect(long.registerBits.value).toBeGreaterThan(short.registerBits.value);
    expect(short.estimatedLuts.value).toBeGreaterThan(300);
    expect(fpDiv.configure({ latency: 14 }).figures.memoryBits.value).toBeGreaterThan(0);
  });

  it.each([
    [fpAddSub, { direction: 'variable' }, -0.5, 0.5],
    [fpDiv, { exponentWidth: 31, mantissaWidth: 9 }, -0.5, 0.5],
    [fpMult, { rounding: 'up' }, 0, 1],
    [fpConvert, { operation: 'floatToInt', rounding: 'down' }, -1, 0],
  ])(
    'previews errors that fill their bounds and no more (%#)',
    async (core, values, least, most) => {
      const [[{ chart }, table]] = await collect(previewOf(core.configure(values)));
      const errors = chart.series[0].y;
      expect(Math.min(...errors)).toBeGreaterThanOrEqual(least);
      expect(Math.max(...errors)).toBeLessThanOrEqual(most);
      expect(Math.max(...errors) - Math.min(...errors)).toBeGreaterThan(0.9);
      expect(table.rows[0]).toHaveLength(table.columns.length);
    },
  );

  it("previews the user's own operations", async () => {
    const input = [[{ dataa: 0x2e66n, datab: 0xfc00n }]];
    const [[table]] = await collect(previewOf(fpCompare.configure(f16), input));
    expect(table.rows).toEqual([['0.1 (0x2E66)', '-inf (0xFC00)', 'aneb agb ageb']]);
  });

  it("replaces a wizard's variation: a chosen name and ports, with their declarations", async () => {
    const files = await generate(fpMult.configure({ ...f16, statusPorts: ['nan'] }), 'my_mult');
    const declaring = files.filter(({ path }) =>
      /^my_mult(_inst\.v|_bb\.v|_component\.vhd)$/.test(path),
    );
    expect(declaring).toHaveLength(3);
    for (const { text } of declaring)
      expect([/\bnan\b/.test(text), /\bzero\b/.test(text)]).toEqual([true, false]);
  });
});

it('serves an operator with other pins, two results and a latency from a frequency', async () => {
  const arithmetic = { format: f16, subnormals: 'flush', rounding: 'nearestEven' };
  const port = floatPort(f16);
  const pins = { clock: 'clk', enable: 'en', clear: 'areset' };
  const signature = { ...pins, inputs: { a: port, b: port }, outputs: { q: port, s: port } };
  const circuit = (m, { a, b }) => {
    const options = { ...arithmetic, optimize: 'area' };
    const sum = (name, subtracts) =>
      addCircuit(m.scope(name), options, a, b, bool.of(subtracts)).bits;
    return { q: sum('sum', false), s: sum('difference', true) };
  };
  const core = defineOperator({
    id: 'butterfly',
    params: {},
    derive: () => ({ signature, latency: estimateOperator(signature, circuit).latencyFor(200) }),
    compute: (_, { a, b }) => ({
      q: floatAdd(arithmetic, a, b).bits,
      s: floatSubtract(arithmetic, a, b).bits,
    }),
    circuit: (m, _, inputs) => circuit(m, inputs),
  });
  expect(portNames(core, {})).toBe('clk areset en a b q s');
  expect(core.configure().figures.estimatedMhz.value).toBeGreaterThanOrEqual(200);
  await verify(core.configure(), { stall: 0.3 });
});
