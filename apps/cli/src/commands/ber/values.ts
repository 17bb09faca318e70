// These run at start-up, so they import none of the library and state its limits again.
import { InvalidArgumentError } from 'commander';
import { numberIn } from '../../numbers.js';

const [lowestLevel, highestLevel, mostLevels, mostRates] = [-10, 100, 1000, 16];

/** A whole number that may be written as `2e7`. */
export function largeCount(max: number): (text: string) => number {
  return (text) => {
    const count = numberIn(text);
    if (Number.isInteger(count) && count >= 1 && count <= max) return count;
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${max.toExponential()}.`);
  };
}

function levelsIn(item: string): number[] {
  const numbers = item.split(':').map(numberIn);
  if (numbers.length > 3 || numbers.some(Number.isNaN)) {
    throw new InvalidArgumentError('It must be levels in dB, such as 2,3.5 or 0:5 or 0:0.5:5.');
  }
  const [from, to, step] = [numbers[0]!, numbers.at(-1)!, numbers.length === 3 ? numbers[1]! : 1];
  if (step <= 0 || to < from || (numbers.length === 3 && from < to && step > to - from)) {
    throw new InvalidArgumentError('A range must rise, and is FROM:STEP:TO, such as 0:0.5:5.');
  }
  if (from < lowestLevel || to > highestLevel) {
    throw new InvalidArgumentError(`Levels must be from ${lowestLevel} to ${highestLevel} dB.`);
  }
  // The margin and the rounding keep 0:0.1:0.3 from losing its end to binary fractions.
  const length = Math.min(mostLevels + 1, Math.floor((to - from) / step + 1e-9) + 1);
  return Array.from({ length }, (_, index) => Number((from + index * step).toFixed(6)) + 0);
}

export function parseLevels(text: string): number[] {
  const levels = text.split(',').flatMap(levelsIn);
  if (levels.length <= mostLevels) return [...new Set(levels)];
  throw new InvalidArgumentError(`It may give at most ${mostLevels} levels.`);
}

export function parseRates(text: string): string[] {
  const rates = [...new Set(text.split(',').map((rate) => rate.trim()))];
  if (rates.length <= mostRates && rates.every((rate) => /^\d+\/\d+$/.test(rate))) return rates;
  throw new InvalidArgumentError(`It must be up to ${mostRates} rates, such as 1/2,3/4.`);
}
