// The angle is counted in sectors: right angles for sine and cosine, and halves of them for the
// tangent. The whole part of the count gives the sign and the symmetry. Its fraction, mirrored in odd
// sectors, is u, and the result is u g(u), or for a steep tangent the reciprocal of that. As g is
// never small, the result keeps its relative precision near a zero or a pole.
import { biasOf, type OperandOptions } from '@ip/float';
import { faithfulError } from '../plan/faithful.js';
import { planPolynomial, type Polynomial } from '../plan/polynomial.js';
import { perFormat } from '../plan/remembered.js';
import { fractionWidthFor } from '../plan/widths.js';
import { cos, pi, sin } from '../precise/functions.js';
import { Real } from '../precise/real.js';
import { planRoot, reciprocal, type RootPlan } from '../root/plan.js';
import { closestApproaches } from './approaches.js';

export interface CircularKind {
  readonly name: 'sin' | 'cos' | 'tan';
  /** The angle is π times the operand. */
  readonly scaleByPi: boolean;
}

/** How an operand becomes a count of sectors, in fixed point. */
export interface ReductionPlan {
  /** Half a turn has 2^this sectors. */
  readonly sectorsShift: number;
  readonly wholeWidth: number;
  readonly fractionWidth: number;
  /** A smaller operand is read with this exponent. The function is linear or constant there. */
  readonly leastOctave: number;
  /** A larger operand is read with this one, as both are whole turns. */
  readonly mostOctave: number;
  /**
   * The sectors in the last bit of an operand of `mostOctave`, with mantissaWidth + 1 more bits after
   * the point than the count has. Each octave less drops a bit. Bits that give whole turns are not read.
   */
  readonly digits: bigint;
  /** Unless u is 0, its leading 1 is among this many top bits. */
  readonly searchWidth: number;
}

export interface CircularPlan extends ReductionPlan {
  /** The bits of u, from its leading 1, that go into the product. */
  readonly factorWidth: number;
  /** g. */
  readonly ratio: Polynomial;
  /** For the tangent. */
  readonly reciprocal?: RootPlan;
}

/** The bits past mantissaWidth + 2 that each cut keeps. */
const guardBits = { count: 4, octave: 5, factor: 3, ratioInput: 4, reciprocalInput: 4 };
/** The most by which a relative error in u grows in the result, and the least value of g. */
const shapes = { sine: { growth: 1, leastRatio: 1 }, tangent: { growth: 1.58, leastRatio: 0.78 } };

function planReduction(
  { name, scaleByPi }: CircularKind,
  { format }: OperandOptions,
): ReductionPlan {
  const { mantissaWidth } = format;
  const sectorsShift = name === 'tan' ? 2 : 1;
  // The function bends by under half the square of the angle, which is under 2^(leastOctave + 1).
  const leastOctave = -Math.ceil((mantissaWidth + 2 + guardBits.octave) / 2) - (scaleByPi ? 3 : 1);
  const mostOctave = scaleByPi ? mantissaWidth + 1 : biasOf(format);
  const closest = scaleByPi
    ? 2 ** -mantissaWidth / 2
    : Math.min(...closestApproaches(format).map(({ distance }) => distance));
  const zeros = Math.max(fractionWidthFor(closest), 1 - leastOctave);

  // The window and the product are each cut, which loses two units of the count's last bit.
  const fractionWidth = zeros + mantissaWidth + 2 + guardBits.count + 1;
  const point = mostOctave + fractionWidth + 1;
  const halfTurn = scaleByPi ? Real.of(1, 1) : pi(point + 64);
  return {
    sectorsShift,
    // The sign of the scaled tangent's zeros and poles repeats only after a whole turn.
    wholeWidth: name === 'tan' && scaleByPi ? 3 : 2,
    fractionWidth,
    leastOctave,
    mostOctave,
    digits: halfTurn.inverse().floor(point + sectorsShift),
    searchWidth: zeros + 1,
  };
}

type Kernel = Omit<CircularPlan, keyof ReductionPlan>;

/** g changes, relatively, by no more than u does absolutely, so cutting its input costs one unit. */
function planKernel(shape: keyof typeof shapes, { format }: OperandOptions): Kernel {
  const { growth, leastRatio } = shapes[shape];
  const isTangent = shape === 'tangent';
  const widthOf = (cut: keyof typeof guardBits): number =>
    format.mantissaWidth + 2 + guardBits[cut];
  const unitOf = (cut: keyof typeof guardBits): number => 2 ** -widthOf(cut);
  const cuts =
    growth * unitOf('count') + unitOf('octave') + unitOf('factor') + unitOf('ratioInput');
  const left = faithfulError(format) - cuts;
  const error = isTangent ? (left - unitOf('reciprocalInput')) / 2 : left;

  const ratioAt = (u: Real): Real => {
    const sector = pi(u.precision).scaled(isTangent ? -2 : -1);
    if (u.isZero) return sector;
    const angle = sector.mul(u);
    return sin(angle).div(isTangent ? cos(angle).mul(u) : u);
  };
  const inputWidth = widthOf('ratioInput');
  return {
    factorWidth: widthOf('factor') + 1,
    ratio: planPolynomial({ f: ratioAt, inputWidth, error: error * leastRatio }),
    reciprocal: isTangent ? planRoot(reciprocal, widthOf('reciprocalInput'), error) : undefined,
  };
}

const sineKernel = perFormat((options) => planKernel('sine', options));
const tangentKernel = perFormat((options) => planKernel('tangent', options));

export function circularPlanner(kind: CircularKind): (options: OperandOptions) => CircularPlan {
  const kernelFor = kind.name === 'tan' ? tangentKernel : sineKernel;
  return perFormat((options) => ({ ...planReduction(kind, options), ...kernelFor(options) }));
}
