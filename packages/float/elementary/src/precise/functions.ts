// Each result has its operand's precision, and a relative error of about one unit in its last bit.
import { bitLength } from '@ip/float';
import { remembered } from '../plan/remembered.js';
import { Real } from './real.js';

const GUARD_BITS = 24;

function guarded(x: Real, compute: (x: Real) => Real): Real {
  return Real.of(compute(Real.of(x, x.precision + GUARD_BITS)), x.precision);
}

/** 1 + z/d(1) + z²/(d(1) d(2)) + ..., for z under 1 in size. */
function factorialSeries(z: Real, divisor: (n: bigint) => bigint): Real {
  const [bits, step] = [BigInt(z.precision), z.round(z.precision)];
  let sum = 0n;
  for (let n = 1n, term = 1n << bits; term !== 0n; n++) {
    sum += term;
    term = ((term * step) >> bits) / divisor(n);
  }
  return new Real(sum, -z.precision, z.precision);
}

/** 1 + z/3 + z²/5 + ..., for z well under 1 in size. */
function oddSeries(z: Real): Real {
  const [bits, step] = [BigInt(z.precision), z.round(z.precision)];
  let sum = 0n;
  for (let n = 1n, power = 1n << bits; power > 1n || power < -1n; n += 2n) {
    sum += power / n;
    power = (power * step) >> bits;
  }
  return new Real(sum, -z.precision, z.precision);
}

function logNearOne(excess: Real): Real {
  const ratio = excess.div(excess.add(2));
  return ratio.mul(oddSeries(ratio.mul(ratio))).scaled(1);
}

function constant(compute: (one: Real) => Real): (precision: number) => Real {
  const coarse = remembered(String, (precision: number) => guarded(Real.of(1, precision), compute));
  return (precision) => Real.of(coarse(128 * Math.ceil(precision / 128)), precision);
}

export const ln2 = constant(logNearOne);
export const ln10 = constant((one) => log(one.mul(10)));
export const pi = constant((one) => atan(one).scaled(2));

/** e^x, for x under 2^50 in size. */
export function exp(x: Real): Real {
  const precision = x.precision + GUARD_BITS + Math.max(x.top, 0);
  const octave = x.div(ln2(precision)).round();
  const rest = x.sub(ln2(precision).mul(octave));
  return Real.of(factorialSeries(rest, (n) => n).scaled(Number(octave)), x.precision);
}

export function log(x: Real): Real {
  if (x.isNegative || x.isZero) throw new RangeError('only a positive number has a logarithm');
  return guarded(x, (wide) => {
    const octave = wide.scaled(-wide.top).lt(0.75) ? wide.top - 1 : wide.top;
    return logNearOne(wide.scaled(-octave).sub(1)).add(ln2(wide.precision).mul(octave));
  });
}

export function log1p(x: Real): Real {
  return guarded(x, (wide) => (wide.top < -1 ? logNearOne(wide) : log(wide.add(1))));
}

/** The `degree`th root. An odd one may be of a negative number. */
export function root(x: Real, degree: number): Real {
  if (x.isZero) return x;
  if (x.isNegative && degree % 2 === 0) throw new RangeError('a negative number has no even root');
  if (x.isNegative) return root(x.neg(), degree).neg();

  const fractionWidth = x.precision + 2 - Math.floor(x.top / degree);
  const [whole, n] = [x.floor(fractionWidth * degree), BigInt(degree)];
  // Newton's steps fall to the root from above.
  let estimate = 1n << BigInt(Math.ceil(bitLength(whole) / degree));
  for (;;) {
    const next = ((n - 1n) * estimate + whole / estimate ** (n - 1n)) / n;
    if (next >= estimate) return new Real(estimate, -fractionWidth, x.precision);
    estimate = next;
  }
}

export function sqrt(x: Real): Real {
  return root(x, 2);
}

export function atan(x: Real): Real {
  return guarded(x, (wide) => {
    let [tangent, halvings] = [wide, 0];
    for (; tangent.top > -2; halvings++) {
      tangent = tangent.div(sqrt(tangent.mul(tangent).add(1)).add(1));
    }
    return tangent.mul(oddSeries(tangent.mul(tangent).neg())).scaled(halvings);
  });
}

/** The sine of x plus some right angles. */
function turnedSine(x: Real, rightAngles: bigint): Real {
  const precision = x.precision + GUARD_BITS;
  // Near a multiple of π/2 many bits cancel, and then π is taken again with more.
  for (let spare = GUARD_BITS; ; spare *= 4) {
    const rightAngle = pi(precision + Math.max(x.top, 0) + spare).scaled(-1);
    const turns = x.div(rightAngle).round();
    const rest = Real.of(x.sub(rightAngle.mul(turns)), precision);
    if (turns !== 0n && rest.top < -spare) continue;

    const [quadrant, step] = [(turns + rightAngles) & 3n, rest.mul(rest).neg()];
    const size =
      quadrant % 2n === 0n
        ? rest.mul(factorialSeries(step, (n) => 2n * n * (2n * n + 1n)))
        : factorialSeries(step, (n) => 2n * n * (2n * n - 1n));
    return Real.of(quadrant < 2n ? size : size.neg(), x.precision);
  }
}

export function sin(x: Real): Real {
  return turnedSine(x, 0n);
}

export function cos(x: Real): Real {
  return turnedSine(x, 1n);
}
