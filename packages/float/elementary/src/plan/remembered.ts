import type { OperandOptions } from '@ip/float';

const MOST_REMEMBERED = 64;

/** `make`, run once for each key. Only the latest keys are kept. */
export function remembered<Given, Made>(
  keyOf: (given: Given) => string,
  make: (given: Given) => Made,
): (given: Given) => Made {
  const known = new Map<string, Made>();
  return (given) => {
    const key = keyOf(given);
    if (!known.has(key)) {
      if (known.size >= MOST_REMEMBERED) known.delete(known.keys().next().value!);
      known.set(key, make(given));
    }
    return known.get(key)!;
  };
}

/** A plan that is made once for each format and way with subnormals. */
export function perFormat<Plan>(
  make: (options: OperandOptions) => Plan,
): (options: OperandOptions) => Plan {
  return remembered(
    ({ format, subnormals }) => `${format.exponentWidth} ${format.mantissaWidth} ${subnormals}`,
    make,
  );
}
