import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../config/workspace.js';

export const cli = join(root, 'apps/cli/bin/ipcore.js');

/** Runs a program to its end. Returns the wall time in seconds, and what it printed. */
export function timed(command, args, options = {}) {
  const start = performance.now();
  const printed = execFileSync(command, args, { encoding: 'utf8', ...options });
  return { seconds: (performance.now() - start) / 1000, printed };
}

/** Runs `ipcore`, which at its end prints its peak memory in MB. */
export function ipcore(...args) {
  const hook = new URL('peak-memory.js', import.meta.url).href;
  const { seconds, printed } = timed(process.execPath, ['--import', hook, cli, ...args]);
  return { seconds, megabytes: Number(printed.trim().split('\n').at(-1)) };
}

/** The least of each measure. They take turns, so that a busy spell cannot favour one. */
export function bestOf(repeats, measures) {
  const best = {};
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [name, measure] of Object.entries(measures)) {
      best[name] = Math.min(best[name] ?? Infinity, measure());
    }
  }
  return best;
}

/** User and system time of all threads, which a busy machine changes less than the wall time. */
export function cpuSeconds(...command) {
  const script = 'TIMEFORMAT="%U %S"; { time "$@"; } 2>&1';
  const { printed } = timed('bash', ['-c', script, 'bash', ...command]);
  const [user, system] = printed.trim().split('\n').at(-1).replaceAll(',', '.').split(' ');
  return Number(user) + Number(system);
}
