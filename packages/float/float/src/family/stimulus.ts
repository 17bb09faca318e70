import { range, type Random } from '@ip/common';
import { biasOf, type FixedFormat, type FloatFormat } from '../format.js';
import { floatToFloat, infinityOf, largestOf, oneOf } from '../model/index.js';
import { packFields, quietNanOf, signBit, withSign } from '../model/index.js';
import { mapPorts, type Encoding, type Patterns, type Signature } from './signature.js';

/** Operands in one format, such as those of a guide's design example. */
export interface Examples {
  readonly format: FloatFormat;
  /** A list for each operation, in the order of the floating-point inputs. */
  readonly operands: readonly (readonly bigint[])[];
}

/** The positive values at the ends of each class, and a few plain ones. */
export function cornersOf(format: FloatFormat): bigint[] {
  const leastNormal = 1n << BigInt(format.mantissaWidth);
  const [one, infinity] = [oneOf(format), infinityOf(format)];
  const corners = [
    ...[0n, 1n, leastNormal - 1n, leastNormal, leastNormal + leastNormal / 2n],
    ...[one - 1n, one, one + leastNormal + 1n, largestOf(format)],
    ...[infinity, infinity | 1n, quietNanOf(format)],
  ];
  return [...new Set(corners)];
}

/** Random bits, or runs of ones, which make ties and long carries. */
function randomFraction(random: Random, width: number): bigint {
  if (random.chance(0.5)) return random.bits(width);
  const lowOnes = (): bigint => (1n << BigInt(random.int(0, width))) - 1n;
  return lowOnes() ^ lowOnes() ^ (random.chance(0.3) ? lowOnes() : 0n);
}

function randomFixed(random: Random, { width }: FixedFormat): bigint {
  const magnitude = randomFraction(random, random.int(0, width));
  return BigInt.asUintN(width, random.chance(0.5) ? -magnitude : magnitude);
}

/** An exponent at which results of this kind lose bits or overflow. */
function edgeExponent(random: Random, output: Encoding): number {
  if (output.kind === 'code') return 0;
  if (output.kind === 'fixed') {
    const { width, fractionWidth } = output.format;
    return random.pick([-1, width - 1, random.int(0, width)]) - fractionWidth + random.int(-1, 1);
  }
  const [bias, { mantissaWidth }] = [biasOf(output.format), output.format];
  return random.pick([bias, -bias, -bias - random.int(0, mantissaWidth)]) + random.int(-1, 1);
}

/** Operands whose sum cancels, or whose product, quotient or conversion is near a limit. */
export function randomOperation({ inputs, outputs }: Signature, random: Random): Patterns {
  let previous = 0;
  return mapPorts(inputs, (encoding) => {
    if (encoding.kind === 'code') return random.bits(encoding.width);
    if (encoding.kind === 'fixed') return randomFixed(random, encoding.format);

    const { format } = encoding;
    const [bias, { mantissaWidth }] = [biasOf(format), format];
    const edge = edgeExponent(random, Object.values(outputs)[0]!);
    const near = previous + random.int(-1, 1) * random.int(0, mantissaWidth + 3);
    const choices = [near, near, random.int(-bias, bias), edge - previous, previous - edge];
    previous = Math.max(-bias, Math.min(bias, random.pick(choices)));
    return packFields(format, {
      negative: random.chance(0.5),
      biasedExponent: previous + bias,
      fraction: randomFraction(random, mantissaWidth),
    });
  });
}

function floatInputs({ inputs }: Signature): [name: string, format: FloatFormat][] {
  return Object.entries(inputs).flatMap(([name, encoding]) =>
    encoding.kind === 'float' ? [[name, encoding.format] as [string, FloatFormat]] : [],
  );
}

/** The examples in the signature's own format. Other inputs get random values. */
export function exampleOperations(
  signature: Signature,
  examples: Examples | undefined,
  random: Random,
): Patterns[] {
  const ports = floatInputs(signature);
  if (examples === undefined || ports.length === 0) return [];
  const from = { format: examples.format, subnormals: 'ieee', rounding: 'nearestEven' } as const;
  const converted = (to: FloatFormat, bits: bigint): bigint => {
    const { bits: result } = floatToFloat({ ...from, to }, bits);
    // Arithmetic would drop the sign and payload of a NaN.
    return signBit(to) === signBit(from.format) && oneOf(to) === oneOf(from.format) ? bits : result;
  };
  return examples.operands.map((values) => ({
    ...randomOperation(signature, random),
    ...Object.fromEntries(ports.map(([name, to], index) => [name, converted(to, values[index]!)])),
  }));
}

/** Every pair of corners on the first two operands, with like and unlike signs: a truth table. */
function cornerOperations(signature: Signature, random: Random): Patterns[] {
  const [first, second] = floatInputs(signature);
  if (first === undefined) return fixedCornerOperations(signature, random);
  const seconds = second === undefined ? [0n] : cornersOf(second[1]);
  return cornersOf(first[1]).flatMap((a) =>
    seconds.flatMap((b) => {
      const negative = random.chance(0.5);
      return [false, true].map((flips) => ({
        ...randomOperation(signature, random),
        [first[0]]: withSign(first[1], flips, a),
        ...(second && { [second[0]]: withSign(second[1], negative, b) }),
      }));
    }),
  );
}

function fixedCornerOperations(signature: Signature, random: Random): Patterns[] {
  return Object.entries(signature.inputs).flatMap(([name, encoding]) => {
    if (encoding.kind !== 'fixed') return [];
    const half = 1n << BigInt(encoding.format.width - 1);
    return [0n, 1n, half - 1n, half, half + 1n, 2n * half - 1n].map((value) => ({
      ...randomOperation(signature, random),
      [name]: value,
    }));
  });
}

/** A chunk of examples and corners, and one of random operands. */
export function operandStimulus(
  signature: Signature,
  random: Random,
  examples?: Examples,
): Patterns[][] {
  return [
    [...exampleOperations(signature, examples, random), ...cornerOperations(signature, random)],
    range(250).map(() => randomOperation(signature, random)),
  ];
}
