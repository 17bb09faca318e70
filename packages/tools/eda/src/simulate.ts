import { join } from 'node:path';
import { Refusal, quoted } from '@ip/common';
import { requireProgram, run, runOrThrow, type Outcome } from './programs.js';
import { withSources, type SourceFile } from './sources.js';
import { buildWithVerilator } from './verilator.js';

export type Simulator = 'icarus' | 'verilator';

export interface SimulationOptions {
  readonly simulator: Simulator;
  readonly sources: readonly SourceFile[];
  readonly top: string;
  /** The working directory of the run. The build happens elsewhere. */
  readonly folder: string;
  /** Such as `+seed=3`. The plus sign may be left out. */
  readonly plusargs?: readonly string[];
  /** Whether `$dumpvars` writes a file. */
  readonly trace?: boolean;
  /** Verilator: a slower build and a faster run. Icarus has no such choice. */
  readonly optimise?: boolean;
}

export type SimulationResult = Outcome;

// Verilator has no X, so a missing reset shows only if state starts as junk.
// The seed has well-mixed bits: after a small one, the first values drawn are nearly all ones.
const seededJunk = ['+verilator+rand+reset+2', '+verilator+seed+1779033703'];

/** Compiles and runs a testbench. A compile error throws; `$fatal` gives `ok: false`. */
export function simulateVerilog(options: SimulationOptions): Promise<SimulationResult> {
  const { simulator, sources, top, folder, trace = false, optimise = false } = options;
  const plusargs = (options.plusargs ?? []).map((arg) => (arg.startsWith('+') ? arg : `+${arg}`));

  return withSources(sources, top, async (buildFolder, files) => {
    switch (simulator) {
      case 'icarus': {
        const [compiler, runtime] = [requireProgram('iverilog'), requireProgram('vvp')];
        await runOrThrow(compiler, ['-g2005', '-s', top, '-o', 'sim.vvp', ...files], buildFolder);
        const compiled = join(buildFolder, 'sim.vvp');
        // -N makes $stop a failure, as it is in Verilator.
        return run(runtime, ['-N', compiled, trace ? '-vcd' : '-none', ...plusargs], folder);
      }
      case 'verilator': {
        const path = await buildWithVerilator(buildFolder, files, { top, trace, optimise });
        return run({ name: 'the simulation', path }, [...seededJunk, ...plusargs], folder);
      }
      default:
        throw new Refusal(`the simulator is ${quoted(String(simulator))}; use icarus or verilator`);
    }
  });
}
