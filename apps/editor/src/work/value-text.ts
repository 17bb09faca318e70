import { Refusal } from '@ip/common';
import type { Param } from '@ip/core';

function plainText(value: unknown): string {
  if (!Array.isArray(value)) return typeof value === 'string' ? value : JSON.stringify(value);
  return value.map(plainText).join(value.some(Array.isArray) ? ';\n' : ', ');
}

/** Whether typing `text` gives `value`. */
export function readsAs(param: Param, text: string, value: unknown): boolean {
  try {
    return JSON.stringify(param.fromText(text)) === JSON.stringify(value);
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** A parameter's value as the user would type it. */
export function valueText(param: Param, value: unknown): string {
  if (value === undefined) return '';
  const plain = plainText(value);
  if (!Array.isArray(value) || readsAs(param, plain, value)) return plain;
  return JSON.stringify(value, undefined, 1).replace(/(,?)\n */g, (_, comma) =>
    comma === ',' ? ', ' : '',
  );
}

/** Any value for reading, with no more than `most` items of a list. */
export function briefText(value: unknown, most = 8): string {
  if (typeof value === 'number' && !Number.isInteger(value)) return String(+value.toPrecision(6));
  if (typeof value !== 'object' || value === null) return String(value);
  if (!Array.isArray(value)) {
    const fields = Object.entries(value).map(([key, item]) => `${key}: ${briefText(item, most)}`);
    return `{${fields.join(', ')}}`;
  }
  const items = value.slice(0, most).map((item) => briefText(item, most));
  return `[${[...items, ...(value.length > most ? [`… ${value.length} in all`] : [])].join(', ')}]`;
}
