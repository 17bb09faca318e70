import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { deinterlaceQuality } from './deinterlace-quality.js';
import { floatAccuracy } from './elementary-accuracy.js';
import { elementaryArea, elementaryGeneration } from './elementary-area.js';
import { firDaArea } from './fir-da-area.js';
import { memory, model } from './fir-model.js';
import { floatBatch } from './float-batch.js';
import { floatArea, floatLatency } from './float-circuits.js';
import { linkArea } from './link-area.js';
import { serialliteArea } from './seriallite-area.js';
import { rapidioArea } from './rapidio-area.js';
import { simulator } from './simulator.js';
import { startUp } from './start-up.js';
import { videoArea } from './video-area.js';
import { videoSpeed } from './video-speed.js';
import { viterbi, viterbiMemory } from './viterbi.js';

const benchmarks = {
  'start-up': startUp,
  model,
  memory,
  simulator,
  'fir-da-area': firDaArea,
  viterbi,
  'viterbi-memory': viterbiMemory,
  'float-batch': floatBatch,
  'float-area': floatArea,
  'float-latency': floatLatency,
  'float-accuracy': floatAccuracy,
  'elementary-area': elementaryArea,
  'elementary-generation': elementaryGeneration,
  'deinterlace-quality': deinterlaceQuality,
  'video-area': videoArea,
  'video-speed': videoSpeed,
  'link-area': linkArea,
  'seriallite-area': serialliteArea,
  'rapidio-area': rapidioArea,
};

function markdownTable(rows) {
  const cell = (value) =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(3)) : value;
  const names = Object.keys(rows[0]);
  const lines = [names, names.map(() => '---'), ...rows.map((row) => Object.values(row).map(cell))];
  return lines.map((line) => `| ${line.join(' | ')} |`).join('\n');
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
if (!wanted.every((name) => Object.hasOwn(benchmarks, name))) {
  console.error(`usage: npm run bench -- [${Object.keys(benchmarks).join('] [')}]`);
  process.exit(2);
}

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of wanted) {
  const folder = mkdtempSync(join(tmpdir(), 'ipcore-bench-'));
  try {
    console.log(`\n## ${name}\n\n${markdownTable(await benchmarks[name](folder))}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
