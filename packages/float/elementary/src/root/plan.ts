// x is 2^(degree × q + r) × (1 + f), so its root is 2^q times that of 2^r (1 + f), which is from 1
// to 2. One table holds a polynomial of f for each r. An inverse root is doubled into that range.
import { clog2 } from '@ip/common';
import { planPolynomial, type Polynomial } from '../plan/polynomial.js';
import { perFormat } from '../plan/remembered.js';
import { root } from '../precise/functions.js';
import type { Real } from '../precise/real.js';

export interface RootKind {
  /** An inverse root of degree 1 is a reciprocal. */
  readonly degree: 1 | 2 | 3;
  readonly isInverse: boolean;
}

export interface RootPlan extends RootKind {
  /** The bits of f that are read. The error of leaving out any more is the caller's. */
  readonly fractionWidth: number;
  /** The result's significand less 1, of r and f side by side. */
  readonly excess: Polynomial;
}

export const reciprocal: RootKind = { degree: 1, isInverse: true };
export const squareRoot: RootKind = { degree: 2, isInverse: false };

/** `error` bounds that of the significand, and so the result's relative error too. */
export function planRoot(kind: RootKind, fractionWidth: number, error: number): RootPlan {
  const { degree, isInverse } = kind;
  const remainderWidth = clog2(degree);
  const excessAt = (t: Real): Real => {
    const both = t.scaled(remainderWidth);
    const remainder = Number(both.floor());
    const value = root(both.sub(remainder - 1).scaled(remainder), degree);
    return (isInverse ? value.inverse().scaled(1) : value).sub(1);
  };
  const excess = planPolynomial({
    f: excessAt,
    inputWidth: remainderWidth + fractionWidth,
    leastIndexWidth: remainderWidth,
    end: degree / 2 ** remainderWidth,
    error,
  });
  return { ...kind, fractionWidth, excess };
}

/** The polynomial is the only source of error, so it may have the whole half ulp. */
function planAlone(kind: RootKind, mantissaWidth: number): RootPlan {
  return planRoot(kind, mantissaWidth, 2 ** -(mantissaWidth + 1));
}

export const inverseSquareRootPlan = perFormat(({ format }) =>
  planAlone({ degree: 2, isInverse: true }, format.mantissaWidth),
);

export const cubeRootPlan = perFormat(({ format }) => ({
  ...planAlone({ degree: 3, isInverse: false }, format.mantissaWidth),
  /** An exact root has no more bits after the point, or its cube would not fit the format. */
  exactFraction: Math.floor(format.mantissaWidth / 3),
}));
