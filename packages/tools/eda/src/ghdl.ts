import { requireProgram, run, runOrThrow, type Outcome } from './programs.js';
import { withSources, type SourceFile } from './sources.js';

export interface VhdlSimulationOptions {
  /** In any order. */
  readonly sources: readonly SourceFile[];
  readonly top: string;
  /** The working directory of the run. The build happens elsewhere. */
  readonly folder: string;
  /** Values for the generics of the top. */
  readonly generics?: Readonly<Record<string, number | boolean>>;
}

// numeric_std warns of every unknown operand, and data that has no reset starts unknown.
const runOptions = ['--ieee-asserts=disable', '--assert-level=error'];

/** Runs a VHDL-2008 testbench in GHDL. A compile error throws; a failed assertion gives `ok: false`. */
export function simulateVhdl(options: VhdlSimulationOptions): Promise<Outcome> {
  const { sources, top, folder, generics = {} } = options;
  const overrides = Object.entries(generics).map(([name, value]) => `-g${name}=${value}`);

  const work = async (buildFolder: string, files: string[]): Promise<Outcome> => {
    const ghdl = requireProgram('ghdl');
    const flags = ['--std=08', `--workdir=${buildFolder}`];
    const paths = files.map((file) => `${buildFolder}/${file}`);
    await runOrThrow(ghdl, ['-i', ...flags, ...paths], folder);
    await runOrThrow(ghdl, ['-m', ...flags, top], folder);
    return run(ghdl, ['-r', ...flags, top, ...overrides, ...runOptions], folder);
  };
  return withSources(sources, top, work, 'VHDL');
}

/** The notes of GHDL's own synthesis, which name each RAM and ROM. What it refuses throws. */
export function synthesizeVhdl(sources: readonly SourceFile[], top: string): Promise<string> {
  const work = (folder: string, files: string[]): Promise<string> =>
    runOrThrow(
      requireProgram('ghdl'),
      ['--synth', '--std=08', '--out=none', ...files, '-e', top],
      folder,
    );
  return withSources(sources, top, work, 'VHDL');
}
