import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

const remembered = new Map<string, string | undefined>();

function succeeds(command: string, args: string[]): boolean {
  return spawnSync(command, args, { stdio: 'ignore' }).status === 0;
}

/** The command that provides `need`: a program's name, or `python:` and a module's. */
function provider(need: string): string | undefined {
  if (!remembered.has(need)) {
    const [, module] = need.split('python:');
    // Debian's modules belong to its own interpreter, which need not be first on PATH.
    const found =
      module === undefined
        ? [need].find((program) => succeeds('which', [program]))
        : ['/usr/bin/python3', 'python3'].find((path) =>
            succeeds(path, ['-c', `import ${module}`]),
          );
    remembered.set(need, found);
  }
  return remembered.get(need);
}

/**
 * For `it.skipIf(lacks('iverilog', 'python:scipy'))`. Says aloud what is missing, and throws
 * instead where IPCORE_REQUIRE_TOOLS is set, so that CI can never skip.
 */
export function lacks(...needs: string[]): boolean {
  const missing = needs.filter((need) => provider(need) === undefined).join(', ');
  if (missing === '') return false;
  if (process.env.IPCORE_REQUIRE_TOOLS !== undefined) throw new Error(`not installed: ${missing}`);
  console.warn(`Skipping checks that need ${missing}, which is not installed.`);
  return true;
}

/** Runs a program and returns what it printed; throws with its output if it fails. */
export function runTool(command: string, args: string[], cwd?: string, input?: string): string {
  const result = spawnSync(command, args, { cwd, input, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (result.status !== 0) {
    throw new Error(`${command} failed: ${result.error?.message ?? result.stdout + result.stderr}`);
  }
  return result.stdout;
}

/** Runs a Python script with `given` bound to the input, and returns the JSON that it prints. */
export function python(script: string, given: unknown = null): unknown {
  const source = `import json, sys\ngiven = json.load(sys.stdin)\n${script}`;
  const interpreter = provider('python:numpy') ?? 'python3';
  return JSON.parse(runTool(interpreter, ['-c', source], undefined, JSON.stringify(given)));
}

/** A new empty folder, removed when the current test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'ipcore-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
