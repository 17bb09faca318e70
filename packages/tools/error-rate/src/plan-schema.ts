import { Refusal } from '@ip/common';
import * as z from 'zod/mini';
import { limits, type Plan } from './plan.js';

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

export function checkPlan(plan: Plan): void {
  const [issue] = planSchema.safeParse(plan).error?.issues ?? [];
  if (issue === undefined) return;
  throw new Refusal(`the sweep's ${String(issue.path[0] ?? 'plan')} is missing or out of range`);
}
