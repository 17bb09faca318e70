import { ceilDiv, range, type Random } from '@ip/common';
import { randomBetween, randomOperands } from '@ip/elementary';
import { biasOf, operandStimulus, randomOperation, type Patterns } from '@ip/float';
import type { FunctionConfig } from './config.js';
import { isConversion, isRunningSum } from './functions.js';
import { elementaryOf } from './params.js';
import { operandNames } from './ports.js';

const TYPICAL_OPERATIONS = 250;

/** A scale that takes a number near 1 anywhere in its format, or a little past either end. */
function randomScale({ format, scaleWidth }: FunctionConfig, random: Random): Patterns {
  if (scaleWidth === undefined) return {};
  const [bias, step] = [biasOf(format), random.int(-format.mantissaWidth - 3, 3)];
  const scale = random.pick([bias + step, step - bias, random.int(-bias, bias)]);
  return { c: BigInt.asUintN(scaleWidth, BigInt(scale)) };
}

/**
 * An operation with an ordinary result: an elementary function's hard operands, or numbers of like
 * size. Among the family's random operands, a long sum would nearly always meet an infinity.
 */
export function typicalOperation(config: FunctionConfig, random: Random): Patterns {
  const { function: name, format, signature } = config;
  const any = randomOperation(signature, random);
  if (isConversion(name)) return any;

  const [ports, subject] = [operandNames(config), elementaryOf(config)];
  const spread = Math.min(6, Math.floor(biasOf(format) / 4));
  const values =
    subject === undefined
      ? ports.map(() => randomBetween(format, random, -spread - 1, spread))
      : randomOperands(subject, format, random);
  return {
    ...any,
    ...Object.fromEntries(ports.map((port, at) => [port, values[at]])),
    ...randomScale(config, random),
    ...(isRunningSum(name) && { acc: random.chance(0.9) ? 1n : 0n }),
  };
}

/**
 * The family's corners for two operands, each put into one lane of ordinary vectors. Long vectors
 * get fewer operations, since each costs more to simulate.
 */
function vectorStimulus(config: FunctionConfig, dimension: number, random: Random): Patterns[][] {
  const { signature, source } = config;
  const pairs = operandStimulus({ ...signature, inputs: { a: source, b: source } }, random).flat();
  const stride = Math.min(ceilDiv(dimension, 8), 6);
  const corners = pairs
    .filter(() => random.chance(1 / stride))
    .map(({ a, b }) => {
      const lane = random.int(0, dimension - 1);
      return { ...typicalOperation(config, random), [`a${lane}`]: a, [`b${lane}`]: b };
    });
  const count = ceilDiv(TYPICAL_OPERATIONS, stride);
  return [range(count).map(() => typicalOperation(config, random)), corners];
}

export function stimulus(config: FunctionConfig, random: Random): Patterns[][] {
  if (config.dimension !== undefined) return vectorStimulus(config, config.dimension, random);
  const typical = range(TYPICAL_OPERATIONS).map(() => typicalOperation(config, random));
  // Adding to the sum from the start shows whether a reset cleared it.
  if (isRunningSum(config.function)) typical[0] = { ...typical[0], acc: 1n };
  return [typical, ...operandStimulus(config.signature, random)];
}
