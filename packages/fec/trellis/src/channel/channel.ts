import { ceilDiv, range } from '@ip/common';
import { isPunctured, rateFraction, sentCount, type Code } from '../code.js';
import type { EncodedBlock } from '../encoder.js';
import { serialPattern, type SoftSteps } from '../puncture.js';
import { pskPoint, pskSample, tcmFrontEnd } from '../tcm.js';
import type { Noise } from './noise.js';

export interface Quantiser {
  readonly softBits: number;
  /** The amplitude between levels, for signals at +1 and -1. By default `defaultSoftStep`. */
  readonly softStep?: number;
}

export interface ChannelOptions extends Quantiser {
  /** Energy for each data bit over noise density. Undefined means no noise. */
  readonly ebN0Db?: number;
}

/** A block as the decoder gets it. */
export interface Received extends SoftSteps {
  /** In TCM only. */
  readonly sectors?: Uint8Array;
  /** Symbols that were sent, or 8-PSK points in TCM. */
  readonly sent: number;
  /** How many of them a hard decision would get wrong. */
  readonly channelErrors: number;
  /** In TCM only: the steps at which it would. */
  readonly wrongPoints?: readonly number[];
}

/** The levels then span 1.6 times the signal's amplitude. */
export function defaultSoftStep(softBits: number): number {
  return 3.2 / 2 ** softBits;
}

/** A function from amplitudes to soft symbols. */
export function quantiser({ softBits, softStep }: Quantiser): (amplitude: number) => number {
  const step = softStep ?? defaultSoftStep(softBits);
  const half = 2 ** (softBits - 1);
  return (amplitude) => Math.max(-half, Math.min(half - 1, Math.floor(amplitude / step)));
}

/** The standard deviation of the noise on each axis, for signals of amplitude 1. */
export function noiseDeviation(code: Code, ebN0Db: number | undefined): number {
  if (ebN0Db === undefined) return 0;
  const [bits, symbols] = rateFraction(code);
  const bitsPerSymbol = code.mode === 'tcm' ? bits : bits / symbols;
  return Math.sqrt(1 / (2 * bitsPerSymbol * 10 ** (ebN0Db / 10)));
}

/** Metrics and sectors of 8-PSK samples, given as in-phase and quadrature parts in turn. */
export function receiveTcm(
  samples: ArrayLike<number>,
  softBits: number,
): { symbols: Int16Array; sectors: Uint8Array } {
  const sectors = new Uint8Array(samples.length >> 1);
  const symbols = new Int16Array(4 * sectors.length);
  for (const step of sectors.keys()) {
    const { metrics, sector } = tcmFrontEnd(samples[2 * step]!, samples[2 * step + 1]!, softBits);
    symbols.set(metrics, 4 * step);
    sectors[step] = sector;
  }
  return { symbols, sectors };
}

/** Where each sent symbol of a batch of steps comes from, and where it goes. */
interface Places {
  readonly steps: number;
  /** Its step, times 8, plus the place of its bit in that step's word. */
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** A batch is whole periods of the puncturing, and small enough to stay in the cache. */
function placesOf(code: Code, pattern: Uint8Array): Places {
  const outputs = code.polynomials.length;
  const steps = code.keep.length * ceilDiv(512, code.keep.length);
  const sent = range(steps * outputs).filter((index) => pattern[index % pattern.length] === 1);
  const sourceOf = (index: number): number =>
    8 * Math.floor(index / outputs) + outputs - 1 - (index % outputs);
  return { steps, from: Int32Array.from(sent, sourceOf), to: Int32Array.from(sent) };
}

/** Amplitudes, counted in the quantiser's levels. */
interface Levels {
  readonly signal: number;
  readonly deviation: number;
  readonly highest: number;
}

/** Returns how many signs the noise has turned. */
function sendBatch(
  words: Uint8Array,
  draws: Float64Array,
  symbols: Int16Array,
  { from, to }: Places,
  { signal, deviation, highest }: Levels,
): number {
  let errors = 0;
  for (let index = 0; index < draws.length; index++) {
    const source = from[index]!;
    const bit = (words[source >> 3]! >> (source & 7)) & 1;
    const level = Math.floor((1 - 2 * bit) * signal + deviation * draws[index]!) | 0;
    // Clamped by masks: the noise makes branches here unpredictable, and so slow.
    const sign = level >> 31;
    const spare = highest - (level ^ sign);
    symbols[to[index]!] = ((level ^ sign) + (spare & (spare >> 31))) ^ sign;
    errors += (sign & 1) ^ bit;
  }
  return errors;
}

/** White Gaussian noise on BPSK, or on 8-PSK for TCM, and then the receiver's quantiser. */
export class Channel {
  private readonly deviation: number;
  private readonly pattern: Uint8Array;
  private readonly places: Places;
  private readonly bpsk: Levels;
  private readonly draws: Float64Array;

  constructor(
    private readonly code: Code,
    private readonly options: ChannelOptions,
  ) {
    this.deviation = noiseDeviation(code, options.ebN0Db);
    this.pattern = serialPattern(code);
    this.places = placesOf(code, this.pattern);
    this.draws = new Float64Array(this.places.to.length);

    const { softBits, softStep = defaultSoftStep(softBits) } = options;
    const highest = (1 << (softBits - 1)) - 1;
    this.bpsk = { signal: 1 / softStep, deviation: this.deviation / softStep, highest };
  }

  /** Sends one whole block. A punctured symbol comes back as an erased 0. */
  transmit(block: EncodedBlock, noise: Noise): Received {
    return this.code.mode === 'tcm' ? this.sendPsk(block, noise) : this.sendBpsk(block, noise);
  }

  private sendBpsk({ words }: EncodedBlock, noise: Noise): Received {
    const { code, places, bpsk } = this;
    const batchSteps = places.steps;
    const outputs = code.polynomials.length;
    const symbols = new Int16Array(words.length * outputs);
    let channelErrors = 0;
    for (let start = 0; start < words.length; start += batchSteps) {
      const batch = words.subarray(start, start + batchSteps);
      const draws = noise.gaussians(this.draws.subarray(0, sentCount(code, batch.length)));
      channelErrors += sendBatch(batch, draws, symbols.subarray(start * outputs), places, bpsk);
    }
    const erased = isPunctured(code) ? this.erasures(symbols.length) : undefined;
    return { symbols, erased, sent: sentCount(code, words.length), channelErrors };
  }

  private erasures(length: number): Uint8Array {
    const erased = new Uint8Array(length);
    erased.set(this.pattern.subarray(0, length).map((sent) => 1 - sent));
    for (let filled = this.pattern.length; filled < length; filled *= 2) {
      erased.copyWithin(filled, 0, filled);
    }
    return erased;
  }

  private sendPsk({ bits, words }: EncodedBlock, noise: Noise): Received {
    const samples = noise.gaussians(new Float64Array(2 * words.length));
    const wrongPoints: number[] = [];
    words.forEach((word, step) => {
      const point = pskPoint(word, bits[step]! >> 1);
      const [cosine, sine] = pskSample(point);
      const x = (samples[2 * step] = cosine + this.deviation * samples[2 * step]!);
      const y = (samples[2 * step + 1] = sine + this.deviation * samples[2 * step + 1]!);
      if ((Math.round(Math.atan2(y, x) / (Math.PI / 4)) & 7) !== point) wrongPoints.push(step);
    });
    const counts = { sent: words.length, channelErrors: wrongPoints.length };
    return { ...receiveTcm(samples, this.options.softBits), ...counts, wrongPoints };
  }
}
