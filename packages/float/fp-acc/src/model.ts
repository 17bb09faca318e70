import type { Model } from '@ip/core';
import { bitLength, checkedOperands, fixedToFloat, Flag, mapPorts } from '@ip/float';
import { arithmeticOf, unpackFloat } from '@ip/float';
import type { Accumulation, Term, Total } from './params.js';

interface Contribution {
  /** In units of 2^lsba. */
  readonly units: bigint;
  readonly isTooLarge: boolean;
  readonly isTooSmall: boolean;
  readonly isSignaling: boolean;
}

function contributionOf(config: Accumulation, x: bigint): Contribution {
  const value = unpackFloat(config.format, x, config.subnormals);
  const leading = value.exponent + bitLength(value.significand) - 1;
  const isNumber = value.kind === 'normal' || value.kind === 'subnormal';
  const isTooLarge = isNumber ? leading > config.maxMsbx : value.kind !== 'zero';
  const isTooSmall = isNumber && leading < config.lsba;

  const counts = isNumber && !isTooLarge && !isTooSmall;
  const size = counts ? value.significand << BigInt(value.exponent - config.lsba) : 0n;
  const units = value.negative ? -size : size;
  return { units, isTooLarge, isTooSmall, isSignaling: value.signaling };
}

/** Gives a total for each term. It starts as after a reset, from a sum of zero. */
export function accumulatorModel(config: Accumulation): Model<readonly Term[], Total[]> {
  const { sumWidth, signature } = config;
  const from = { width: sumWidth, fractionWidth: -config.lsba, signed: true };
  const limit = 1n << BigInt(sumWidth - 1);
  const empty = { sum: 0n, xo: false, xu: false, ao: false };
  let set = empty;

  const add = (term: Term): Total => {
    const { x, n, rm } = checkedOperands(signature.inputs, term);
    const { units, isTooLarge, isTooSmall, isSignaling } = contributionOf(config, x!);
    const before = n === 1n ? empty : set;
    const exact = before.sum + units;
    set = {
      sum: BigInt.asIntN(sumWidth, exact),
      xo: before.xo || isTooLarge,
      xu: before.xu || isTooSmall,
      ao: before.ao || exact >= limit || exact <= -limit,
    };

    const pattern = BigInt.asUintN(sumWidth, set.sum);
    const { bits, flags } = fixedToFloat({ ...arithmeticOf(config, rm), from }, pattern);
    const all: Record<string, bigint> = {
      r: bits,
      xo: BigInt(set.xo),
      xu: BigInt(set.xu),
      ao: BigInt(set.ao),
      flags: BigInt(flags | (isSignaling ? Flag.invalid : 0)),
    };
    return mapPorts(signature.outputs, (_, name) => all[name]) as Total;
  };
  return { push: (terms) => terms.map(add) };
}
