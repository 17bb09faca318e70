/** Refuses a size that is not a whole number of at least `min`. `what` is as in `fifo rx: depth`. */
export function requireCount(what: string, value: number, min: number): void {
  if (Number.isSafeInteger(value) && value >= min) return;
  throw new RangeError(`${what} must be a whole number, ${min} or more, not ${value}`);
}
