import { Random, range } from '@ip/common';
import { encodeBlock, tcmBackEnd } from '@ip/trellis';
import { describe, expect, it } from 'vitest';
import { asPacket, misuse } from '../data.js';
import { blocksOf, decode, differences, junk } from '../decode.testing.js';
import { packetOf, part, pathMetric } from '../decode.testing.js';
import { inFields } from '../fields.js';
import { configOf } from '../known-answers.testing.js';
import { presets } from '../params.js';
import { doubleFedBits, doubleFeed } from './double-feed.js';
import { ViterbiModel } from './model.js';

const clean = { ebN0Db: 'none' };
const hybrid = { architecture: 'hybrid' };

function junkPacket(config, steps, start?, end?) {
  return asPacket(junk(config, steps, new Random(steps)), config.fields, start, end);
}

function errorsIn(config) {
  const model = new ViterbiModel(config);
  return blocksOf(config).reduce(
    (sum, block) => sum + differences(model.push(packetOf(config, block)).bits, block.bits),
    0,
  );
}

describe('decoding', () => {
  it.each([
    { constraintLength: 3, polynomials: ['7', '6', '5', '4'], softBits: 1 },
    { constraintLength: 4, polynomials: ['13', '14'], invert: [true, false] },
    { constraintLength: 5, polynomials: ['23', '35'], mode: 'tcm', softBits: 4 },
    { constraintLength: 5, polynomials: ['37', '27', '33', '25', '35', '13', '36'], ...hybrid },
    { softBits: 16 },
    { constraintLength: 9, polynomials: ['557', '663', '711'] },
  ])('finds a path that no other beats, for %j', (params) => {
    const config = configOf(params);
    const [code] = config.codes;
    const all = range(256).map((word) => {
      const data = Uint8Array.from(range(8), (place) => (word >> place) & 1);
      return encodeBlock(code, data, 'terminated').bits;
    });
    for (const seed of range(4)) {
      const steps = junk(config, all[0].length, new Random(seed));
      if (code.mode === 'tcm') steps.symbols.set(steps.symbols.map((value) => value & 15));
      const { bits } = decode(config, asPacket(inFields(config, code, steps), config.fields));
      const score = (path) => pathMetric(code, config.softBits, steps, path);
      expect(all.map(String)).toContain(String(bits));
      expect(score(bits)).toBe(Math.max(...all.map(score)));
    }
  });

  it.each(Object.keys(presets))('recovers clean data of the preset %s', (name) => {
    expect(errorsIn(configOf({ ...presets[name], ...clean }))).toBe(0);
  });

  it.each(['2/3', '3/4', '4/5', '5/6', '6/7', '7/8'])('corrects errors at rate %s', (puncture) => {
    for (const architecture of ['parallel', 'hybrid']) {
      const config = configOf({ puncture, architecture, traceback: 105, ebN0Db: 6.5, blocks: 40 });
      expect(blocksOf(config).some((block) => block.channelErrors > 0)).toBe(true);
      expect(errorsIn(config)).toBe(0);
    }
  });

  it.each([
    [{}, 7.5e-3],
    [{ bestStateFinder: false }, 9.1e-3],
    [{ softBits: 1, traceback: 105 }, 0.115],
  ])('has the known error rate at 2 dB with %j', (params, rate) => {
    const config = configOf({ ...params, ebN0Db: 2, bitsPerBlock: 100_000, blocks: 10 });
    expect(Math.abs(errorsIn(config) / 1e6 / rate - 1)).toBeLessThan(0.1);
  });

  it.each([1, 3])('ignores what an erased symbol of %i bits holds', (softBits) => {
    const config = configOf({ softBits, berEstimator: true });
    const packet = junkPacket(config, 200);
    const symbols = packet.symbols.map((value, index) => value ^ -packet.erased[index]);
    expect(decode(config, { ...packet, symbols })).toEqual(decode(config, packet));
  });

  it('decodes another TCM mapping through the same four metrics', () => {
    const config = configOf({ mode: 'tcm', softBits: 4, ...clean });
    const [{ code, words, bits }] = blocksOf(config);
    const lineMetrics = (sent) => range(4).map((word) => 15 - 5 * Math.abs(word - sent));
    const symbols = Int16Array.from([...words].flatMap(lineMetrics));
    const output = decode(config, asPacket(inFields(config, code, { symbols }), 4));
    expect(differences(output.bits, bits)).toBe(0);
  });

  it('recovers both bits of noisy 8-PSK', () => {
    const config = configOf({ mode: 'tcm', softBits: 4, ebN0Db: 9 });
    const [block] = blocksOf(config);
    const { bits } = decode(config, packetOf(config, block));
    const uncoded = tcmBackEnd(block.code, bits, block.sectors);
    expect(bits.map((bit, step) => bit + 2 * uncoded[step])).toEqual(block.bits);
  });
});

