import { createReadStream } from 'node:fs';
import { appendFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Mismatch, rowCount, type Queue, type Tables } from '@ip/bench';
import type { Engine, EngineJob } from '@ip/core';
import { formatRows, parseRows, rowFileName, testbenchFile } from '@ip/export';
import { createScratchFolder, removeScratchFolder } from './scratch.js';
import { simulateVerilog, type Simulator } from './simulate.js';

const waveFile = 'wave.vcd';
/** From here on, Verilator's slower build pays for itself. */
const rowsWorthOptimising = 200_000;

/** Returns the number of rows. */
async function writeFeeds({ harness, feeds }: EngineJob, folder: string): Promise<number> {
  const pathOf = (queue: Queue): string => join(folder, rowFileName(harness.name, queue));
  for (const queue of harness.feeds) await writeFile(pathOf(queue), '');

  let rows = 0;
  for await (const tables of feeds) {
    for (const queue of harness.feeds) {
      rows += rowCount(tables[queue.name]);
      await appendFile(pathOf(queue), formatRows(queue, tables[queue.name]));
    }
  }
  return rows;
}

function readText(path: string): AsyncIterable<string> {
  return createReadStream(path, 'utf8');
}

async function* readCapture(path: string, queue: Queue): AsyncGenerator<Tables> {
  let partialLine = '';
  for await (const text of readText(path)) {
    const lines = (partialLine + text).split(/\r?\n/);
    partialLine = lines.pop()!;
    yield { [queue.name]: parseRows(queue, lines) };
  }
}

/** Runs the emitted Verilog. Rows pass through scratch files, so memory stays constant. */
export function externalEngine(simulator: Simulator): Engine {
  return async function* (job) {
    const { harness, vcd } = job;
    const testbench = testbenchFile(harness, { vcd: vcd && waveFile });
    const sources = [testbench, ...job.verilog()];
    const folder = createScratchFolder();
    try {
      const rows = await writeFeeds(job, folder);
      // Only a design that never stops talking can reach this.
      const timeout = Math.ceil(
        (1024 * (rows + 16) * (harness.quietClocks + 16)) / (1 - harness.stall),
      );
      const { ok, log } = await simulateVerilog({
        simulator,
        sources,
        top: `${harness.name}_tb`,
        folder,
        plusargs: ['nocheck', `timeout=${Math.min(timeout, Number.MAX_SAFE_INTEGER)}`],
        trace: vcd !== undefined,
        optimise: rows >= rowsWorthOptimising,
      });

      if (vcd !== undefined) for await (const text of readText(join(folder, waveFile))) vcd(text);
      const [, failure] = /^FAIL: (.*)/m.exec(log) ?? [];
      if (failure !== undefined) throw new Mismatch(`in ${simulator}: ${failure}`);
      if (!ok || !/^DONE/m.test(log)) throw new Error(`${simulator} stopped early:\n${log}`);

      for (const queue of harness.captures) {
        yield* readCapture(join(folder, rowFileName(harness.name, queue)), queue);
      }
    } finally {
      removeScratchFolder(folder);
    }
  };
}
