import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { Refusal } from '@ip/common';
import { BoundedLog } from './bounded-log.js';
import { atExit } from './cleanup.js';

const debianPackages = {
  iverilog: 'iverilog',
  ghdl: 'ghdl',
  vvp: 'iverilog',
  verilator: 'verilator',
  make: 'make',
  'g++': 'g++',
  yosys: 'yosys',
  'nextpnr-ice40': 'nextpnr-ice40',
} as const;

export type ProgramName = keyof typeof debianPackages;

export interface Program {
  /** What messages call it. */
  readonly name: string;
  readonly path: string;
  /** Arguments that come before those of each run. */
  readonly leadingArgs?: readonly string[];
}

export interface Outcome {
  /** Whether the exit status was 0. */
  readonly ok: boolean;
  /** Standard output and error together. The middle of a long log is left out. */
  readonly log: string;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findProgram(name: ProgramName): Program | undefined {
  const path = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => folder !== '')
    .map((folder) => resolve(folder, name))
    .find(isExecutable);
  return path === undefined ? undefined : { name, path };
}

export function requireProgram(name: ProgramName): Program {
  const program = findProgram(name);
  if (program !== undefined) return program;
  throw new Refusal(`${name} is not on PATH; install the Debian package ${debianPackages[name]}`);
}

function childEnvironment(): NodeJS.ProcessEnv {
  return {
    ...process.env,
    // Icarus and Yosys paste the temporary folder into commands of their own, unquoted. This also
    // puts what a killed compiler leaves behind in a folder that will be removed.
    TMPDIR: '.',
    TMP: '.',
    TEMP: '.',
    // The options of a make that started us are not meant for Verilator's.
    MAKEFLAGS: undefined,
  };
}

/** Runs a program in `folder`. It and its own children are killed if this process ends first. */
export function run(program: Program, args: readonly string[], folder: string): Promise<Outcome> {
  return new Promise((finish, fail) => {
    const child = spawn(program.path, [...(program.leadingArgs ?? []), ...args], {
      cwd: folder,
      env: childEnvironment(),
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: true, // a process group of its own, so that one signal reaches make's compilers
    });
    const cancelKill = atExit(() => {
      if (child.pid !== undefined) process.kill(-child.pid, 'SIGKILL');
    });
    const log = new BoundedLog();
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => log.append(text));
    }
    child.on('error', (error) => {
      cancelKill();
      fail(new Error(`could not start ${program.name} in ${folder}: ${error.message}`));
    });
    child.on('close', (status, signal) => {
      cancelKill();
      if (signal !== null) log.append(`\n${program.name} was ended by ${signal}\n`);
      finish({ ok: status === 0, log: log.toString() });
    });
  });
}

export function failure(program: Program, log: string): Error {
  return new Error(`${program.name} failed:\n${log.trim()}`);
}

/** Returns what the program printed, or throws that if it fails. */
export async function runOrThrow(
  program: Program,
  args: readonly string[],
  folder: string,
): Promise<string> {
  const { ok, log } = await run(program, args, folder);
  if (!ok) throw failure(program, log);
  return log;
}
