import { loadCore } from '@ip/catalog';
import { ConfiguredCore } from '@ip/core';
import { describe, expect, it } from 'vitest';
import { changeAt } from '../waves/recording.js';
import { shapesOf } from '../waves/shapes.js';
import { jobs } from './jobs.js';
import { recordWaves } from './record.js';

const bytesOf = (text) => new TextEncoder().encode(text);

function subjectOf(coreId, given = {}, files = [], preset?) {
  const entries = Object.entries(given).map(([name, text]) => [
    name,
    typeof text === 'string' ? { text } : text,
  ]);
  return { coreId, choices: { preset, settings: new Map(entries) }, files };
}
const exact = { coefficients: '3,-5,7', coefficientScaling: 'none' };

describe('the form', () => {
  it.each(['fir', 'fir-da', 'fir-serial', 'viterbi'])(
    'shows values of %s that mean the same when typed back',
    async (id) => {
      const { fields, presets } = await jobs.describe(id);
      for (const preset of [undefined, ...presets]) {
        const shown = await jobs.check(subjectOf(id, {}, [], preset));
        const lists = fields
          .filter(({ kind }) => kind === 'list')
          .map(({ name }) => [name, shown.texts[name]]);
        expect(shown.problems).toEqual([]);
        expect(await jobs.check(subjectOf(id, Object.fromEntries(lists), [], preset))).toEqual(
          shown,
        );
      }
    },
  );

  it('blames every bad field at once, and then the rules between them', async () => {
    const blamed = async (given) =>
      (await jobs.check(subjectOf('fir', given))).problems.map(({ parameter }) => parameter);
    const bad = { inputWidth: '99', coefficients: '1,x', ['__proto__']: '1' };
    expect(await blamed(bad)).toEqual(['inputWidth', 'coefficients', '__proto__']);
    expect(await blamed({ decimationPhase: '3' })).toEqual(['decimationPhase']);
  });

  it('reads a file of taps in the light of parameters that are set after it', async () => {
    const coefficients = { file: 'a.coe', bytes: bytesOf('radix=16; coefdata=FF,01;') };
    const tapsAt = async (coefficientWidth) =>
      (await jobs.check(subjectOf('fir', { coefficients, coefficientWidth }))).texts.coefficients;
    expect([await tapsAt('8'), await tapsAt('12')]).toEqual(['-1, 1', '255, 1']);
  });

  it('opens a generated parameter file as the few choices that lead to it', async () => {
    const subject = subjectOf('fir', { inputWidth: '12' });
    subject.choices.bus = 'axi';
    const { files } = await jobs.generate({ subject, output: {} });
    const bytes = bytesOf(files.find(({ path }) => path === 'fir.json').start);
    const { choices } = await jobs.readParameterFile({ coreId: 'fir', file: 'fir.json', bytes });
    expect(choices).toEqual(subject.choices);
  });
});

describe('a simulation', () => {
  const compare = (subject, outputName = '') =>
    jobs.compare({ subject, stall: 0.3, outputName }, () => {});

  it("writes text where the output cannot have the input's format", async () => {
    const symbols = Int8Array.from({ length: 512 }, (_, at) => (at % 3 === 0 ? 64 : -64));
    const soft = new File([symbols], 'soft.s8');
    const { output, notes } = await compare(subjectOf('viterbi', { softBits: '8' }, [soft]));
    expect([output.name, notes[0]]).toEqual(['soft-out.txt', expect.stringContaining('is text')]);
  });

  it('fails when the RTL differs from the model', async () => {
    const { declaration } = await loadCore('fir');
    const { model } = declaration;
    declaration.model = (config, options) => model({ ...config, banks: [[3, -5, 8]] }, options);
    try {
      const files = [new File(['1\n0\n0\n'], 'in.txt')];
      await expect(compare(subjectOf('fir', exact, files))).rejects.toThrow(
        'part at byte 5 of in-out.txt',
      );
      await expect(compare(subjectOf('fir', exact))).rejects.toThrow('the model gives');
    } finally {
      declaration.model = model;
    }
  });

  it('refuses an input that is too large before it reads any', async () => {
    const { inputProblem } = await jobs.check(
      subjectOf('fir', {}, [{ name: 'a.s16', size: 2 ** 30 }]),
    );
    expect(inputProblem).toMatch(/a\.s16 is over 256 MiB/);
  });

  it('records the results on the wires, one latency after the input', async () => {
    const subject = subjectOf('fir', exact, [new File(['1\n0\n2\n'], 'in.txt')]);
    const { traces, period, firstInput, firstOutput, isCut } = await jobs.record({
      subject,
      stall: 0,
    });
    const data = traces.find(({ name }) => name === 'ast_source_data');
    const results = [0, 1, 2].map((clock) =>
      BigInt.asIntN(data.width, data.values[changeAt(data, firstOutput + clock * period)]),
    );
    expect([results, isCut]).toEqual([[3n, -5n, 13n], false]);
    expect((firstOutput - firstInput) / period).toBe((await jobs.check(subject)).facts.latency);
  });

  it('records each clock at its own period, and only the start of a long run', async () => {
    const { declaration, config } = (await loadCore('fir')).configure({
      coefficientAccess: 'readWrite',
    });
    const [main, bus] = Object.keys(declaration.domains(config));
    const bench = { ...declaration.bench, periods: () => ({ [main]: 10, [bus]: 3 }) };
    const core = new ConfiguredCore({ ...declaration, bench }, config);
    const input = [{ channels: 1, data: new Int16Array(1e6) }];
    const { traces, isCut, end, period } = await recordWaves(core, { input });
    const clocks = traces.filter(({ role }) => role === 'clock');
    expect(clocks.map(({ times }) => times[5] - times[3])).toEqual([100, 30]);
    expect([isCut, end / period < 5000]).toEqual([true, true]);
  });
});

it('labels the values that fit, and merges changes too close to draw', () => {
  const trace = { width: 8, times: [0, 100, 101, 102], values: [0xfen, 1n, 2n, 3n] };
  const { labels, band } = shapesOf(
    trace,
    'signed',
    { from: 50, width: 100, pixelsPerStep: 1 },
    200,
  );
  expect(labels).toEqual([
    { x: 25, text: '-2' },
    { x: 76, text: '3' },
  ]);
  expect(band).toMatch(/^M50,\d+H52V\d+H50Z$/);
});
