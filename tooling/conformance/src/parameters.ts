import assert from 'node:assert/strict';
import { Refusal } from '@ip/common';
import { valuesOfFile, type ConfiguredCore, type Core } from '@ip/core';
import { generate } from '@ip/export';

/** The saved parameter file gives the same bytes again. */
export async function checkRepeatable(core: Core, configured: ConfiguredCore): Promise<void> {
  const options = { effort: 'quick' } as const;
  const first = await generate(configured, undefined, options);
  const saved = first.find(({ path }) => path === `${configured.defaultName}.json`)!;
  const again = core.configure(valuesOfFile(saved.path, JSON.parse(saved.text)));
  assert.deepEqual(await generate(again, undefined, options), first);
}

interface Bounds {
  readonly minimum?: number;
  readonly maximum?: number;
}

function boundsOf(core: Core): [string, Bounds][] {
  return Object.entries(core.schema.properties as Record<string, Bounds>);
}

function isRefusalOf(name: string): (error: unknown) => boolean {
  return (error) => error instanceof Refusal && error.message.includes(name);
}

/** One, or more where a number is too large for one to change it. */
const stepAt = (value: number): number => Math.max(1, Math.abs(value) * Number.EPSILON);

/** A value of the wrong kind, or past either end of its range, is refused by name. */
export function checkIllegalValues(core: Core): void {
  for (const [name, { minimum, maximum }] of boundsOf(core)) {
    const outside =
      minimum === undefined || maximum === undefined
        ? []
        : [minimum - stepAt(minimum), maximum + stepAt(maximum)];
    for (const value of ['no such value', {}, NaN, ...outside]) {
      assert.throws(() => core.configure({ [name]: value }), isRefusalOf(name), name);
    }
  }
}

/** A value at either end of its range gives hardware, or is refused by name. */
export function checkRangeEnds(core: Core): void {
  for (const [name, { minimum, maximum }] of boundsOf(core)) {
    for (const value of [minimum, maximum].filter((end) => end !== undefined)) {
      try {
        core.configure({ [name]: value }).design();
      } catch (error) {
        if (!isRefusalOf(name)(error)) throw error;
      }
    }
  }
}
