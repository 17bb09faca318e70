import { Random, range, Refusal } from '@ip/common';
import { encodeBlock, Noise, punctureWords } from '@ip/trellis';
import { describe, expect, it } from 'vitest';
import { asPacket } from '../../data.js';
import { blocksOf, decode, differences, junk, packetOf, part } from '../../decode.testing.js';
import { configOf } from '../../known-answers.testing.js';
import { ViterbiModel } from '../model.js';
import { PlainSearch } from '../plain-search.js';

const cases = Number(process.env.IPCORE_RANDOM ?? 50);

function randomCode(random, constraintLength, maxOutputs) {
  const isTcm = random.chance(0.2);
  const count = isTcm ? 2 : random.int(2, maxOutputs);
  return {
    constraintLength,
    polynomials: range(count).map(() => random.int(1, 2 ** constraintLength - 1).toString(8)),
    invert: range(count).map(() => random.chance(0.3)),
    mode: isTcm ? 'tcm' : 'viterbi',
  };
}

function randomConfig(random) {
  const shape = random.pick([
    {},
    { bestStateFinder: false },
    { termination: 'truncated' },
    { termination: 'tailBiting', maxBlock: 60 },
    { optimization: 'block', maxBlock: 150, traceback: undefined },
    { optimization: 'continuous' },
    { architecture: 'hybrid' },
  ]);
  const shared = shape.optimization === 'continuous' ? random.int(3, 9) : undefined;
  const maxOutputs = shape.architecture === 'hybrid' ? 7 : 4;
  for (;;) {
    try {
      return configOf({
        codeSets: range(random.int(1, 2)).map(() =>
          randomCode(random, shared ?? random.int(3, 9), maxOutputs),
        ),
        softBits: random.pick([1, 2, 3, 3, 4, 8, 11, 16]),
        traceback: random.int(8, 40),
        ...(random.chance(0.5) ? { berEstimator: true, nodeSync: true } : {}),
        ...shape,
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
}

function randomInput(config, steps, random) {
  const start = () => ({
    codeSet: random.int(0, config.codes.length - 1),
    traceback: random.int(8, config.traceback),
    state: random.int(0, 255),
    bias: random.pick([undefined, random.int(0, 2 ** config.metricBits - 1)]),
    rotation: random.int(0, 2),
  });
  const marks = range(steps).map((step) => ({
    step,
    start: step === 0 || random.chance(0.012) ? start() : undefined,
    end: step === steps - 1 || random.chance(0.004) ? { state: random.int(0, 255) } : undefined,
  }));
  return { ...junk(config, steps, random), marks: marks.filter(({ start, end }) => start ?? end) };
}

function expectSameAsPlain(config, chunks) {
  const [kernel, plain] = [new ViterbiModel(config), new ViterbiModel(config, {}, PlainSearch)];
  const flat = ({ bits, trace = {}, ...rest }) =>
    JSON.stringify([bits.join(''), rest, Object.values(trace).map(String)]);
  for (const chunk of chunks) expect(flat(kernel.push(chunk))).toBe(flat(plain.push(chunk)));
}

/** Every symbol as sure as it can be, which makes the metrics grow and spread the most. */
function fullScale(config, steps) {
  const [code] = config.codes;
  const block = encodeBlock(code, new Noise(3).bits(new Uint8Array(steps)), 'terminated');
  const surest = 2 ** (config.softBits - 1) - 1;
  const symbols = Int16Array.from(punctureWords(code, block.words), (bit) => surest ^ -bit);
  return { sent: block.bits, input: asPacket({ symbols }, config.fields) };
}

describe('the kernel agrees with the plain model', () => {
  it.each(range(cases))('on junk, for random core %i', (seed) => {
    const random = new Random(seed);
    const config = randomConfig(random);
    const input = randomInput(config, 400, random);
    const cuts = [0, ...range(3).map(() => random.int(0, 400)), 400].sort((a, b) => a - b);
    const chunks = range(4).map((index) => ({
      ...part(input, config.fields, cuts[index], cuts[index + 1]),
      trace: random.chance(0.3),
    }));
    expectSameAsPlain(config, chunks);
  });

  it.each([
    {},
    { bestStateFinder: false, puncture: '7/8' },
    { architecture: 'hybrid', softBits: 4 },
    { optimization: 'block', maxBlock: 8000 },
    { traceback: 1024 },
  ])('on a long packet that is decoded wrongly, with %j', (params) => {
    const config = configOf({ ...params, ebN0Db: 0, bitsPerBlock: 7000, blocks: 1 });
    const [block] = blocksOf(config);
    const packet = packetOf(config, block);
    expect(differences(decode(config, packet).bits, block.bits)).toBeGreaterThan(200);
    expectSameAsPlain(config, [packet]);
  });

  // Each fills its lanes as far as a code can.
  it.each([
    { softBits: 3 },
    { softBits: 3, constraintLength: 9, polynomials: ['753', '561'] },
    { softBits: 3, constraintLength: 6, polynomials: ['53', '75', '47'] },
    { softBits: 12, constraintLength: 4, polynomials: ['15', '17'] },
    { softBits: 11, constraintLength: 8, polynomials: ['247', '371'] },
    {
      softBits: 16,
      constraintLength: 9,
      polynomials: ['557', '663', '711', '765', '473', '575', '647'],
      architecture: 'hybrid',
    },
  ])('on full-scale clean input, with %j', (params) => {
    const config = configOf(params);
    const { sent, input } = fullScale(config, 2200);
    expect(differences(decode(config, input).bits, sent)).toBe(0);
    expectSameAsPlain(config, [input]);
  });
});

it('keeps exact metrics through 20 million steps at full scale', () => {
  const config = configOf();
  const { sent, input } = fullScale(config, 2 ** 17 + 1);
  const model = new ViterbiModel(config, { reuseOutput: true });
  const repeats = 153;
  let ones = 0;
  let ends;
  for (const repeat of range(repeats)) {
    const marks = [input.marks[0]].slice(repeat === 0 ? 0 : 1);
    if (repeat === repeats - 1) marks.push(input.marks[1]);
    const output = model.push({ symbols: input.symbols, marks });
    for (let index = 0; index < output.bits.length; index++) ones += output.bits[index];
    ends = output.ends;
  }
  expect(ones).toBe(repeats * sent.reduce((sum, bit) => sum + bit, 0));
  const [{ normalizations, bestmet, bestadd }] = ends;
  const total = 128 + 14 * repeats * sent.length;
  expect([(128 * normalizations + bestmet) % 2 ** 15, bestadd]).toEqual([total % 2 ** 15, 0]);
});
