import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../config/workspace.js';
import { node } from './steps.js';

const rate = 48_000;
const tones = [1000, 18_000];
const amplitude = 12_000;

function ipcore(...args) {
  console.log(`\n$ ipcore ${args.join(' ')}`);
  node('apps/cli/bin/ipcore.js', args);
}

/** The amplitude of one frequency among samples. */
function level(samples, cyclesPerSample) {
  const part = (wave) =>
    samples.reduce((sum, sample, at) => sum + sample * wave(2 * Math.PI * cyclesPerSample * at), 0);
  return (2 * Math.hypot(part(Math.cos), part(Math.sin))) / samples.length;
}

/** Takes a filter from parameters to Verilog, with nothing but Node. */
export function demonstrate() {
  const path = (name) => `out/demo/${name}`;
  const read = (name) => readFileSync(join(root, path(name)), 'utf8');
  const samples = Array.from({ length: rate }, (_, time) =>
    tones.reduce((sum, hz) => sum + amplitude * Math.sin((2 * Math.PI * hz * time) / rate), 0),
  );
  mkdirSync(join(root, path('')), { recursive: true });
  writeFileSync(join(root, path('tones.txt')), `${samples.map(Math.round).join('\n')}\n`);
  console.log(`Halving the rate of two tones, ${tones.join(' and ')} Hz, sampled at ${rate} Hz.`);

  const filter = ['fir', '--preset', 'half-band-decimator'];
  ipcore('run', ...filter, '-i', path('tones.txt'), '-o', path('model.txt'));
  const settled = read('model.txt').trim().split('\n').map(Number).slice(-2400);
  for (const hz of tones) {
    const decibels = 20 * Math.log10(level(settled, (2 * hz) / rate) / amplitude);
    console.log(`The ${hz} Hz tone comes out at ${Math.round(decibels) + 0} dB.`);
  }

  ipcore('run', ...filter, '-i', path('tones.txt'), '-o', path('rtl.txt'), '--engine', 'rtl');
  if (read('rtl.txt') !== read('model.txt')) throw new Error('the RTL and the model differ');
  console.log('The simulated hardware gives the same bytes as the model.');

  ipcore('generate', ...filter, '-o', path('hardware'));
  console.log('\nNext: npm start -- --help');
}
