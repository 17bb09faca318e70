/** @module @ip/filter-design */
export type { Band, BandOptions, FilterType } from './bands.js';
export { designLimits, type Design, type RateOptions } from './design.js';
export { existingDesign, type ExistingOptions } from './existing.js';
export { halfBand, hilbert, type HalfBandOptions, type HilbertOptions } from './half-band.js';
export { leastSquares } from './least-squares.js';
export { decibels, measure, type Measurement } from './measure.js';
export { raisedCosine, rootRaisedCosine, type PulseOptions } from './pulses.js';
export {
  compareResponses,
  quantiseDesign,
  structureOf,
  type QuantisedDesign,
  type ResponsePair,
  type Scaling,
} from './quantised.js';
export { remez } from './remez/remez.js';
export { search, type SearchOptions, type SearchResult, type TradeOff } from './search.js';
export type { Edges, Specification } from './specification.js';
export {
  kaiser,
  kaiserOrder,
  windowed,
  type KaiserOptions,
  type WindowedOptions,
} from './windowed.js';
export { windowNames, type WindowName, type WindowOptions } from './windows.js';