describe('the schedule', () => {
  const releases = (config, start = {}) => {
    const model = new ViterbiModel(config);
    const packet = junkPacket(config, 48, start);
    const counts = range(48).map((step) => model.push(part(packet, 2, step, step + 1)).bits.length);
    return Object.fromEntries([...counts.entries()].filter(([, count]) => count > 0));
  };

  it('gives a traceback of bits at a time, and the rest at the end', () => {
    expect(releases(configOf({ traceback: 12 }))).toEqual({ 23: 12, 35: 12, 47: 24 });
  });

  it('gives bursts of a chunk from a hybrid core', () => {
    expect(releases(configOf({ traceback: 30, ...hybrid }))).toEqual({ 37: 8, 45: 8, 47: 32 });
  });

  it('gives nothing before the end of a block', () => {
    expect(releases(configOf({ optimization: 'block' }))).toEqual({ 47: 48 });
  });

  it('keeps the last bits in a continuous core, which has no packets or lengths', () => {
    const config = configOf({ optimization: 'continuous', traceback: 20 });
    expect(releases(config, { traceback: 8 })).toEqual({ 39: 20 });
  });

  it('takes the traceback length of each packet', () => {
    const packet = junkPacket(configOf(), 300, { traceback: 9 });
    expect(decode(configOf(), packet)).toEqual(decode(configOf({ traceback: 9 }), packet));
    expect(decode(configOf(), packet)).not.toEqual(decode(configOf(), junkPacket(configOf(), 300)));
  });

  it.each([1, 2, 6, 83, 84, 85])('gives a bit for each of %i steps', (steps) => {
    const { bits, ends } = decode(configOf(), junkPacket(configOf(), steps));
    expect([bits.length, ends[0].bits]).toEqual([steps, steps]);
  });
});

