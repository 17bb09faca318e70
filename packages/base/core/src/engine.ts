import { HarnessRun, type BuiltHarness, type Tables } from '@ip/bench';
import type { VerilogFile } from '@ip/hdl';

export interface EngineJob {
  readonly harness: BuiltHarness;
  /** The design under test. */
  verilog(): VerilogFile[];
  readonly feeds: AsyncIterable<Tables>;
  /** Receives a VCD waveform in pieces. */
  readonly vcd?: (text: string) => void;
}

/** A simulator: it runs a harness on the rows of its feeds, and gives what is captured. */
export type Engine = (job: EngineJob) => AsyncIterable<Tables>;

/** The simulator of @ip/sim, which needs no toolchain. */
export async function* builtInEngine({ harness, feeds, vcd }: EngineJob): AsyncIterable<Tables> {
  const run = new HarnessRun(harness, { vcd });
  try {
    for await (const tables of feeds) yield* run.push(tables);
    yield* run.finish();
  } finally {
    run.simulator.close();
  }
}
