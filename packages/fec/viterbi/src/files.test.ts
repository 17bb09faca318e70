import { memorySink, memorySource, range } from '@ip/common';
import { punctureWords, pskPoint, pskSample, softRows } from '@ip/trellis';
import { describe, expect, it } from 'vitest';
import { blocksOf, decode, packetOf } from './decode.testing.js';
import { files } from './files.js';
import { configOf } from './known-answers.testing.js';
import { ViterbiModel } from './model/model.js';
import { presets } from './params.js';

async function run(params, name, content, outputName = 'out.u8') {
  const config = configOf(params);
  const bytes = typeof content === 'string' ? content : new Uint8Array(content.buffer);
  const job = await files.open([memorySource(name, bytes, 1001)]);
  const model = new ViterbiModel(config, { reuseOutput: true });
  async function* output() {
    for await (const input of job.read(config)) yield model.push(input);
  }
  const sink = memorySink(outputName);
  const notes = [];
  await job.write(config, sink, output(), (note) => notes.push(note));
  return { bits: sink.bytes().join(''), text: new TextDecoder().decode(sink.bytes()), notes };
}

/** A noisy block in order of transmission, and what the model makes of it. */
function recording(params) {
  const config = configOf({ ebN0Db: 1, blocks: 1, ...params });
  const [block] = blocksOf(config);
  const sent = block.symbols.filter((_, index) => block.erased?.[index] !== 1);
  return { block, sent, bits: decode(config, packetOf(config, block)).bits.join('') };
}

const textOf = (blocks) =>
  blocks.map((block) => `${softRows(block.code, block).join('\n')}\n`).join('\n');

const bitRows = (blocks) => blocks.map(({ bits }) => `${bits.join('\n')}\n`).join('\n');

describe('soft symbols', () => {
  it.each([
    {},
    { puncture: '7/8' },
    { puncture: ['0111', '1101'], constraintLength: 3, polynomials: ['5', '7'], softBits: 8 },
    { polynomials: ['133', '171', '165'] },
    { polynomials: ['133', '171', '165'], puncture: ['110', '011', '101'], softBits: 12 },
  ])('are read from long raw files with %j', async (params) => {
    const { sent, bits } = recording({ ...params, bitsPerBlock: 250_001 });
    const { softStep, softBits } = configOf(params);
    const amplitudes = Float32Array.from(sent).map((symbol) => (symbol + 0.5) * softStep);
    expect((await run(params, 'in.f32', amplitudes)).bits === bits).toBe(true);
    if (softBits > 8) return;
    expect((await run(params, 'in.s8', Int8Array.from(sent))).bits === bits).toBe(true);
  });

  it('are scaled, clipped and turned over on request, in every format', async () => {
    const { sent, bits } = recording({});
    const loud = sent.map((symbol) => ~(symbol === 3 ? 127 : 16 * symbol + 5));
    const params = { inputAmplitude: 40, inputPositive: 'one' };
    expect((await run(params, 'in.s8', Int8Array.from(loud))).bits).toBe(bits);
    expect((await run(params, 'in.f32', Float32Array.from(loud))).bits).toBe(bits);
    expect((await run(params, 'in.txt', loud.join('\n'))).bits).toBe(bits);
    const turned = Int8Array.from(sent, (symbol) => ~symbol);
    expect((await run({ inputPositive: 'one' }, 'in.s8', turned)).bits).toBe(bits);
  });

  it('are clipped, however large a float is', async () => {
    const { block } = recording({});
    const sent = punctureWords(block.code, block.words);
    const huge = Float32Array.from(sent, (bit) => (bit === 0 ? 3e38 : -3e38));
    const { bits, notes } = await run({}, 'in.f32', huge);
    expect(bits).toBe(block.bits.join(''));
    expect(notes).toEqual([expect.stringContaining('inputAmplitude=3e+38')]);
  });

  it.each([{}, presets.lte, presets['dvb-s-3/4'], { optimization: 'continuous' }])(
    'come back from text in the same blocks with %j',
    async (params) => {
      const blocks = blocksOf(configOf({ ...params, ebN0Db: 8 }));
      expect((await run(params, 'in.txt', textOf(blocks), 'out.txt')).text).toBe(bitRows(blocks));
    },
  );

  it.each(['in.s8', 'in.txt'])('may be none, in %s', async (name) => {
    const { bits, notes } = await run({ optimization: 'continuous' }, name, '');
    expect([bits, notes]).toEqual(['', ['the input holds no symbols']]);
  });

  it('use the code set that is asked for', async () => {
    const { sent, bits } = recording({ ...presets.gsm, traceback: 42 });
    const params = { codeSets: ['lte', 'gsm'], inputCodeSet: 1 };
    expect((await run(params, 'in.s8', Int8Array.from(sent))).bits).toBe(bits);
  });

  it('are compared with the output by the estimator', async () => {
    const { sent, block } = recording({ ebN0Db: 5 });
    const { notes } = await run({ berEstimator: true }, 'in.s8', Int8Array.from(sent));
    expect(notes).toEqual([`numerr counted ${block.channelErrors} symbols of the wrong sign`]);
  });
});

