import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Refusal, quoted } from '@ip/common';
import { findProgram, requireProgram, type Program } from './programs.js';

/** `auto` takes each program from PATH if it is there, and its WebAssembly build otherwise. */
export type ToolChoice = 'auto' | 'native' | 'yowasp';

type SynthesisProgram = 'yosys' | 'nextpnr-ice40';

// Makes a YoWASP module act as the native program does, on the files of the working directory.
// It has a process to itself because a run blocks its thread, and would block Ctrl-C with it.
const launcher = `
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
const [url, name, ...args] = process.argv.slice(1);
const { commands, Exit } = await import(url);
const given = Object.fromEntries(readdirSync('.').map((file) => [file, readFileSync(file)]));
const print = (bytes) => bytes === null || process.stdout.write(Buffer.from(bytes));
try {
  const files = await commands[name](args, given, { stdout: print, stderr: print, decodeASCII: false });
  for (const [file, bytes] of Object.entries(files)) {
    if (bytes instanceof Uint8Array) writeFileSync(file, bytes);
  }
} catch (error) {
  if (!(error instanceof Exit)) console.error(String(error));
  process.exitCode = 1;
}
`;

function yowaspProgram(name: SynthesisProgram): Program {
  let entry: string;
  try {
    entry = createRequire(import.meta.url).resolve(`@yowasp/${name}`);
  } catch {
    throw new Refusal(`@yowasp/${name} is missing; install it, or the Debian package ${name}`);
  }
  const url = pathToFileURL(entry).href;
  return {
    name: `${name} (YoWASP)`,
    path: process.execPath,
    leadingArgs: ['--input-type=module', '--eval', launcher, '--', url, name],
  };
}

export function chooseProgram(name: SynthesisProgram, tools: ToolChoice): Program {
  switch (tools) {
    case 'auto':
      return findProgram(name) ?? yowaspProgram(name);
    case 'native':
      return requireProgram(name);
    case 'yowasp':
      return yowaspProgram(name);
    default:
      throw new Refusal(`tools is ${quoted(String(tools))}; use auto, native or yowasp`);
  }
}

/** Such as `yosys 0.23`, from the first version number in what the program says of itself. */
export function nameWithVersion(program: Program, banner: string): string {
  return `${program.name} ${/\d+\.\d+(\.\d+)?/.exec(banner)?.[0] ?? 'of unknown version'}`;
}
