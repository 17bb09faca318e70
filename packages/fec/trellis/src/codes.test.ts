import { range } from '@ip/common';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as trellis from './index.js';
import answers from './known-answers.json' with { type: 'json' };

const { codeParams, freeDistance, isCatastrophic, makeCode, resolveCode } = trellis;

const defaults = Object.fromEntries(Object.entries(codeParams).map(([k, p]) => [k, p.default]));

/** The codes that these `--set` texts give. */
function codesFrom(texts) {
  const values = Object.entries(texts).map(([name, text]) => [
    name,
    codeParams[name].fromText(text),
  ]);
  return trellis.resolveCodes({ ...defaults, ...Object.fromEntries(values) }).codes;
}

const unchecked = (constraintLength, octal, puncture) =>
  makeCode({ constraintLength, polynomials: octal.map((text) => parseInt(text, 8)), puncture });

describe('known answers', () => {
  it("numbers states and outputs as Octave's poly2trellis does", () => {
    const code = resolveCode({ constraintLength: 3, polynomials: [7, 5] });
    const tabled = (of) => range(4).flatMap((state) => [of(code, state, 0), of(code, state, 1)]);
    expect(tabled(trellis.nextState)).toEqual([0, 2, 0, 2, 1, 3, 1, 3]);
    expect(tabled(trellis.outputsOf)).toEqual([0, 3, 3, 0, 2, 1, 1, 2]);
  });

  it('has every preset, with its traceback and free distance', () => {
    const described = Object.entries(trellis.decoderPresets).map(([name, preset]) => {
      const code = resolveCode(preset);
      const filled = { ...preset, invert: code.invert, puncture: preset.puncture ?? null };
      return [name, { ...filled, freeDistance: freeDistance(code) }];
    });
    expect(Object.fromEntries(described)).toEqual(answers.presets);
    expect(trellis.codePresets.lte).not.toHaveProperty('traceback');
  });

  it.each(answers.polynomialForms)('writes $octal in every form', (known) => {
    const { constraintLength, ...forms } = known;
    expect(trellis.polynomialForms(unchecked(constraintLength, [known.octal]))).toEqual([forms]);
  });

  it.each(answers.puncturePatterns)('judges the rate $rate in both orders', (known) => {
    for (const order of ['171,133', '133,171']) {
      const code = unchecked(7, order.split(','), known.puncture);
      const found = { freeDistance: freeDistance(code), catastrophic: isCatastrophic(code) };
      expect(found).toEqual(known[order]);
    }
    const named = resolveCode({ puncture: known.rate });
    expect(trellis.rateName(named)).toBe(known.rate);
    expect(named.puncture).toEqual(
      known.rate === '7/8' ? known.puncture.toReversed() : known.puncture,
    );
  });

  it.each(answers.catastrophic)('knows whether $polynomials is catastrophic', (known) => {
    const code = unchecked(known.constraintLength, known.polynomials);
    expect(isCatastrophic(code)).toBe(known.catastrophic);
  });
});

it('finds a code catastrophic just when its polynomials share more than a delay', () => {
  const remainder = (a, b) =>
    Math.clz32(a) > Math.clz32(b) ? a : remainder(a ^ (b << (Math.clz32(b) - Math.clz32(a))), b);
  const common = (a, b) => (b === 0 ? a : common(b, remainder(a, b)));
  for (let first = 1; first < 32; first++) {
    for (let second = 1; second < 32; second++) {
      const code = makeCode({ constraintLength: 5, polynomials: [first, second] });
      expect(isCatastrophic(code)).toBe(trellis.countOnes(common(first, second)) > 1);
    }
  }
});

