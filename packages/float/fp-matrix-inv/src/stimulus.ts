import { range, type Random } from '@ip/common';
import { f32 } from '@ip/float';
import { converted, elementOf, matrixOf, patternOf, randomCorner } from '@ip/matrix';
import { randomMatrixParams, type Matrix } from '@ip/matrix';
import type { InvConfig, InvParams } from './params.js';

/** The lower triangle of the design example in the vendor's guide. */
const example = [
  '40C89C6C',
  '40B16187 41244ACB',
  '40E21DFB 410E61B9 41217D87',
  '40847306 40DEFE3A 40D7F5F4 40B10427',
  '40C00D1D 40F8E982 40FD78FA 40B6BE88 41146829',
  '40BBF0C4 40EFF916 410618C0 40BBFF4A 40EE188A 40ECBDDF',
  '40BE4FC1 410E0FF4 41060327 40D12685 40FA2D80 40E3AA3A 4111ED09',
  '40953A30 41121D78 40FF4517 40CA69F9 40CF065C 40D60773 40ECD83C 410847DA',
].map((row) => row.split(' ').map((word) => BigInt(`0x${word}`)));

/** The example is ill conditioned, so it needs single precision. Its corners are definite too. */
function exampleFor({ format, shape, complex }: InvConfig): Matrix | undefined {
  const suits = format.exponentWidth >= 8 && format.mantissaWidth >= 23 && !complex;
  if (!suits || shape.rows > example.length) return undefined;
  return matrixOf(shape, (i, j) =>
    converted(f32, format, example[Math.max(i, j)]![Math.min(i, j)]!),
  );
}

/** Hermitian, with a diagonal that outweighs the rest of its row. */
function randomDefinite({ format, shape, complex }: InvConfig, random: Random): bigint[][] {
  const spread = (): number => (4 * random.fraction() - 2) / shape.rows;
  const lower = matrixOf(shape, (i, j) =>
    i === j ? [3 + random.fraction(), 0] : [spread(), complex ? spread() : 0],
  );
  return matrixOf(shape, (i, j) => {
    const [real, imaginary] = lower[Math.max(i, j)]![Math.min(i, j)]!;
    const parts = complex ? [real!, i < j ? -imaginary! : imaginary!] : [real!];
    return elementOf(
      format,
      parts.map((part) => patternOf(format, part)),
    );
  });
}

/** Junk above the diagonal, which must not count, and some zeros below it. */
function withCorners(config: InvConfig, random: Random): bigint[][] {
  const { format, complex } = config;
  const corner = (): bigint =>
    elementOf(
      format,
      range(complex ? 2 : 1).map(() => randomCorner(format, random)),
    );
  return randomDefinite(config, random).map((row, i) =>
    row.map((element, j) => {
      if (j > i) return corner();
      return j < i && random.chance(0.3) ? 0n : element;
    }),
  );
}

/** Its last pivot is negative. */
function indefinite(config: InvConfig, random: Random): Matrix {
  const matrix = randomDefinite(config, random);
  matrix.at(-1)![config.dimension - 1] = patternOf(config.format, -1);
  return matrix;
}

export function stimulus(config: InvConfig, random: Random): Matrix[][] {
  const first = exampleFor(config) ?? randomDefinite(config, random);
  // A large matrix takes thousands of clocks, which is slow in a Verilog simulator.
  const spoilt = config.dimension < 8 ? [indefinite(config, random)] : [];
  return [[first, ...spoilt, withCorners(config, random)]];
}

export function randomParams(random: Random): Partial<InvParams> {
  const complex = random.chance(0.3);
  return {
    ...randomMatrixParams(random),
    dimension: complex ? 4 : random.pick([4, 6]),
    blocks: random.int(2, 5),
    complex,
    rootLatency: random.int(1, 5),
    dividerLatency: random.int(1, 3),
    clockEnable: random.chance(0.6),
    portNames: random.pick(['module', 'table']),
  };
}
