import { Random, range } from '@ip/common';
import { Bool, uint } from '@ip/hdl';
import { expect, it } from 'vitest';
import { FixedSignal, FixedValue, overflowModes, q, roundingModes, type Fixed } from './index.js';
import { circuit, everyValue } from './signals.testing.js';

const formats = ['Q1.0', 'UQ1.0', 'Q2.2', 'UQ1.2', 'Q-1.4', 'UQ5.-2', 'Q4.-1'].map(q);

/** Runs one generic function on signals and on values, and compares formats and results. */
function expectSame(inputFormats, rows, generic) {
  let signalFormats;
  const run = circuit(inputFormats, (raws) => {
    const results = generic(...raws.map((raw, index) => new FixedSignal(inputFormats[index], raw)));
    signalFormats = results.map(({ format }) => format).join();
    return results.map((result) => (result instanceof Bool ? result.bits : result.raw));
  });
  for (const row of rows) {
    const results = generic(...row.map((raw, index) => new FixedValue(inputFormats[index], raw)));
    expect(run(row).join()).toBe(results.map((result) => result.raw ?? Number(result)).join());
    expect(signalFormats).toBe(results.map(({ format }) => format).join());
  }
}

function arithmetic<T extends Fixed<T>>(a: T, b: T) {
  const third = a.constant(FixedValue.from(q('UQ0.5'), 1 / 3));
  const numbers = [a.add(b), a.sub(b), a.mul(b), a.neg(), a.abs(), a.scale(-3).add(third)];
  return [...numbers, a.eq(b), a.ne(b), a.lt(b), a.le(b), a.gt(b), a.ge(b), a.where(a.lt(b), b)];
}

const conversionsTo = (targets) => (x) =>
  targets.flatMap((target) =>
    roundingModes.flatMap((rounding) =>
      overflowModes.map((overflow) => x.convert(target, { rounding, overflow })),
    ),
  );

it.each(formats.map(String))('does on signals what it does on every value of %s', (name) => {
  const a = q(name);
  for (const b of formats) {
    const pairs = everyValue(a).flatMap((x) => everyValue(b).map((y) => [x, y]));
    expectSame([a, b], pairs, arithmetic);
  }
  const singles = everyValue(a).map((x) => [x]);
  expectSame([a], singles, conversionsTo(formats));
});

it('agrees past 64 bits', () => {
  const random = new Random(1);
  const wide = [q('Q30.40'), q('UQ3.62')];
  const rows = range(40).map(() => wide.map((format) => random.value(format)));
  expectSame(wide, rows, arithmetic);
  expectSame(wide, rows, conversionsTo([q('Q29.37')]));
});

it('refuses a signal of another type, and a loss that is not spelled out', () => {
  const build = (make) => () => circuit([q('Q4.4')], ([raw]) => [make(raw).raw ?? raw]);
  expect(build((raw) => new FixedSignal(q('Q1.15'), raw))).toThrow('sint(16) is given sint(8)');
  expect(build((raw) => new FixedSignal(q('Q4.4'), raw).rawAs(uint(8)))).toThrow(
    'uint(8) is given sint(8)',
  );
  expect(build((raw) => new FixedSignal(q('Q4.4'), raw).convert(q('Q8.0')))).toThrow(
    'converting Q4.4 to Q8.0 needs a rounding mode',
  );
});
