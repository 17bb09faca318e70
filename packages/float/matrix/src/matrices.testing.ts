import { collect, memorySink, memorySource } from '@ip/common';
import { matrixOf, numberOf, patternOf } from './index.js';

/** Quick to build, for tests of what does not depend on the format. */
export const narrow = { exponentWidth: 4, mantissaWidth: 3 };

export const fromHex = (rows) =>
  rows.map((row) => row.split(' ').map((word) => BigInt(`0x${word}`)));
export const toPatterns = (format, rows) => rows.map((row) => row.map((x) => patternOf(format, x)));
export const toNumbers = (format, rows) => rows.map((row) => row.map((x) => numberOf(format, x)));

export function randomMatrix(format, shape, random) {
  return matrixOf(shape, () => patternOf(format, 4 * random.fraction() - 2));
}

export async function simulated(core, jobs, options) {
  return (await collect(core.simulate([jobs], options))).flat();
}

/** What `ipcore run` does, on files that are given by name. */
export async function runFiles(core, files, { set = {}, output = 'out.csv' } = {}) {
  const sources = Object.entries(files).map(([name, content]) => memorySource(name, content, 37));
  const job = await core.declaration.files.open(sources);
  const configured = core.configure({ ...job.implied, ...set });
  const [sink, notes] = [memorySink(output), []];
  const results = configured.run(job.read(configured.config));
  await job.write(configured.config, sink, results, (note) => notes.push(note));
  const bytes = sink.bytes();
  return { bytes, text: new TextDecoder().decode(bytes), notes, implied: job.implied };
}
