/**
 * Python for MPFR as an oracle. `decode` reads a finite pattern, and `rounded` gives the pattern and
 * the flags of what `compute` gives.
 */
export function mpfrPrelude({ exponentWidth, mantissaWidth }) {
  return `import gmpy2 as g
E, M = ${exponentWidth}, ${mantissaWidth}
BIAS, SIGN, INFINITY = 2**(E - 1) - 1, 1 << (E + M), (2**E - 1) << M
MODES = {'nearestEven': g.RoundToNearest, 'towardZero': g.RoundToZero, 'down': g.RoundDown,
  'up': g.RoundUp, 'away': g.RoundAwayZero}
BOUNDS = dict(emax=BIAS + 1, emin=2 - BIAS - M, subnormalize=True)
g.set_context(g.context(precision=M + 2))

def decode(bits, flush):
  field, fraction = (bits >> M) % 2**E, bits % 2**M
  size = g.mpfr(fraction + 2**M if field else 0 if flush else fraction)
  power = max(field, 1) - BIAS - M
  size = g.mul_2exp(size, power) if power >= 0 else g.div_2exp(size, -power)
  return -size if bits & SIGN else size

def encode(x):
  if g.is_nan(x): return INFINITY | 1 << (M - 1)
  sign = SIGN if g.is_signed(x) else 0
  if g.is_infinite(x): return sign | INFINITY
  if x == 0: return sign
  whole, power = (int(part) for part in abs(x).as_mantissa_exp())
  field = max(power + whole.bit_length() - 1 + BIAS, 1)
  shift = power - (field - BIAS - M)
  return sign | ((field - 1) << M) + (whole << shift if shift >= 0 else whole >> -shift)

def attempt(compute, mode, precision=M + 1, **bounds):
  outer = g.get_context()
  g.set_context(g.context(precision=precision, round=MODES[mode], **bounds))
  value, flags = compute(), g.get_context().copy()
  g.set_context(outer)
  return value, flags

def settle(compute, mode, bounded):
  if mode == 'nearestAway':
    # MPFR has no such mode. A tie is exact with one bit more, and inexact without.
    finer = dict(BOUNDS, emin=BOUNDS['emin'] - 1) if bounded else {}
    mode = 'nearestEven' if attempt(compute, 'towardZero', M + 2, **finer)[1].inexact else 'away'
  return mode

def rounded(compute, mode, flush):
  free, flags = attempt(compute, settle(compute, mode, False))
  is_tiny = g.is_finite(free) and free != 0 and g.get_exp(free) < 2 - BIAS
  if is_tiny and flush: return [str(SIGN if free < 0 else 0), 3]
  value, bounded = attempt(compute, settle(compute, mode, True), **BOUNDS)
  inexact = bounded.inexact or flags.inexact
  raised = [inexact, inexact and is_tiny, bounded.overflow, flags.divzero, g.is_nan(value)]
  return [str(encode(value)), sum(1 << at for at, each in enumerate(raised) if each)]
`;
}