describe('starts and ends', () => {
  it('ends in the given state, and ignores the bits that the code has no use for', () => {
    const config = configOf({ constraintLength: 3, polynomials: ['7', '5'], ...hybrid });
    const ending = (end) => [...decode(config, junkPacket(config, 30, {}, end)).bits.slice(-2)];
    expect([{}, { state: 1 }, { state: 0b1110 }].map(ending).join(' ')).toBe('0,0 1,0 0,1');
  });

  it('starts a hybrid core in the given state, and a parallel one in state 0', () => {
    const erased = { symbols: new Int8Array(2), erased: Uint8Array.of(1, 1) };
    const after = (params, start) => decode(configOf(params), asPacket(erased, 2, start)).ends[0];
    expect(after(hybrid, { state: 22, bias: 40 })).toMatchObject({ bestadd: 11, bestmet: 40 });
    expect(after(hybrid, { state: 22, bias: 255 })).toMatchObject({ bestadd: 11, bestmet: 128 });
    expect(after({}, { state: 22, bias: 40 })).toMatchObject({ bestadd: 0, bestmet: 128 });
  });

  it('keeps the metrics of a continuous core at a new start, and restarts their count', () => {
    const config = configOf({ optimization: 'continuous' });
    const steps = { ...junk(config, 300, new Random(1)), trace: true };
    const plain = decode(config, steps);
    const restarted = decode(config, { ...steps, marks: [{ step: 100, start: {} }] });
    expect([restarted.bits, restarted.trace.bestmet]).toEqual([plain.bits, plain.trace.bestmet]);
    const counts = plain.trace.normalizations;
    expect(counts[99]).toBeGreaterThan(0);
    expect(restarted.trace.normalizations[299]).toBe(counts[299] - counts[99]);
  });

  it.each([6, 7, 24, 200])('wraps clean tail-biting blocks of %i bits', (length) => {
    const config = configOf({ ...presets.lte, berEstimator: true });
    const random = new Random(length);
    for (let round = 0; round < 10; round++) {
      const data = Uint8Array.from(range(length), () => random.int(0, 1));
      const { words } = encodeBlock(config.codes[0], data, 'tailBiting');
      const sent = [...words].flatMap((word) => [2, 1, 0].map((at) => 3 ^ -((word >> at) & 1)));
      const output = decode(config, asPacket({ symbols: Int8Array.from(sent) }, 3));
      expect(output).toMatchObject({ bits: data, numerr: 0 });
    }
  });

  it.each(['parallel', 'hybrid'])('decodes tail-biting fed twice to a %s core', (architecture) => {
    const config = configOf({ ...presets.lte, termination: 'terminated', architecture });
    for (const block of blocksOf(configOf({ ...presets.lte, bitsPerBlock: 81 }))) {
      expect(doubleFedBits(decode(config, doubleFeed(block, 3)).bits)).toEqual(block.bits);
    }
  });
});

describe('code sets', () => {
  it('decodes each packet as a core of that code alone would', () => {
    const codeSets = ['gsm', 'is95-1/3', { mode: 'tcm' }, 'ccsds-3/4'];
    const config = configOf({ codeSets, traceback: 20, ebN0Db: 0, blocks: 8 });
    const model = new ViterbiModel(config);
    for (const block of blocksOf(config)) {
      const alone = configOf({ codeSets: [codeSets[block.codeSet]], traceback: 20 });
      const expected = decode(alone, packetOf(alone, { ...block, codeSet: 0 })).bits;
      expect(model.push(packetOf(config, block)).bits).toEqual(expected);
    }
  });
});

describe('status', () => {
  const estimating = { berEstimator: true, ebN0Db: 5 };

  it('adds up to the metric of the best path', () => {
    const config = configOf({ termination: 'truncated', traceback: 300, ebN0Db: 1 });
    const [block] = blocksOf(config);
    const { bits, ends } = decode(config, packetOf(config, block));
    const total = 128 * ends[0].normalizations + ends[0].bestmet;
    expect(total).toBe(128 + pathMetric(block.code, 3, block, bits));
  });

  it.each([{}, { puncture: '2/3', ebN0Db: 6 }])('counts the errors of each packet', (params) => {
    const config = configOf({ ...estimating, ...params });
    const model = new ViterbiModel(config);
    const blocks = blocksOf(config);
    const counts = blocks.map((block) => model.push(packetOf(config, block)).ends[0].numerr);
    expect(counts).toEqual(blocks.map((block) => block.channelErrors));
  });

  it('shows where each error is, saturates, and can be cleared', () => {
    const config = configOf({ ...estimating, errorCountBits: 4 });
    const symbols = Int8Array.from(range(2000), (index) => (index % 100 === 20 ? -1 : 3));
    const packet = { ...asPacket({ symbols }, 2), trace: true };
    const counts = decode(config, packet).trace.numerr;
    expect([9, 10, 59, 60, 999].map((step) => counts[step])).toEqual([0, 1, 1, 2, 15]);

    const [start, end] = packet.marks;
    const marks = [start, { step: 900, berClear: true }, end];
    // By then 840 bits have left, so the errors of steps 860, 910 and 960 are still to come.
    expect(decode(config, { ...packet, marks }).numerr).toBe(3);
  });

  it('counts nothing for a TCM code set', () => {
    const config = configOf({ ...estimating, codeSets: [{}, { mode: 'tcm' }], ebN0Db: 1 });
    const [soft, tcm] = blocksOf(config).map((block) => decode(config, packetOf(config, block)));
    expect([soft.numerr > 0, tcm.numerr]).toEqual([true, 0]);
  });

  it('finds an unknown rotation by the count', () => {
    const config = configOf({ ...estimating, nodeSync: true, polynomials: ['133', '171', '165'] });
    const [block] = blocksOf(config);
    const symbols = block.symbols.map((_, at) => block.symbols[at - (at % 3) + ((at + 1) % 3)]);
    const tries = range(3).map((rotation) =>
      decode(config, asPacket({ symbols }, 3, { rotation })),
    );
    expect(tries[1]).toMatchObject({ bits: block.bits, numerr: block.channelErrors });
    expect(Math.min(tries[0].numerr, tries[2].numerr)).toBeGreaterThan(1.5 * tries[1].numerr);
  });
});

