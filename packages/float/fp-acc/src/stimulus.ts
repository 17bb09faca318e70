import { range, type Random } from '@ip/common';
import { biasOf, cornersOf, randomFormat, roundingModes, roundToFormat, signBit } from '@ip/float';
import { statusPorts, type AccParams, type Accumulation, type Term } from './params.js';

/** A number whose leading bit weighs 2^leading, or the nearest that the format has. */
function termAt(
  { format }: Accumulation,
  leading: number,
  fraction: bigint,
  negative: boolean,
): bigint {
  const significand = (1n << BigInt(format.mantissaWidth)) | fraction;
  const value = { negative, significand, exponent: leading - format.mantissaWidth };
  return roundToFormat({ format, subnormals: 'ieee', rounding: 'towardZero' }, value).bits;
}

/** Sets of terms that meet each limit, cancel, carry far and, if few terms can, wrap the sum. */
export function stimulus(config: Accumulation, random: Random): Term[][] {
  const { format, maxMsbx, msba, lsba } = config;
  const fraction = (): bigint => random.value({ width: format.mantissaWidth, signed: false });
  const at = (leading: number): bigint => termAt(config, leading, fraction(), random.chance(0.5));
  const negated = (x: bigint): bigint => x ^ signBit(format);
  const inRange = (): bigint => at(random.int(lsba, maxMsbx));
  const [least, one] = [termAt(config, lsba, 0n, false), termAt(config, maxMsbx, 0n, false)];

  const termsToWrap = 2 ** (msba + 1 - maxMsbx);
  const climb = (x: bigint): bigint[] => range(termsToWrap <= 512 ? termsToWrap : 8).map(() => x);
  const cancelling = (): bigint[] => {
    const terms = range(random.int(1, 4)).map(inRange);
    return [...terms, ...terms.map(negated)];
  };
  const fixedSets = [
    ...cornersOf(format).map((x) => [inRange(), random.chance(0.5) ? x : negated(x), inRange()]),
    ...[lsba - 1, lsba, maxMsbx, maxMsbx + 1].map((leading) => [at(leading), inRange()]),
    [negated(least), least, least, one, negated(least), negated(least)],
    [...climb(one), least, negated(one), negated(one)],
    [least, ...climb(negated(one)), negated(least), negated(least), one],
  ];
  const randomSets = range(40).map(() =>
    random.chance(0.4) ? cancelling() : range(random.pick([1, 1, 2, 12])).map(inRange),
  );

  const isDynamic = config.rounding === 'dynamic';
  const termsOf = (set: readonly bigint[]): Term[] =>
    set.map((x, index) => ({
      x,
      n: BigInt(index === 0),
      ...(isDynamic && { rm: random.bits(3) }),
    }));
  // The very first term starts no set, and so relies on the reset.
  const opening = termsOf([0n, inRange()]).slice(1);
  return [[...opening, ...randomSets.flatMap(termsOf)], fixedSets.flatMap(termsOf)];
}

export function randomParams(random: Random): Partial<AccParams> {
  const format = randomFormat(random);
  const reach = Math.min(biasOf(format) + format.mantissaWidth, 40);
  const lsba = random.int(-reach - 2, reach - format.mantissaWidth);
  const maxMsbx = lsba + random.int(1, 40);
  return {
    ...format,
    lsba,
    maxMsbx,
    msba: maxMsbx + random.int(0, 5),
    ...(random.chance(0.5)
      ? { latency: random.int(1, random.pick([3, 20])) }
      : { targetFrequency: random.int(50, 350) }),
    subnormals: random.pick(['flush', 'ieee']),
    rounding: random.pick([...roundingModes, 'dynamic', 'dynamic', 'faithful']),
    clockEnable: random.chance(0.6),
    flags: random.chance(0.5),
    statusPorts: statusPorts.filter(() => random.chance(0.8)),
  };
}