describe("an encoder's output", () => {
  const { block } = recording({ puncture: '3/4' });
  const sent = punctureWords(block.code, block.words);

  it.each([
    ['in.u8', sent, {}],
    ['in.s8', Int8Array.from(sent, (bit) => 1 - 2 * bit), {}],
    ['in.s8', Int8Array.from(sent, (bit) => 1 - 2 * bit), { softBits: 1 }],
    ['in.s8', sent, { softBits: 1 }],
    ['in.s8', sent, { inputKind: 'bits' }],
    ['in.txt', sent.join('\n'), { inputKind: 'bits' }],
    ['in.txt', sent.join('\n'), { softBits: 1 }],
  ])('is decoded from %s', async (name, content, params) => {
    const { bits } = await run({ puncture: '3/4', ...params }, name, content);
    expect(bits).toBe(block.bits.join(''));
  });

  it.each([
    ['in.txt', sent.join('\n')],
    ['in.s8', sent],
  ])('is not taken for soft symbols in %s unless asked', async (name, content) => {
    await expect(run({ puncture: '3/4' }, name, content)).rejects.toThrow('set inputKind=bits');
    const { bits } = await run({ puncture: '3/4', inputKind: 'soft' }, name, content);
    expect(bits).toBe('0'.repeat(block.bits.length));
  });

  it.each([1, 3])('is all zeros where it is all +1, at %i soft bits', async (softBits) => {
    expect((await run({ softBits }, 'in.s8', new Int8Array(16).fill(1))).bits).toBe('00000000');
  });

  it('gets no noise from the parameters of test data, and says so', async () => {
    const { bits, notes } = await run({ puncture: '3/4', ebN0Db: -5 }, 'in.u8', sent);
    expect([bits, notes]).toEqual([block.bits.join(''), [expect.stringMatching(/^ebN0Db is for/)]]);
  });

  it.each(['terminated', 'tailBiting'])('gives both bits of %s TCM', async (termination) => {
    const params = { mode: 'tcm', termination };
    const [{ words, bits }] = blocksOf(configOf(params));
    const samples = range(words.length).flatMap((step) =>
      pskSample(pskPoint(words[step], bits[step] >> 1)),
    );
    const output = await run(params, 'in.f32', Float32Array.from(samples));
    expect(output.bits).toBe([...bits].map((two) => `${two & 1}${two >> 1}`).join(''));
  });
});

describe('a file is refused', () => {
  const zeros = new Int8Array(300_000);
  const block = { optimization: 'block' };

  it.each(
    [
      [{}, 'in.s8', zeros.with(299_990, 90), /byte 299990: found 90, .* -4 to 3; set softBits=8/],
      [{}, 'in.txt', '1 2\n3 -5\n', /line 2: found -5/],
      [{}, 'in.s8', Int8Array.of(1, -2, 3), /byte 3: .* step 2 has 1 of its 2 .* first 2 bytes/],
      [{ puncture: '3/4' }, 'in.s8', new Int8Array(5), /step 4 has 1 of its 2/],
      [{}, 'in.f32', new Int8Array(9), /byte 8: the file ends inside a value/],
      [{}, 'in.f32', Float32Array.of(1, NaN), /byte 4: found NaN/],
      [block, 'in.s8', zeros, /block 1: step 1025 is past maxBlock=1024; raise maxBlock/],
      [presets.lte, 'in.txt', '3 3 3\n', /block 1: found 1 step, but .* at least 6/],
      [{ inputAmplitude: 9 }, 'in.u8', zeros, /^inputAmplitude: .* the input is bits/],
      [{ inputKind: 'bits' }, 'in.f32', zeros, /^inputKind: a .f32 file holds soft/],
      [{ mode: 'tcm', inputPositive: 'one' }, 'in.f32', zeros, /^inputPositive: /],
      [{ codeSets: [{}, 'gsm'], inputCodeSet: 1 }, 'in.txt', '3 3', /^inputCodeSet: /],
    ].map(([params, name, content, message]) => ({ params, name, content, message })),
  )('with $message', async ({ params, name, content, message }) => {
    await expect(run(params, name, content)).rejects.toThrow(message);
  });
});
