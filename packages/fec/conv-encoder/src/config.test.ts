import { memorySink, memorySource } from '@ip/common';
import { checkTiming } from '@ip/conformance';
import { describe, expect, it } from 'vitest';
import { convEncoder } from './index.js';

const portsOf = (params) =>
  convEncoder
    .configure(params)
    .ports.map(({ name, width }) => (width > 1 ? `${name}:${width}` : name));

it('has the ports that its parameters call for', () => {
  expect(portsOf({}).sort().join(' ')).toBe(
    'clk end_state:6 error:3 reset sel_code sink_dat sink_eop sink_rdy sink_sop sink_val ' +
      'source_dat:2 source_eop source_keep:2 source_rdy source_sop source_val',
  );
  const mixed = portsOf({ codeSets: ['gsm', 'is95-1/2', { mode: 'tcm' }], outputMode: 'serial' });
  const wanted = ['sink_dat:2', 'sel_code:2', 'source_dat', 'source_point:3', 'end_state:8'];
  expect(mixed).toEqual(expect.arrayContaining(wanted));
  expect(mixed.join()).not.toContain('keep');
});

it('gives the same logic for octal and decimal polynomials', () => {
  const logicOf = (params) =>
    convEncoder
      .configure({ constraintLength: 5, ...params })
      .verilog()[0]
      .text.replaceAll(/\/\/.*/g, '');
  const octal = logicOf({ polynomials: ['23', '35'] });
  expect(logicOf({ polynomials: [19, 29], polynomialRadix: 'decimal' })).toBe(octal);
  expect(logicOf({ polynomials: ['23', '33'] })).not.toBe(octal);
});

it('reports the rate, the free distance and the polynomials', () => {
  const { figures } = convEncoder.configure({ ...convEncoder.preset('ccsds'), puncture: '5/6' });
  expect(
    Object.fromEntries(Object.entries(figures).map(([name, { value }]) => [name, value])),
  ).toEqual({
    rate: '5/6',
    freeDistance: 4,
    octalPolynomials: ['171', '133'],
    decimalPolynomials: [121, 91],
    polynomialDelays: [
      [0, 1, 2, 3, 6],
      [0, 2, 3, 5, 6],
    ],
    libfecPolynomials: ['0x4f', '-0x6d'],
  });
});

it('refuses a bad code, and a limit that would have no effect', () => {
  expect(() => convEncoder.configure({ polynomials: [133, 171], puncture: '7/8' })).toThrow(
    'catastrophic',
  );
  expect(() => convEncoder.configure({ maxBlock: 40 })).toThrow('maxBlock: only');
});

describe('files', () => {
  async function run(params, name, content, target) {
    const core = convEncoder.configure(params);
    const job = await core.declaration.files.open([memorySource(name, content)]);
    const sink = memorySink(target);
    await job.write(core.config, sink, core.run(job.read(core.config)), () => {});
    return Buffer.from(sink.bytes());
  }

  it('codes the CCSDS sync marker from packed bits', async () => {
    const coded = await run(
      convEncoder.preset('ccsds'),
      'a.bin',
      Buffer.from('1acffc1d', 'hex'),
      'b.bin',
    );
    expect(coded.toString('hex')).toBe('56081c971aa73d3e');
  });

  it('refuses to pack a tail-biting block that does not fill its last byte', async () => {
    const packed = (steps) => run(convEncoder.preset('lte'), 'a.txt', '1\n'.repeat(steps), 'b.bin');
    expect(await packed(40)).toHaveLength(15);
    await expect(packed(41)).rejects.toThrow('would spoil a tail-biting block; write .u8');
  });

  it('keeps blocks and code sets apart in text', async () => {
    const params = {
      constraintLength: 3,
      polynomials: [7, 5],
      codeSets: [{}, { puncture: ['11', '10'] }],
    };
    const coded = await run(params, 'a.txt', '1\n\nsel_code 1\n1\n', 'b.txt');
    expect(coded.toString()).toBe('1 1\n1 0\n1 1\n\nsel_code 1\n1 1\n1 x\n1 1\n');
  });

  it.each([
    [5, 'a.txt, block 2: it has 5 steps, but tail-biting needs 6'],
    [1025, 'a.txt, block 2: it has more steps than maxBlock, 1024'],
  ])('refuses a tail-biting block of %i steps', async (steps, reason) => {
    const text = `${'0\n'.repeat(1024)}\n${'1\n'.repeat(steps)}`;
    await expect(run(convEncoder.preset('lte'), 'a.txt', text, 'b.txt')).rejects.toThrow(reason);
  });
});

it.each(['terminated', 'truncated', 'tailBiting'])(
  'reports its serial timing when %s',
  (termination) => {
    const limit = termination === 'tailBiting' ? { maxBlock: 20 } : {};
    for (const code of [{}, { puncture: '7/8' }, { mode: 'tcm' }]) {
      const core = convEncoder.configure({ ...code, ...limit, termination, outputMode: 'serial' });
      expect(() => checkTiming(core, 1)).not.toThrow();
    }
  },
);
