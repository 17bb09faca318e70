import { bitsFor, maxOf, minOf } from '@ip/common';
import { extensionOf, refusalIn } from '../names.js';
import { MAX_WORD_BITS } from './values.js';

type Banks = readonly (readonly number[])[];

export interface CoefficientStyle {
  /** Only .coe has another radix than 10. */
  readonly radix?: 2 | 10 | 16;
  /** Integers must fit it, and a .coe states it. In radix 2 and 16 the default is the least. */
  readonly width?: number;
  /** True by default. No format stores it, so give the reader the same. */
  readonly signed?: boolean;
}

/** The text of a .coe, .txt or .csv file that `readCoefficients` reads back unchanged. */
export function writeCoefficients(
  name: string,
  banks: Banks,
  style: CoefficientStyle = {},
): string {
  const extension = extensionOf(name);
  if (!['.coe', '.txt', '.csv'].includes(extension)) {
    throw refusalIn(name, 'coefficients are written as .coe, .txt or .csv');
  }
  checkValues(name, banks, style);
  if (extension === '.coe') return coeText(name, banks, style);
  if ((style.radix ?? 10) !== 10) throw refusalIn(name, `only .coe has radix ${style.radix}`);
  return tableText(banks, extension === '.csv' ? ',' : ' ');
}

function checkValues(
  name: string,
  banks: Banks,
  { radix = 10, width, signed = true }: CoefficientStyle,
): void {
  const taps = banks[0]?.length ?? 0;
  if (taps === 0 || banks.some((bank) => bank.length !== taps)) {
    throw refusalIn(name, 'banks must all have the same number of taps, and at least one');
  }
  if (width !== undefined && !(Number.isInteger(width) && width >= 1 && width <= MAX_WORD_BITS)) {
    throw refusalIn(name, `the width is ${width}; it must be from 1 to ${MAX_WORD_BITS}`);
  }
  const format = { width: width ?? MAX_WORD_BITS, signed };
  const [least, most] = [minOf(format), maxOf(format)];
  for (const value of banks.flat()) {
    if (!Number.isFinite(value)) throw refusalIn(name, `${value} is not finite`);
    if (!Number.isInteger(value)) {
      if (radix !== 10)
        throw refusalIn(name, `${value} is not an integer; quantise it, or use radix 10`);
    } else if (value < least || value > most) {
      const kind = `${signed ? 'signed' : 'unsigned'}${width === undefined ? '' : ` ${width}-bit`}`;
      throw refusalIn(name, `${value} does not fit the ${kind} format`);
    }
  }
}

function coeText(
  name: string,
  banks: Banks,
  { radix = 10, width, signed = true }: CoefficientStyle,
): string {
  if (banks.length > 1)
    throw refusalIn(name, `holds one bank, not ${banks.length}; write .txt or .csv`);
  const bank = banks[0]!;
  let words = bank.map(decimal);
  let stated = width;
  if (radix !== 10) {
    const bits =
      width ?? bank.reduce((most, value) => Math.max(most, bitsFor(BigInt(value), signed)), 1);
    const digits = radix === 2 ? bits : Math.ceil(bits / 4);
    words = bank.map((value) =>
      BigInt.asUintN(bits, BigInt(value)).toString(radix).toUpperCase().padStart(digits, '0'),
    );
    stated = bits;
  }
  const widthLine = stated === undefined ? '' : `coefficient_width=${stated};\n`;
  return `radix=${radix};\n${widthLine}coefdata=\n${words.join(',\n')};\n`;
}

function tableText(banks: Banks, separator: string): string {
  const taps = banks[0]!.length;
  const rows = banks.length === 1 ? banks[0]!.map((value) => [value]) : banks;
  // `1,5` could be one number, and a tall table could be a column with an index.
  const gap = separator === ',' && taps === 2 ? ', ' : separator;
  const remark = banks.length > taps ? '# layout: rows\n' : '';
  return remark + rows.map((row) => `${row.map(decimal).join(gap)}\n`).join('');
}

/** The shortest spelling that no reader takes for another number. */
function decimal(value: number): string {
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return value.toExponential();
  // A fourth decimal shows that the point in 1.234 does not mark thousands.
  return String(value).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0');
}
