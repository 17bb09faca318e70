import { python } from '@ip/testing';

/** The largest difference between two lists; infinite if their lengths differ. */
export function farthest(found, wanted) {
  if (found.length !== wanted.length) return Infinity;
  return Math.max(...found.map((tap, index) => Math.abs(tap - wanted[index])));
}

/** The value of a Python expression in `c`, for each case. */
export function scipy(expression, cases, definitions = '') {
  const script = `import numpy as np
from scipy import signal
${definitions}
print(json.dumps([np.asarray(${expression}).tolist() for c in given]))`;
  return python(script, cases);
}
