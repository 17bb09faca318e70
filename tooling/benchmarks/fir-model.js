// The FIR model as a whole process, from .s16 to .s32, beside numpy.convolve on float64.
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '@ip/common';
import { bestOf, ipcore, timed } from './process.js';
import { firParams } from './workloads.js';

const blockSamples = 1e6;

const numpyScript = `
import json, sys, time
import numpy as np
taps = np.array(json.load(open(sys.argv[1]))['coefficients'], np.float64)
x = np.fromfile(sys.argv[2], '<i2').astype(np.float64)
start = time.perf_counter()
y = np.convolve(x, taps)[:len(x)]
print(time.perf_counter() - start)
np.floor(y / 64).astype('<i4').tofile(sys.argv[3])`;

function prepare(folder, samples) {
  const [config, input] = [join(folder, 'fir.json'), join(folder, 'in.s16')];
  writeFileSync(config, JSON.stringify({ ...firParams(64), outputLsbDrop: 6 }));
  const random = new Random(2);
  const block = Int16Array.from({ length: blockSamples }, () => random.uint32());
  writeFileSync(input, '');
  for (let done = 0; done < samples; done += blockSamples) appendFileSync(input, block);

  const output = join(folder, 'ours.s32');
  const run = () => {
    rmSync(output, { force: true });
    return ipcore('run', 'fir', '--config', config, '-i', input, '-o', output);
  };
  return { config, input, output, run };
}

export function model(folder) {
  const samples = 200e6;
  const { config, input, output, run } = prepare(folder, samples);
  const theirs = join(folder, 'numpy.s32');
  // Some machines pin OpenBLAS to an old processor, which would flatter us.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  let convolveAlone = Infinity;

  const best = bestOf(3, {
    ours: () => run().seconds,
    numpy() {
      rmSync(theirs, { force: true });
      const args = ['-c', numpyScript, config, input, theirs];
      const { seconds, printed } = timed('/usr/bin/python3', args, { env });
      convolveAlone = Math.min(convolveAlone, Number(printed));
      return seconds;
    },
  });
  if (!readFileSync(output).equals(readFileSync(theirs))) throw new Error('the results differ');

  const row = (what, seconds) => ({
    what,
    'M samples/s': samples / seconds / 1e6,
    'ipcore is faster by': seconds / best.ours,
  });
  return [
    row('`ipcore run`, whole process', best.ours),
    row('numpy, whole process', best.numpy),
    row('`numpy.convolve` alone', convolveAlone),
  ];
}

export function memory(folder) {
  return [100e6, 1000e6].map((samples) => {
    const { seconds, megabytes } = prepare(folder, samples).run();
    return { 'input, MB': (2 * samples) / 1e6, seconds, 'peak memory, MB': megabytes };
  });
}