describe('misuse', () => {
  const config = configOf({ optimization: 'block', maxBlock: 20, berEstimator: true });
  const steps = junk(config, 30, new Random(1));
  const packet = (from, to, start?) => asPacket(part(steps, 2, from, to), 2, start);
  const [start, end] = [{}, {}];

  it.each([
    ['a word outside a packet', misuse.outsidePacket, [[3, 9]], { 3: { start }, 8: { end } }],
    [
      'a start inside a packet',
      misuse.startInPacket,
      [
        [0, 12],
        [12, 30],
      ],
      { 0: { start }, 12: { start }, 29: { end } },
    ],
    ['a long block', misuse.tooLong, [[0, 20]], { 0: { start }, 29: { end: { state: 5 } } }],
  ])('flags %s, and decodes the next packet rightly', (_, error, kept, marked) => {
    const model = new ViterbiModel(config);
    const marks = Object.entries(marked).map(([step, mark]) => ({ step: Number(step), ...mark }));
    const expected = kept.flatMap(([from, to]) => [...decode(config, packet(from, to)).bits]);
    expect([...model.push({ ...steps, marks }).bits]).toEqual(expected);
    expect(model.push(packet(5, 25))).toEqual({ ...decode(config, packet(5, 25)), error });
  });

  it.each([
    [{ codeSet: 1 }, {}],
    [{ rotation: 3 }, {}],
    [{ traceback: 7 }, { traceback: 8 }],
    [{ traceback: 13 }, { traceback: 12 }],
  ])('flags %j and uses %j', (given, used) => {
    const config = configOf({ traceback: 12, berEstimator: true, nodeSync: true });
    const expected = decode(config, junkPacket(config, 200, used));
    expect(expected.error).toBe(0);
    expect(decode(config, junkPacket(config, 200, given))).toEqual({
      ...expected,
      error: misuse.badSetting,
    });
  });

  it.each([
    [{ symbols: Int8Array.of(0, 1, 2) }, 'not whole steps of 2'],
    [{ symbols: Int8Array.of(0, 4, 0, 0, 0, 0, 0, 0, 0, 0) }, 'symbols[1] is 4'],
    [{ symbols: Int16Array.of(0, -256, 0, 0, 0, 0, 0, 0) }, 'symbols[1] is -256'],
    [{ symbols: Int8Array.of(0, 0, 0, 0, 0, -5) }, 'symbols[5] is -5'],
    [{ symbols: Int8Array.of(0, 1), erased: Uint8Array.of(0) }, '1 erasure flags for 2'],
    [{ symbols: Int8Array.of(0, 1), marks: [{ step: 1 }] }, 'a mark is at step 1'],
  ])('refuses what no pins could carry', (input, message) => {
    expect(() => decode(config, input)).toThrow(message);
  });
});
