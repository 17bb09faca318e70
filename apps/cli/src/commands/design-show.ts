import { basename } from 'node:path';
import { loadCore } from '@ip/catalog';
import { bitsFor, counted, Refusal } from '@ip/common';
import { banksOf, quantise, type Banks, type Coefficients, type QuantiseOptions } from '@ip/filter';
import { existingDesign, quantiseDesign } from '@ip/filter-design';
import { decodeText, readCoefficients } from '@ip/formats';
import { readSmallFile } from '../io/input.js';
import { chosenValues } from '../settings.js';
import { defaultWidth, withFlagNames, type DesignOptions, type Outcome } from './design-methods.js';
import { defaultCore } from './design-params.js';

interface TapFile {
  readonly banks: Banks;
  /** The integers that the file stands for, where it says. */
  readonly built?: { readonly banks: Banks; readonly scale: number; readonly width: number };
  /** The core whose parameters these are. */
  readonly core?: string;
  readonly interpolation?: number;
  readonly coreGains?: readonly number[];
}

/** Taps that are whole once scaled, as they are. */
function asBuilt(banks: Banks, width?: number, scale = 1): TapFile['built'] {
  const scaled = banks.map((taps) => taps.map((tap) => tap * scale));
  if (!scaled.flat().every(Number.isInteger)) return undefined;
  const needed = scaled.flat().reduce((most, tap) => Math.max(most, bitsFor(BigInt(tap), true)), 2);
  return { banks: scaled, scale, width: Math.max(width ?? 0, needed) };
}

async function readParameters(path: string, coreId: string): Promise<TapFile> {
  const core = await loadCore(coreId);
  const values = await chosenValues(core, { settings: [{ file: path }] });
  const { params, figures } = core.configure(values);
  if (params.coefficients === undefined) throw new Refusal(`${path} sets no coefficients`);

  const banks = banksOf(params.coefficients as Coefficients);
  const width = (params.coefficientWidth ?? params.dataWidth) as number;
  const isScaled = params.coefficientScaling !== undefined;
  return {
    banks,
    built: isScaled
      ? { ...quantise(banks, params as unknown as QuantiseOptions), width }
      : asBuilt(banks, width),
    core: coreId,
    interpolation: params.interpolation as number | undefined,
    coreGains: [figures.peakGain?.value ?? []].flat() as number[],
  };
}

async function readTapFile(path: string, options: DesignOptions): Promise<TapFile> {
  const bytes = await readSmallFile(path);
  const writesParameters = options.output?.some((name) => /\.json$/i.test(name)) === true;
  // A .json may also be a bare list of taps.
  if (/\.json$/i.test(path) && decodeText(path, bytes).includes('{')) {
    if (!writesParameters) return readParameters(path, options.core ?? defaultCore);
    throw new Refusal(`-o would lose the other parameters of ${path}; write .coe, .txt or .csv`);
  }
  if (options.core !== undefined && !writesParameters) {
    throw new Refusal('--core is for a parameter file, but none is read or written');
  }
  const {
    banks,
    width,
    fractionBits = 0,
  } = readCoefficients(path, bytes, { width: options.width });
  return { banks: banksOf(banks), built: asBuilt(banks, width, 2 ** fractionBits) };
}

/** A file's taps, quantised as the file says or, given a width or a scaling, afresh. */
export async function shown(path: string, options: DesignOptions): Promise<Outcome> {
  const file = await readTapFile(path, options);
  const { bank = 0, width, scaling } = options;
  const count = file.banks.length;
  if (bank >= count || (count > 1 && options.bank === undefined)) {
    throw new Refusal(`${path} has ${counted(count, 'bank')}; give --bank from 0 to ${count - 1}`);
  }
  const real = withFlagNames(() =>
    existingDesign(file.banks[bank]!, {
      sampleRate: options.rate,
      interpolation: options.interpolation ?? file.interpolation,
      passband: options.pass,
      stopband: options.stop,
    }),
  );

  const name = file.core === undefined ? basename(path) : `${basename(path)} for ${file.core}`;
  const title = count > 1 ? `${name}, bank ${bank}` : name;
  const { built } = file;
  if (built === undefined || width !== undefined || scaling !== undefined) {
    return { ...quantiseDesign(real, width ?? built?.width ?? defaultWidth, scaling), title };
  }
  const quantised = { ...real, taps: built.banks[bank]!, gain: real.gain * built.scale };
  const coreGain = file.coreGains?.[bank];
  return { real, quantised, width: built.width, scale: built.scale, title, coreGain };
}
