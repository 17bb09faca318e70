/** Refuses a number that is not whole and in range. `what` is as in `Avalon-ST: errorWidth`. */
export function requireWhole(what: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new RangeError(`${what} must be a whole number from ${min} to ${max}, not ${value}`);
}

/** Refuses an option that is given although what it `needs` is missing. */
export function requireWith(what: string, isGiven: boolean, needs: string, has: boolean): void {
  if (isGiven && !has) throw new RangeError(`${what} needs ${needs}`);
}

/** Refuses a word that is not one of `choices`. */
export function requireOneOf(what: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  throw new RangeError(`${what} is ${value}; use one of ${choices.join(', ')}`);
}
