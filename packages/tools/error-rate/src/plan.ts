export const limits = {
  ebN0Db: { min: -10, max: 100 },
  levels: 1000,
  rates: 16,
  errors: 1e12,
  bits: 1e15,
  blockBits: 10_000_000,
} as const;

/** All that decides the result of a sweep, as plain data that a thread or a file can carry. */
export interface Plan {
  /** The core's id. */
  readonly core: string;
  readonly params: Readonly<Record<string, unknown>>;
  /** Rates to sweep, such as `3/4`; by default the code's own. */
  readonly rates?: readonly string[];
  readonly ebN0Db: readonly number[];
  /** A point stops at this many bit errors, or else at `maxBits`. */
  readonly errors: number;
  readonly maxBits: number;
  readonly blockBits?: number;
  readonly seed: number;
}
