import { ParameterRefusal, Refusal } from '@ip/common';
import * as library from '@ip/filter-design';
import type { Design, FilterType, QuantisedDesign } from '@ip/filter-design';

/** The options of all methods together. Commander gives each its own, and demands those it needs. */
export interface DesignOptions extends library.WindowOptions {
  readonly rate?: number;
  readonly interpolation?: number;
  readonly width?: number;
  readonly scaling?: library.Scaling;
  readonly taps?: number;
  readonly pass?: number | number[];
  readonly stop?: number[];
  readonly ripple?: number;
  readonly attenuation?: number;
  readonly minimise?: library.SearchOptions['minimise'];
  readonly cutoff?: number[];
  readonly transition?: number;
  readonly bands?: number[];
  readonly gains?: number[];
  readonly gainsAtEdges?: number[];
  readonly weights?: number[];
  readonly symmetry?: library.BandOptions['symmetry'];
  readonly samplesPerSymbol?: number;
  readonly span?: number;
  readonly rolloff?: number;
  readonly normalise?: library.PulseOptions['normalise'];
  readonly band?: number[];
  readonly bank?: number;
  readonly output?: string[];
  readonly core?: string;
  readonly real?: true;
  readonly plot?: string;
  readonly csv?: string;
  readonly json?: true;
  readonly chart: boolean;
}

export interface Outcome extends QuantisedDesign {
  readonly title: string;
  readonly wanted?: Pick<library.Specification, 'rippleDb' | 'attenuationDb'>;
  readonly tradeOffs?: readonly library.TradeOff[];
  /** Where the taps came from a parameter file: the largest gain of the core that it sets up. */
  readonly coreGain?: number;
}

export const defaultWidth = 16;

type Given = Required<DesignOptions> & { readonly type: FilterType; readonly sampleRate: number };

const formulas = {
  window: (given) => library.windowed(given),
  kaiser: (given) => library.kaiser({ ...given, attenuationDb: given.attenuation }),
  remez: (given) => library.remez(given),
  'least-squares': (given) => library.leastSquares(given),
  'raised-cosine': (given) => library.raisedCosine({ ...given, spanSymbols: given.span }),
  'root-raised-cosine': (given) => library.rootRaisedCosine({ ...given, spanSymbols: given.span }),
  'half-band': (given) => library.halfBand({ ...given, passbandEdge: given.pass as number }),
  hilbert: (given) => library.hilbert(given),
} satisfies Record<string, (given: Given) => Design>;

export type MethodName = keyof typeof formulas | 'search' | 'show';

const flags: Readonly<Record<string, string>> = {
  sampleRate: 'rate',
  passband: 'pass',
  passbandEdge: 'pass',
  stopband: 'stop',
  rippleDb: 'ripple',
  attenuationDb: 'attenuation',
  spanSymbols: 'span',
};

/** Does `work`, naming in a refusal the option that was typed, not the library's parameter. */
export function withFlagNames<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ParameterRefusal) || error.parameter === 'coefficients') throw error;
    const dashed = error.parameter.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    const reason = error.reason.replace('give the sample rate', 'give --rate');
    throw new Refusal(`--${flags[error.parameter] ?? dashed}: ${reason}`);
  }
}

/** `subject` is the type of filter where the method takes one, and else the method's name. */
export function designed(
  method: Exclude<MethodName, 'show'>,
  subject: string,
  options: DesignOptions,
): Outcome {
  const given = { ...options, type: subject, sampleRate: options.rate } as Given;
  if (method === 'search') {
    const wanted = { rippleDb: given.ripple, attenuationDb: given.attenuation };
    const edges = { passband: given.pass, stopband: given.stop };
    return { ...library.search({ ...given, ...wanted, ...edges }), title: subject, wanted };
  }
  const real = formulas[method](given);
  const title = subject === method ? method : `${method} ${subject}`;
  return { ...library.quantiseDesign(real, options.width ?? defaultWidth, options.scaling), title };
}
