import { loadCore } from '@ip/catalog';
import { range, Refusal } from '@ip/common';
import { parameterFileText, type Core, type Values } from '@ip/core';
import { structureOf, type QuantisedDesign } from '@ip/filter-design';

export const defaultCore = 'fir';

export interface Gain {
  /** Output code over input code in the passband, with every bit kept. */
  readonly integer: number;
  readonly lsbDrop: number;
  /** The same after dropping that many low bits. */
  readonly afterDrop: number;
}

export interface ParameterFile {
  readonly core: string;
  readonly text: string;
  readonly gain: number;
  /** Whether the core does the dropping of low bits itself. */
  readonly dropsBits: boolean;
}

/** Ripple may take a gain this far above 1 before a further bit is dropped for it. */
const rippleAllowance = 1.125;

export function gainOf({ quantised }: QuantisedDesign): Gain {
  const integer = quantised.gain / quantised.interpolation;
  const lsbDrop = Math.max(0, Math.ceil(Math.log2(integer / rippleAllowance)));
  return { integer, lsbDrop, afterDrop: integer / 2 ** lsbDrop };
}

/** For each parameter that a core may have, the values that would do, the best first. */
type Spellings = Record<string, readonly unknown[]>;

/** The parameters that this core has. A value that it cannot take is kept, for it to refuse. */
function spelledFor(core: Core, spellings: Spellings): Values {
  const entries = Object.entries(spellings).flatMap(([name, values]) => {
    const schema = core.declaration.params[name]?.schema;
    if (schema === undefined) return [];
    return [[name, values.find((value) => schema.safeParse(value).success) ?? values[0]] as const];
  });
  return Object.fromEntries(entries);
}

function essentials({ quantised, width }: QuantisedDesign): Spellings {
  const { taps, interpolation } = quantised;
  const rateChange = {
    filterType: ['interpolator', 'interpolation'],
    interpolation: [interpolation],
    rateChange: [interpolation],
  };
  return {
    coefficients: [taps],
    coefficientWidth: [width],
    // One width for samples and taps, which may have a least value.
    dataWidth: range(33).slice(width),
    coefficientScaling: ['none'],
    loadable: [false],
    symmetry: ['none'],
    ...(interpolation > 1 ? rateChange : {}),
  };
}

/** What makes the filter smaller, where the core allows it with the rest. */
function savings({ quantised }: QuantisedDesign): Spellings[] {
  const { symmetry, band } = structureOf(quantised.taps);
  const halfBandType = [undefined, 'halfBand', 'halfBandInterpolator'][quantised.interpolation];
  const hasType = band === 2 && symmetry === 'symmetric' && halfBandType !== undefined;
  return [
    { symmetry: [symmetry, { symmetric: 'even', antisymmetric: 'odd', none: 'none' }[symmetry]] },
    band > 1 ? { band: [band] } : {},
    hasType ? { filterType: [halfBandType] } : {},
  ] as Spellings[];
}

function refusalOf(core: Core, values: Values): Refusal | undefined {
  try {
    core.configure(values);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Drops low bits for the gain, and high bits so that any input width comes out unchanged. */
function outputBits(core: Core, values: Values, outputLsbDrop: number): Values {
  const { figures, params } = core.configure(values);
  const growth = (figures.fullWidth!.value as number) - (params.inputWidth as number);
  return spelledFor(core, {
    outputLsbDrop: [outputLsbDrop],
    outputLsbRounding: ['round'],
    outputMsbDrop: [Math.max(0, growth - outputLsbDrop)],
    outputMsbRounding: ['saturate'],
  });
}

/** A file for `--config`, which the core has been seen to accept. */
export async function parameterFile(id: string, design: QuantisedDesign): Promise<ParameterFile> {
  const core = await loadCore(id);
  const has = (name: string): boolean => name in core.declaration.params;
  if (core.declaration.family !== 'filters' || !has('coefficients')) {
    throw new Refusal(`--core: ${id} is not a one-dimensional filter that takes taps`);
  }

  let values = spelledFor(core, essentials(design));
  const refusal = refusalOf(core, values);
  if (refusal !== undefined) throw new Refusal(`${id} cannot take this filter: ${refusal.message}`);
  for (const saving of savings(design)) {
    const smaller = { ...values, ...spelledFor(core, saving) };
    if (refusalOf(core, smaller) === undefined) values = smaller;
  }

  const { integer, lsbDrop, afterDrop } = gainOf(design);
  const dropsBits = has('outputLsbDrop');
  if (dropsBits) values = { ...values, ...outputBits(core, values, lsbDrop) };
  return {
    core: id,
    text: parameterFileText(values),
    gain: dropsBits ? afterDrop : integer,
    dropsBits,
  };
}
