import { counted, ParameterRefusal, quoted } from '@ip/common';
import { makeCode, type Code } from './code.js';
import { isCatastrophic } from './distance.js';
import { codeParams, maxPuncturePeriod, type CodeSet } from './params.js';
import { puncturePatterns } from './presets.js';

export type Radix = 'octal' | 'decimal';

function readPolynomial(written: string | number, radix: Radix, width: number): number {
  const digits = String(written).trim();
  const refusal = (reason: string): ParameterRefusal =>
    new ParameterRefusal('polynomials', `${quoted(digits)} ${reason}`);

  if (!/^\d+$/.test(digits)) throw refusal(`is not a whole number in ${radix}`);
  if (radix === 'octal' && /[89]/.test(digits)) {
    throw refusal('has a digit 8 or 9, so it is not octal; for decimal set polynomialRadix');
  }
  const base = radix === 'octal' ? 8 : 10;
  const polynomial = parseInt(digits, base);
  if (polynomial === 0) throw refusal('is zero, so it taps no input');
  if (polynomial >= 2 ** width) {
    const largest = (2 ** width - 1).toString(base);
    throw refusal(`is wider than constraintLength ${width}, which allows ${largest} in ${radix}`);
  }
  return polynomial;
}

function rowsOfRate(name: string, outputs: number): readonly string[] | undefined {
  if (name.toLowerCase() === 'none' || name === `1/${outputs}`) return undefined;
  if (!Object.hasOwn(puncturePatterns, name)) {
    const names = Object.keys(puncturePatterns).join(', ');
    const allowed = `none, one of ${names}, or a row for each polynomial`;
    throw new ParameterRefusal('puncture', `found ${quoted(name)}, but it must be ${allowed}`);
  }
  if (outputs === 2) return puncturePatterns[name];
  const reason = `the rate ${name} is for 2 polynomials; give a row for each of the ${outputs}`;
  throw new ParameterRefusal('puncture', reason);
}

function checkRows(rows: readonly string[], outputs: number): void {
  const refusal = (reason: string): ParameterRefusal => new ParameterRefusal('puncture', reason);
  if (rows.length !== outputs) {
    throw refusal(`found ${counted(rows.length, 'row')}, but there are ${outputs} polynomials`);
  }
  const period = rows[0]!.length;
  for (const row of rows) {
    if (!/^[01]+$/.test(row)) throw refusal(`the row ${quoted(row)} must be made of 0 and 1`);
    if (row.length !== period) {
      throw refusal(`the rows must have one length, but have ${period} and ${row.length} columns`);
    }
  }
  if (period > maxPuncturePeriod) {
    throw refusal(`the rows have ${period} columns, but may have at most ${maxPuncturePeriod}`);
  }
  for (let column = 0; column < period; column++) {
    if (rows.some((row) => row[column] === '1')) continue;
    throw refusal(`column ${column + 1} is all zeros, but every step must send a bit`);
  }
}

function checkNotCatastrophic(code: Code): void {
  if (!isCatastrophic(code)) return;
  const named = code.polynomials.map((polynomial) => polynomial.toString(8)).join(', ');
  const effect = 'a few channel errors could spoil any number of decoded bits';
  if (isCatastrophic(makeCode({ ...code, puncture: undefined }))) {
    const reason = `octal ${named} share a factor, so the code is catastrophic: ${effect}`;
    throw new ParameterRefusal('polynomials', reason);
  }
  const exchanged = makeCode({ ...code, puncture: [...code.puncture].reverse() });
  const advice = isCatastrophic(exchanged) ? '' : '; the rows in the opposite order would do';
  const reason = `these rows make the code ${named} catastrophic: ${effect}${advice}`;
  throw new ParameterRefusal('puncture', reason);
}

/** A checked code. Throws a `ParameterRefusal` that gives the reason. */
export function resolveCode(set: CodeSet = {}, radix: Radix = 'octal'): Code {
  const constraintLength = set.constraintLength ?? codeParams.constraintLength.default;
  const polynomials = (set.polynomials ?? codeParams.polynomials.default).map((written) =>
    readPolynomial(written, radix, constraintLength),
  );
  const outputs = polynomials.length;

  const invert = set.invert ?? undefined;
  if (invert !== undefined && invert.length !== outputs) {
    const reason = `found ${invert.length} values, but there are ${outputs} polynomials`;
    throw new ParameterRefusal('invert', reason);
  }

  const written = set.puncture ?? undefined;
  const puncture = typeof written === 'string' ? rowsOfRate(written, outputs) : written;
  if (puncture !== undefined) checkRows(puncture, outputs);

  if (set.mode === 'tcm' && outputs !== 2) {
    throw new ParameterRefusal('polynomials', `found ${outputs}, but mode tcm takes exactly 2`);
  }
  if (set.mode === 'tcm' && puncture !== undefined) {
    throw new ParameterRefusal('puncture', 'mode tcm takes no puncturing');
  }

  const code = makeCode({ constraintLength, polynomials, invert, puncture, mode: set.mode });
  checkNotCatastrophic(code);
  return code;
}
