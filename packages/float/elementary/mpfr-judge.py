"""Judges results of an elementary function by MPFR.

usage: mpfr-judge.py FUNCTION EXPONENT_WIDTH MANTISSA_WIDTH flush|ieee
Each line of the input has the operands, the result and the flags, in hexadecimal. The output is
JSON. gmpy2's exponents end just short of those of a 31-bit field, so 30 bits is the most.
"""
import functools
import json
import sys

import gmpy2 as g

NAME, E, M, FLUSH = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4] == 'flush'
BIAS, SIGN, INFINITY, LEAST_NORMAL = 2 ** (E - 1) - 1, 1 << (E + M), (2**E - 1) << M, 1 << M
QUIET, TOP_FIELD = 1 << (M - 1), 2**E - 1
INEXACT, UNDERFLOW, OVERFLOW, DIVIDE_BY_ZERO, INVALID = 1, 2, 4, 8, 16
EXTRA_BITS = 32
ULP = 2**EXTRA_BITS

# Cut toward zero, a value and its inexact flag give both neighbours at any lower precision.
g.set_context(g.context(precision=M + 1 + EXTRA_BITS, round=g.RoundToZero))
context = g.get_context()


def with_more_bits(bits, compute):
    context.precision += bits
    value = compute()
    context.precision -= bits
    return value


def sin_pi(x):
    if not g.is_finite(x):
        return g.nan()
    if g.is_integer(x):
        return x * 0
    whole = g.rint_round(x)
    rest = -(x - whole) if g.fmod(whole, 2) else x - whole
    return 2 * rest if abs(rest) == 0.5 else g.sin(g.const_pi() * rest)


def cos_pi(x):
    if not g.is_finite(x):
        return g.nan()
    rest = abs(g.remainder(x, 2))
    if rest == 0:
        return rest + 1
    return g.cos(g.const_pi() * rest) if rest < 0.25 else sin_pi(0.5 - rest)


def tan_pi(x):
    if g.is_finite(x) and abs(g.remainder(x, 0.5)) == 0.25:
        return 4 * g.remainder(x, 1)
    return sin_pi(x) / cos_pi(x)


def over_pi(angle, is_exact):
    """An exact one is a multiple of a quarter."""
    turns = angle / g.const_pi()
    if is_exact:
        turns = g.rint_round(4 * turns) / 4
        context.inexact = False
    return turns


def is_edge(x):
    return x == 0 or g.is_infinite(x)


def hypot3(*sides):
    if any(g.is_infinite(side) for side in sides):
        return g.inf()
    # With the longest exponent, a square would leave even MPFR's range.
    longest = max(abs(side) for side in sides)
    unit = g.exp2(g.get_exp(longest)) if longest > 0 else 1
    total = with_more_bits(4 * M, lambda: g.fsum([(side / unit) ** 2 for side in sides]))
    return g.sqrt(total) * unit


FUNCTIONS = {
    'invSqrt': lambda x: 1 / x if x == 0 else g.rec_sqrt(x),
    'pow': lambda a, b: a**b,
    'hypot3': hypot3,
    'sinPi': sin_pi,
    'cosPi': cos_pi,
    'tanPi': tan_pi,
    'asinPi': lambda x: over_pi(g.asin(x), abs(x) in (0, 1)),
    'acosPi': lambda x: over_pi(g.acos(x), abs(x) in (0, 1)),
    'atanPi': lambda x: over_pi(g.atan(x), is_edge(x) or abs(x) == 1),
    'atan2Pi': lambda y, x: over_pi(g.atan2(y, x), is_edge(y) or is_edge(x) or abs(x) == abs(y)),
}
function = FUNCTIONS.get(NAME) or getattr(g, NAME)


@functools.cache
def unit_of(head):
    """The weight of the last bit, with its sign, for the fields of sign and exponent."""
    field = head & TOP_FIELD
    size = g.inf() if field == TOP_FIELD else g.exp2(max(field, 1) - BIAS - M)
    return -size if head > TOP_FIELD else size


def decode(bits):
    fraction = bits % LEAST_NORMAL
    field = (bits >> M) & TOP_FIELD
    if field == TOP_FIELD and fraction:
        return g.nan()
    return unit_of(bits >> M) * (fraction + LEAST_NORMAL if field else 0 if FLUSH else fraction)


def place(value):
    """Where a size lies among the patterns, with a fraction, and whether bits were lost."""
    if value == 0:
        return (-LEAST_NORMAL << EXTRA_BITS if FLUSH else 0), False
    whole, power = value.as_mantissa_exp()
    whole, power = abs(int(whole)), int(power)
    field = power + whole.bit_length() - 1 + BIAS
    if field < 1 and not FLUSH:
        field = 1
    shift = field - BIAS - M - EXTRA_BITS - power
    units = whole >> shift if shift >= 0 else whole << -shift
    lost = shift > 0 and (units == 0 or units << shift != whole)
    return ((field - 1) << (M + EXTRA_BITS)) + units, lost


def in_range(pattern):
    return 0 if FLUSH and pattern < LEAST_NORMAL else min(pattern, INFINITY)


def judge(operands, result, flags):
    """Gives the fault, if any, and the error in ulp."""
    values = [decode(bits) for bits in operands]
    context.clear_flags()
    value = function(*values)
    inexact = context.inexact
    nans = [bits for bits in operands if bits % SIGN > INFINITY]
    signals = INVALID if nans and any(not bits & QUIET for bits in nans) else 0
    sign = SIGN if g.is_signed(value) else 0

    special = None
    if g.is_nan(value):
        special = INFINITY | QUIET, signals if nans else INVALID
    elif g.is_infinite(value):
        is_pole = all(g.is_finite(each) for each in values)
        special = sign | INFINITY, signals | (DIVIDE_BY_ZERO if is_pole else 0)
    elif value == 0 and not inexact:
        special = sign, signals
    if special:
        return (None if (result, flags) == special else 'wants %X %X' % special), 0

    position, lost = place(value)
    below = position >> EXTRA_BITS
    inexact = inexact or lost or position % ULP != 0
    size = result ^ sign
    if size != in_range(below) and size != in_range(below + inexact):
        return 'wants %X or %X' % (sign | in_range(below), sign | in_range(below + inexact)), 0

    is_clamped = size == INFINITY or (FLUSH and size == 0)
    error = 0 if is_clamped else abs((size << EXTRA_BITS) - position) / ULP
    if not inexact and not is_clamped and flags == signals:
        return None, error
    wanted = INEXACT | (OVERFLOW if size == INFINITY else UNDERFLOW if size < LEAST_NORMAL else 0)
    may_be_tiny = size == LEAST_NORMAL and not FLUSH
    if flags != wanted and not (may_be_tiny and flags == wanted | UNDERFLOW):
        return 'wants flags %X' % (wanted if inexact or is_clamped else signals), error
    return (None if inexact or is_clamped else 'is exact'), error


report = {'count': 0, 'worstUlp': 0, 'worstAt': '', 'faults': [], 'exactCalledInexact': 0}
for line in sys.stdin:
    *operands, result, flags = [int(word, 16) for word in line.split()]
    fault, error = judge(operands, result, flags)
    report['count'] += 1
    if fault == 'is exact':
        report['exactCalledInexact'] += 1
    elif fault and len(report['faults']) < 8:
        report['faults'].append(f'{line.strip()} {fault}')
    if error > report['worstUlp']:
        report.update(worstUlp=error, worstAt=' '.join(line.split()[:-2]))
print(json.dumps(report))
