import type { Code } from './code.js';
import { Encoder } from './encoder.js';

/** Where each word (c1, c0) lies among the first four points. A Gray code, so its own inverse. */
const positionOf = [0, 1, 3, 2] as const;

/** The 8-PSK point, at that many times 45 degrees, of a coded word and an uncoded bit. */
export function pskPoint(word: number, uncoded: number): number {
  return 4 * uncoded + positionOf[word]!;
}

/** The cosine of each point. Spelled out, so that every machine gives the same. */
const cosines = [1, Math.SQRT1_2, 0, -Math.SQRT1_2, -1, -Math.SQRT1_2, 0, Math.SQRT1_2];

/** A point on the unit circle, as its in-phase and quadrature parts. */
export function pskSample(point: number): [number, number] {
  return [cosines[point]!, cosines[(point + 6) % 8]!];
}

/** What the decoder needs of one received sample. */
export interface TcmSymbol {
  /** By the word (c1, c0): unsigned, and larger for a nearer subset. */
  readonly metrics: readonly number[];
  /** Sector k runs from point k up to point k + 1. */
  readonly sector: number;
}

/** Turns an 8-PSK sample, of a constellation with radius 1, into four metrics and a sector. */
export function tcmFrontEnd(inPhase: number, quadrature: number, softBits: number): TcmSymbol {
  const most = 2 ** softBits - 1;
  const distanceTo = (point: number): number => {
    const [x, y] = pskSample(point);
    return Math.sqrt((inPhase - x) ** 2 + (quadrature - y) ** 2);
  };
  const metrics = positionOf.map((point) => {
    const distance = Math.min(distanceTo(point), distanceTo(point + 4));
    return most - Math.min(most, Math.round(most * distance));
  });
  const sector = Math.floor(Math.atan2(quadrature, inPhase) / (Math.PI / 4)) & 7;
  return { metrics, sector };
}

/** Which of a subset's two points lies nearer to a sector. */
export function uncodedBit(word: number, sector: number): number {
  return ((sector - positionOf[word]! + 2) & 7) >> 2;
}

/** The uncoded bits of a block, from its decoded bits and the sectors of the same steps. */
export function tcmBackEnd(
  code: Code,
  decoded: Uint8Array,
  sectors: ArrayLike<number>,
  startState = 0,
): Uint8Array {
  const words = new Encoder(code, startState).push(decoded);
  return words.map((word, step) => uncodedBit(word, sectors[step]!));
}
