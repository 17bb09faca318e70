// Scripts of what software does: a JSON object a line.
import { quoted, range, Refusal, suggestion, type ByteSource } from '@ip/common';
import { numberFromText } from '@ip/core';
import { parseJsonLine, readLines, refusalAt, refusalIn } from '@ip/formats';
import { readRegister, writeRegister, type Access, type Take } from '@ip/video';
import type { FrameReaderConfig } from './params.js';
import { descriptorStride, offsets } from './registers.js';

/** The next picture, or the raw file, goes into memory here. */
export interface Placing {
  readonly kind: 'place';
  readonly address: number;
}

export type Step = Access | Take | Placing;

const keysOf: Readonly<Record<string, readonly string[]>> = {
  write: ['address', 'byteOffset', 'data'],
  read: ['address', 'byteOffset'],
  load: ['address'],
  take: ['count'],
};

const mostTakes = 100_000;
const registerCount = 32;

function stepsOf(line: Readonly<Record<string, unknown>>): Step[] {
  const op = String(line.op);
  const keys = Object.hasOwn(keysOf, op) ? keysOf[op]! : undefined;
  if (keys === undefined) throw new Refusal(`op is ${quoted(op)}; use write, read, load or take`);
  const stray = Object.keys(line).find((key) => key !== 'op' && !keys.includes(key));
  if (stray !== undefined)
    throw new Refusal(`a ${op} has no ${quoted(stray)}; ${suggestion(stray, keys)}`);

  const whole = (key: string, max: number): number => {
    const given = line[key];
    const value = typeof given === 'string' ? numberFromText(given) : given;
    if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= max)
      return value;
    throw new Refusal(`a ${op} needs ${key}, a whole number from 0 to ${max}`);
  };
  if (op === 'load') return [{ kind: 'place', address: whole('address', 0xffff_ffff) }];
  if (op === 'take') {
    return range('count' in line ? whole('count', mostTakes) : 1).map(() => ({ kind: 'take' }));
  }

  if ('byteOffset' in line && 'address' in line)
    throw new Refusal('give address or byteOffset, not both');
  const address =
    'byteOffset' in line
      ? whole('byteOffset', 4 * (registerCount - 1)) / 4
      : whole('address', registerCount - 1);
  if (!Number.isInteger(address)) throw new Refusal('byteOffset must be a multiple of 4');
  return [
    op === 'read' ? readRegister(address) : writeRegister(address, whole('data', 0xffff_ffff)),
  ];
}

/** A driver's register sequence alone will do: frame 0 is then loaded first, and taken last. */
function completed(steps: readonly Step[]): Step[] {
  const has = (kind: Step['kind']): boolean => steps.some((step) => step.kind === kind);
  const base = steps.find((step) => step.kind === 'write' && step.address === offsets.base);
  const placing = { kind: 'place', address: base?.kind === 'write' ? base.data : 0 } as const;
  return [
    ...(has('place') ? [] : [placing]),
    ...steps,
    ...(has('take') ? [] : [{ kind: 'take' } as const]),
  ];
}

/** Refuses a frame that the core was not built for, whose counts would lose their high bits. */
export function checkFrameSizes(
  name: string,
  steps: readonly Step[],
  config: FrameReaderConfig,
): void {
  const { width, height, format } = config;
  const patterns = width * height * format.sequence;
  for (const [register, most] of Object.entries({ width, height, patterns, words: patterns })) {
    const first = offsets[register as keyof typeof offsets];
    for (const step of steps) {
      if (step.kind !== 'write' || ![first, first + descriptorStride].includes(step.address))
        continue;
      if (step.data <= most) continue;
      const allowed = `a core of ${width} x ${height} takes ${most} at most; set width and height`;
      throw refusalIn(name, `it sets a frame's ${register} to ${step.data}, but ${allowed}`);
    }
  }
}

export async function readScript(source: ByteSource): Promise<Step[]> {
  const steps: Step[] = [];
  for await (const line of readLines(source)) {
    const value = parseJsonLine(source.name, line);
    if (value === undefined) continue;
    try {
      if (typeof value !== 'object' || value === null)
        throw new Refusal('a line must be an object');
      for (const step of stepsOf(value as Record<string, unknown>)) steps.push(step);
    } catch (error) {
      throw error instanceof Refusal ? refusalAt(source.name, line.number, error.message) : error;
    }
  }
  return completed(steps);
}
