import { setImmediate } from 'node:timers/promises';
import type { CountedSource } from './input.js';

const intervalMs = 200;

/** Replaces the line of progress, on a terminal only. An empty one clears it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

/** The same items, showing on the way how much of the sources has been read. */
export async function* withProgress<T>(
  items: AsyncIterable<T>,
  sources: readonly CountedSource[],
): AsyncGenerator<T> {
  const size = sources.reduce((sum, source) => sum + (source.size ?? NaN), 0);
  let shownAt = Date.now();
  try {
    for await (const item of items) {
      yield item;
      if (Date.now() - shownAt < intervalMs) continue;
      shownAt = Date.now();
      const taken = sources.reduce((sum, source) => sum + source.taken, 0);
      const share = size > 0 ? ` (${Math.floor((100 * taken) / size)}%)` : '';
      showProgress(`${(taken / 1e6).toFixed(1)} MB read${share}`);
      // A simulation never waits for anything, and Ctrl-C is heard only between waits.
      await setImmediate();
    }
  } finally {
    showProgress('');
  }
}
