// The Viterbi model as a whole process, on 171, 133 at 4 dB, beside libfec and VOLK.
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { resolveCode, testBlocks } from '@ip/trellis';
import { bestOf, cli, cpuSeconds, ipcore, timed } from './process.js';

const blockSteps = 10_000;
const partBlocks = 1000;

/** Terminated blocks end to end, which are also one stream. Returns the file and the sent bits. */
function record(folder, steps) {
  const input = join(folder, 'in.s8');
  const sent = new Uint8Array(steps);
  const options = {
    codes: [resolveCode()],
    termination: 'terminated',
    softBits: 3,
    bitsPerBlock: blockSteps - 6,
    blocks: partBlocks,
  };
  writeFileSync(input, '');
  for (let done = 0; done < steps;) {
    for (const { bits, symbols } of testBlocks({ ...options, seed: done })) {
      appendFileSync(input, new Int8Array(symbols));
      sent.set(bits, done);
      done += blockSteps;
    }
  }
  return { input, sent };
}

function errorRate(sent, bits) {
  if (bits.length !== sent.length) throw new Error(`${bits.length} bits for ${sent.length} sent`);
  let errors = 0;
  for (let index = 0; index < sent.length; index++) errors += sent[index] ^ bits[index];
  return (errors / sent.length).toExponential(2);
}

export function viterbi(folder) {
  const steps = 200e6;
  const { input, sent } = record(folder, steps);
  const peers = join(folder, 'peers');
  const source = join(import.meta.dirname, 'viterbi-peers.c');
  timed('cc', ['-O3', '-march=native', source, '-o', peers, '-lfec', '-lvolk']);

  const rates = {};
  const measure = (name, extension, command) => () => {
    const output = join(folder, `out${extension}`);
    const seconds = cpuSeconds(...command, output);
    if (extension === '.u8') rates[name] ??= errorRate(sent, readFileSync(output));
    rmSync(output);
    return seconds;
  };
  const ours = [process.execPath, cli, 'run', 'viterbi', '-i', input];
  const runs = [
    ['`ipcore run`, to .u8', '.u8', [...ours, '-o']],
    ['`ipcore run`, to .bin', '.bin', [...ours, '-o']],
    ['`ipcore run`, hybrid', '.u8', [...ours, '--set', 'architecture=hybrid', '-o']],
    ['`ipcore run`, 8 soft bits', '.u8', [...ours, '--set', 'softBits=8', '-o']],
    ['VOLK', '.u8', [peers, 'volk', blockSteps, input]],
    ['libfec', '.u8', [peers, 'libfec', blockSteps, input]],
  ];
  const best = bestOf(2, Object.fromEntries(runs.map((run) => [run[0], measure(...run)])));

  return Object.entries(best).map(([name, seconds]) => ({
    'whole process': name,
    'Mbit/s of CPU time': steps / seconds / 1e6,
    'times libfec': best.libfec / seconds,
    'times VOLK': best.VOLK / seconds,
    'bit error rate': rates[name] ?? '',
  }));
}

export function viterbiMemory(folder) {
  return [10e6, 100e6, 400e6].map((steps) => {
    const { input, sent } = record(folder, steps);
    const output = join(folder, 'out.u8');
    const { megabytes } = ipcore('run', 'viterbi', '-i', input, '-o', output);
    const bits = readFileSync(output);
    rmSync(input);
    return {
      'million bits': steps / 1e6,
      'peak memory, MB': megabytes,
      'bit error rate': errorRate(sent, bits),
      'in the last quarter': errorRate(sent.subarray(-steps / 4), bits.subarray(-steps / 4)),
    };
  });
}