describe('parameters', () => {
  const threeQuarters = [resolveCode({ polynomials: [171, 133], puncture: ['101', '110'] })];

  it.each([
    { puncture: '3/4' },
    { puncture: '101,110' },
    { puncture: '101/110' },
    { puncture: '["101", "110"]', polynomials: '171 133', invert: 'no,0' },
    { puncture: '3/4', polynomials: '121,91', polynomialRadix: 'decimal' },
    { codeSets: 'dvb-s-3/4', polynomialRadix: 'decimal' },
    { codeSets: '[{"puncture": "3/4"}]' },
  ])('reads %o', (texts) => expect(codesFrom(texts)).toEqual(threeQuarters));

  it("fills a code set from the core's parameters, unless it has its own polynomials", () => {
    const codeSets = 'gsm, {"puncture":"2/3"}, {"polynomials":[133,171,165]}, {"invert":null}';
    const codes = codesFrom({ invert: '0,1', codeSets });
    expect(codes.map(trellis.rateName)).toEqual(['1/2', '2/3', '1/3', '1/2']);
    expect(codes.map((code) => trellis.wordOf(code.invert))).toEqual([0, 1, 0, 0]);
  });

  it.each([
    [{ polynomials: '171,0' }, 'polynomials: "0" is zero'],
    [{ polynomials: '171,233' }, '"233" is wider than constraintLength 7, which allows 177'],
    [{ polynomials: '121,91' }, '"91" has a digit 8 or 9'],
    [{ polynomials: '0x4f,0x6d' }, '"0x4f" is not a whole number in octal'],
    [{ polynomials: '6,5', constraintLength: '3' }, /^polynomials: .* catastrophic/],
    [{ puncture: '101,11' }, 'puncture: the rows must have one length, but have 3 and 2'],
    [{ puncture: '101,100' }, 'column 2 is all zeros'],
    [{ puncture: '101,110,111' }, 'found 3 rows, but there are 2 polynomials'],
    [{ puncture: '121,110' }, 'must be made of 0 and 1'],
    [{ puncture: `${'1'.repeat(1025)},${'1'.repeat(1025)}` }, 'at most 1024'],
    [{ puncture: '1111010,1000101' }, /^puncture: .* catastrophic.* opposite order/],
    [{ puncture: '8/9' }, 'found "8/9", but it must be none, one of 2/3'],
    [{ puncture: '3/4', polynomials: '133,171,165' }, 'is for 2 polynomials'],
    [{ invert: '0,1,0' }, 'invert: found 3 values'],
    [{ mode: 'tcm', puncture: '2/3' }, 'takes no puncturing'],
    [{ mode: 'tcm', polynomials: '133,171,165' }, 'takes exactly 2'],
    [{ maxBlock: '6' }, 'maxBlock: found 6'],
    [{ codeSets: 'gsm,ltee' }, /^codeSets: set 1: "ltee".*lte/],
    [{ codeSets: '{"constraintLength":12}' }, 'set 0: constraintLength: found 12'],
    [{ codeSets: '{"polynomial":[5,7]}' }, 'no such field'],
    [{ codeSets: 'gsm', puncture: '2/3' }, 'puncture: none of codeSets would use it'],
  ])('refuses bad code %#', (texts, reason) => expect(() => codesFrom(texts)).toThrow(reason));
});

describe('depuncturing', () => {
  it('fills the steps of the serial pattern 110110', () => {
    const depuncturer = new trellis.Depuncturer(resolveCode({ puncture: '3/4' }));
    const { symbols, erased } = depuncturer.push(Int16Array.of(3, -4, 2, -1));
    expect([...symbols]).toEqual([3, -4, 0, 2, -1, 0]);
    expect([...erased]).toEqual([0, 0, 1, 0, 0, 1]);
  });

  it('undoes any puncturing, however the symbols are split', () => {
    const columns = fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 1, maxLength: 6 });
    const words = fc.uint8Array({ max: 7, maxLength: 40 });
    const splits = fc.integer({ min: 1, max: 20 });
    const property = fc.property(
      columns,
      words,
      splits,
      fc.boolean(),
      (keep, sent, size, reuse) => {
        const puncture = [2, 1, 0].map((place) => keep.map((kept) => (kept >> place) & 1).join(''));
        const code = makeCode({ constraintLength: 3, polynomials: [7, 5, 3], puncture });
        const serial = Int16Array.from(trellis.punctureWords(code, sent));
        const depuncturer = new trellis.Depuncturer(code, { reuse });
        const rows = range(Math.ceil(serial.length / size)).flatMap((part) =>
          trellis.softRows(
            code,
            depuncturer.push(serial.subarray(part * size, (part + 1) * size)),
            '',
          ),
        );
        const expected = Array.from(sent, (word, step) =>
          puncture
            .map((row, i) => (row[step % row.length] === '1' ? (word >> (2 - i)) & 1 : 'x'))
            .join(''),
        );
        expect(rows).toEqual(expected);
        expect(depuncturer.pending).toBe(0);
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

describe('8-PSK', () => {
  it("gives the metrics and sector of the vendor's worked example", () => {
    expect(trellis.tcmFrontEnd(-0.06, 1.05, 4)).toEqual({ metrics: [0, 2, 4, 14], sector: 2 });
  });

  it('finds the uncoded bit from every sector', () => {
    const found = range(8).map((sector) =>
      range(4).map((word) => trellis.uncodedBit(word, sector)),
    );
    expect(found).toEqual(answers.uncodedBitBySectorThenSubset);
  });

  it('receives a noisy block, and recovers its uncoded bits', () => {
    const { received, branchMetrics, sectors, output, uncodedOutput } = answers.tcm;
    const front = trellis.receiveTcm(received.flat(), 4);
    expect([...front.symbols]).toEqual(branchMetrics.flat());
    expect([...front.sectors]).toEqual(sectors);
    const uncoded = trellis.tcmBackEnd(resolveCode(), Uint8Array.from(output, Number), sectors);
    expect(uncoded.join('')).toBe(uncodedOutput);
  });
});
