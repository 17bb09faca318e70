// These run at start-up, so they import none of the library, which checks the ranges itself.
import type { Outage } from '@ip/core';
import { InvalidArgumentError } from 'commander';
import { numberIn } from '../../numbers.js';

const mostInList = 65_536;

const isWhole = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;

export function anyNumber(example: string): (text: string) => number {
  return (text) => {
    const value = numberIn(text);
    if (Number.isFinite(value)) return value;
    throw new InvalidArgumentError(`It must be a number, such as ${example}.`);
  };
}

function spanIn(text: string): [number, number] | undefined {
  const ends = text.split(/:|-|\.\./).map(numberIn);
  const [from, to] = [ends[0]!, ends.at(-1)!];
  return ends.length <= 2 && ends.every(isWhole) && from <= to ? [from, to] : undefined;
}

export function parseLengths(text: string): [number, number] {
  const span = spanIn(text);
  if (span !== undefined) return span;
  throw new InvalidArgumentError('It must be a length or LEAST:MOST, such as 64 or 1:1500.');
}

export function parseList(text: string): number[] {
  return text.split(',').flatMap((item) => {
    const [from = 0, to = Infinity] = spanIn(item) ?? [];
    if (to < mostInList) return Array.from({ length: to - from + 1 }, (_, index) => from + index);
    throw new InvalidArgumentError('It must be numbers or ranges, such as 0,2 or 0:7.');
  });
}

export function parseOutage(text: string): Outage {
  const numbers = text.split(':').map(numberIn);
  const [at, clocks, every] = numbers;
  if (clocks !== undefined && numbers.length <= 3 && numbers.every(isWhole)) {
    return { at: at!, clocks, ...(every !== undefined && { every }) };
  }
  throw new InvalidArgumentError('It must be AT:CLOCKS or AT:CLOCKS:EVERY, such as 5000:300.');
}

export function addFault(
  text: string,
  earlier: Record<string, number> = {},
): Record<string, number> {
  const [, name, given = '1'] = /^([^=]+)(?:=(.*))?$/.exec(text) ?? [];
  const value = /^0[xb][\da-f]+$/i.test(given) ? Number(given) : numberIn(given);
  if (name !== undefined && Number.isFinite(value)) return { ...earlier, [name]: value };
  throw new InvalidArgumentError('It must be NAME or NAME=NUMBER.');
}
