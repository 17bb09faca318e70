import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Random, range } from '@ip/common';
import { generate } from '@ip/export';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { expect, it } from 'vitest';
import { unevenTaps } from './fir.testing.js';
import { fir } from './index.js';

const count = Number(process.env.IPCORE_RANDOM ?? 3);
const wide = { coefficients: unevenTaps, coefficientWidth: 32, inputWidth: 32 };
const short = { coefficients: unevenTaps, outputLsbDrop: 1, outputMsbDrop: 3 };
const cases = [
  wide,
  { ...wide, outputLsbDrop: 40, outputMsbDrop: 4, outputLsbRounding: 'halfUp' },
  { ...short, outputLsbRounding: 'round', channels: 3, clocksPerSample: 2, decimation: 2 },
  { ...short, outputLsbRounding: 'convergent', outputMsbRounding: 'saturate', samplesPerClock: 2 },
  {
    coefficients: [
      [1, 0, -1],
      [2, 0, -2],
    ],
    symmetry: 'antisymmetric',
    coefficientAccess: 'write',
  },
  ...range(count).map((seed) => fir.declaration.bench.randomParams(new Random(seed))),
];

it.skipIf(lacks('octave-cli')).each(cases)('gives what the RTL does, case %#', async (params) => {
  const folder = scratchFolder();
  for (const { path, text } of await generate(fir.configure(params), 'mine')) {
    writeFileSync(join(folder, basename(path)), text);
  }
  runTool('octave-cli', ['--norc', '--quiet', 'mine_model.m'], folder);

  const read = (name) => readFileSync(join(folder, name), 'utf8');
  expect(read('mine_model_output.txt')).toBe(read('mine_output_expected.txt'));
});
