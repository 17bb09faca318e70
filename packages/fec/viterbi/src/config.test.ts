import { describe, expect, it } from 'vitest';
import { figures } from './figures.js';
import answers from './known-answers.json' with { type: 'json' };
import { configOf } from './known-answers.testing.js';
import { params, presets } from './params.js';

const hybrid = { architecture: 'hybrid' };

/** Any code of this size: the first polynomial has one tap, so it is never catastrophic. */
const codeOf = (constraintLength, count = 2) => ({
  constraintLength,
  polynomials: ['4', '7', '5', '7', '5', '7', '5'].slice(0, count),
});

describe('what follows from the parameters', () => {
  it.each(answers.metricBits)('has metrics of $metricBits bits', (known) => {
    const { constraintLength, N, softBits, metricBits } = known;
    const config = configOf({ ...codeOf(constraintLength, N), softBits, ...(N > 4 && hybrid) });
    expect(config.metricBits).toBe(metricBits);
  });

  it('has the known hybrid timing and throughput', () => {
    for (const { constraintLength, acsUnits, traceback, ...known } of answers.hybridTiming) {
      const config = configOf({ ...codeOf(constraintLength), ...hybrid, acsUnits, traceback });
      expect(config).toMatchObject(known);
      expect(figures(config).megabitsPerMhz.value).toBe(1 / known.clocksPerBit);
    }
    expect(figures(configOf()).megabitsPerMhz.value).toBe(1);
    expect(configOf({ ...hybrid, acsUnits: 4, traceback: 65 }).chunk).toBe(16);
  });

  it('builds a small hybrid code at constraint length 5', () => {
    const config = configOf({ ...codeOf(3), ...hybrid });
    expect(config).toMatchObject({ traceback: 30, clocksPerBit: 10, widths: { tr_init_state: 4 } });
  });

  it('has only the ports that apply', () => {
    const absent = (values) =>
      Object.entries(configOf(values).widths)
        .flatMap(([name, width]) => (width === 0 ? [name] : []))
        .join(' ');
    const all = { berEstimator: true, nodeSync: true };
    expect(absent({ ...all, ...hybrid })).toBe('');
    expect(absent(hybrid)).toBe('state_node_sync ber_clear numerr');
    expect(absent({ ...all, optimization: 'continuous' })).toBe(
      'tb_type tb_length tr_init_state bm_init_state bm_init_value bestadd bestmet',
    );
    expect(configOf({ mode: 'tcm' }).widths).toMatchObject({ rr: 12, eras_sym: 2 });
  });
});

describe('rules', () => {
  it.each([
    ['acsUnits', { acsUnits: 2 }],
    ['acsUnits', { ...hybrid, acsUnits: 3 }],
    ['acsUnits', { ...hybrid, acsUnits: 8 }],
    ['optimization', { ...hybrid, optimization: 'block' }],
    ['bestStateFinder', { ...hybrid, bestStateFinder: false }],
    ['bestStateFinder', { optimization: 'continuous', bestStateFinder: true }],
    ['polynomials', codeOf(5, 5)],
    ['termination', { termination: 'truncated', bestStateFinder: false }],
    ['termination', { termination: 'tailBiting', optimization: 'block' }],
    ['traceback', { optimization: 'block', traceback: 84 }],
    ['maxBlock', { maxBlock: 2000 }],
    ['codeSets', { optimization: 'continuous', codeSets: ['gsm', 'ccsds'] }],
    ['nodeSync', { nodeSync: true }],
    ['errorCountBits', { errorCountBits: 8 }],
    ['berEstimator', { berEstimator: true, mode: 'tcm' }],
    ['inputCodeSet', { inputCodeSet: 1 }],
    ['bitsPerBlock', { bitsPerBlock: 6 }],
    ['bitsPerBlock', { optimization: 'block', bitsPerBlock: 1019 }],
    ['blocks', { bitsPerBlock: 1000, blocks: 50_000 }],
  ])('refuse %s in %j', (parameter, values) => {
    expect(() => configOf(values)).toThrow(expect.objectContaining({ parameter }));
  });

  it.each(Object.keys(presets))('let %s be saved and loaded in every architecture', (name) => {
    const block = { optimization: 'block', termination: 'terminated', maxBlock: 64 };
    for (const shape of [{}, hybrid, { optimization: 'continuous' }, block]) {
      const config = configOf({ ...presets[name], ...shape });
      const saved = Object.fromEntries(Object.keys(params).map((key) => [key, config[key]]));
      expect(configOf(saved)).toEqual(config);
    }
  });
});
