import { Refusal } from '@ip/common';
import * as z from 'zod/mini';

export const limits = {
  ebN0Db: { min: -10, max: 100 },
  levels: 1000,
  rates: 16,
  errors: 1e12,
  bits: 1e15,
  blockBits: 10_000_000,
} as const;

const upTo = (max: number): z.ZodMiniNumber => z.int().check(z.gte(1), z.lte(max));

export const planSchema = z.strictObject({
  core: z.string(),
  params: z.record(z.string(), z.unknown()),
  rates: z.optional(z.array(z.string()).check(z.minLength(1), z.maxLength(limits.rates))),
  ebN0Db: z
    .array(z.number().check(z.gte(limits.ebN0Db.min), z.lte(limits.ebN0Db.max)))
    .check(z.minLength(1), z.maxLength(limits.levels)),
  errors: upTo(limits.errors),
  maxBits: upTo(limits.bits),
  blockBits: z.optional(upTo(limits.blockBits)),
  seed: z.int().check(z.gte(0), z.lte(0xffff_ffff)),
});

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

export function checkPlan(plan: Plan): void {
  const [issue] = planSchema.safeParse(plan).error?.issues ?? [];
  if (issue === undefined) return;
  throw new Refusal(`the sweep's ${String(issue.path[0] ?? 'plan')} is missing or out of range`);
}
