import { counted, maxOf, minOf, ParameterRefusal, range } from '@ip/common';
import { tapName, tapPlace, type Banks, type Coefficients } from '@ip/filter';
import { rowsOf } from './coefficients.js';
import { tapLimits, type SerialFirParams } from './params.js';

const defaultTaps = 16;
const partNames = ['the real part of ', 'the imaginary part of '];

function refuse(reason: string): never {
  throw new ParameterRefusal('coefficients', reason);
}

/** A number of a tap, and what to call it in a refusal. */
interface Entry {
  readonly value: number;
  name(): string;
}

function realEntries(rows: Banks): Entry[][] {
  if (rows.length > 1) {
    const cure = rows.every((row) => row.length === 2)
      ? 'if they are [re, im] pairs, set complex=true'
      : 'give one list, or add a line "# layout: flat" to the file';
    refuse(`found ${rows.length} rows of taps, but the core holds one set; ${cure}`);
  }
  return [rows[0]!.map((value, tap) => ({ value, name: () => tapName(rows, 0, tap) }))];
}

function complexEntries(rows: Banks, taps: number | undefined): Entry[][] {
  // Unless `taps` says so, a flat list could as well be real taps as parts that alternate.
  const isFlat = rows.length === 1 && rows[0]!.length === 2 * (taps ?? 0);
  if (!isFlat && rows.some((row) => row.length !== 2)) {
    refuse(
      'with complex=true each tap is a pair, as in [[1,2],[3,4]] or two columns; ' +
        'for one list of alternating parts, set taps to half its length',
    );
  }
  const values = rows.flat();
  const placeOf = (tap: number, part: number): string =>
    isFlat ? tapPlace(rows[0]!, 2 * tap + part) : tapPlace(rows[tap]!, part);
  return partNames.map((partName, part) =>
    range(values.length / 2).map((tap) => ({
      value: values[2 * tap + part]!,
      name: () => `${partName}tap ${tap}${placeOf(tap, part)}`,
    })),
  );
}

function checkCount(found: number, taps: number | undefined): void {
  const { min, max } = tapLimits;
  if (found < min || found > max) {
    refuse(`found ${counted(found, 'tap')}, but there must be ${min} to ${max}`);
  }
  if (taps !== undefined && taps !== found) {
    const hint = found === Math.ceil(taps / 2) ? '; give both halves of a symmetric filter' : '';
    throw new ParameterRefusal('taps', `found ${taps}, but coefficients has ${found}${hint}`);
  }
}

function checkRange(entry: Entry, { dataWidth: width, signed }: SerialFirParams): void {
  const { value } = entry;
  if (!Number.isInteger(value)) {
    refuse(`${entry.name()} is ${value}, but taps are whole numbers; scale and round them first`);
  }
  const [min, max] = [minOf({ width, signed }), maxOf({ width, signed })];
  if (value >= min && value <= max) return;
  const format = `dataWidth=${width}${signed ? '' : ' with signed=false'}`;
  refuse(`${entry.name()} is ${value}, but ${format} holds ${min} to ${max}`);
}

function checkMirror(entries: readonly Entry[], { symmetry }: SerialFirParams): void {
  if (symmetry === 'none') return;
  const sign = symmetry === 'even' ? 1 : -1;
  entries.forEach((entry, tap) => {
    const mirror = entries.at(-1 - tap)!;
    if (entry.value === sign * mirror.value) return;
    const rule = symmetry === 'even' ? 'equal' : 'opposite';
    const conflict = mirror === entry ? 'it is the centre' : `${mirror.name()} is ${mirror.value}`;
    throw new ParameterRefusal(
      'symmetry',
      `${symmetry} needs mirrored taps to be ${rule}, but ${entry.name()} is ${entry.value} ` +
        `and ${conflict}; set symmetry=none for taps with no symmetry`,
    );
  });
}

/** The checked taps: as numbers for a parameter file, and as a list for each part. */
export function resolveTaps(p: SerialFirParams): { coefficients?: Coefficients; tapParts: Banks } {
  if (p.coefficients === undefined) {
    if (!p.loadable) refuse('none are given, but loadable=false needs them');
    const zeros = range(p.taps ?? defaultTaps).map(() => 0);
    return { tapParts: p.complex ? [zeros, zeros] : [zeros] };
  }

  const { dataWidth: width, signed, complex, coefficientFormat: format } = p;
  const rows = rowsOf(p.coefficients, { width, signed, complex, format });
  const parts = p.complex ? complexEntries(rows, p.taps) : realEntries(rows);
  checkCount(parts[0]!.length, p.taps);
  for (const entry of parts.flat()) checkRange(entry, p);
  for (const entries of parts) checkMirror(entries, p);

  // Adding 0 turns -0 into 0.
  const tapParts = parts.map((entries) => entries.map(({ value }) => value + 0));
  const pairs = tapParts[0]!.map((_, tap) => tapParts.map((part) => part[tap]!));
  return { coefficients: p.complex ? pairs : tapParts[0], tapParts };
}
