// What the tests of video cores share.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { collect, memorySink, memorySource, range } from '@ip/common';
import { openPictures } from '@ip/pictures';
import { expect } from 'vitest';
import { controlPacket, newSamples, videoLines, videoPacket } from './index.js';

/** The picture of the known answers: one plane, which `time` varies. */
export function knownPlane({ width, height }, bits = 8, time = 0) {
  return newSamples(bits, width * height).map((_, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    return (37 * x + 101 * y + 13 * x * y + 29 * time * (x >> 3)) % 2 ** bits;
  });
}

/** A control packet and a frame whose planes all differ. */
export function knownFrame(size, { planes = 3, bits = 8, interlace = undefined, time = 0 } = {}) {
  const samples = range(planes).map((index) =>
    knownPlane(size, bits, time).map((sample) => (sample + 85 * index) % 2 ** bits),
  );
  return [controlPacket(size, interlace), videoPacket(samples)];
}

/** Of the samples as 16-bit words, low byte first. */
export function sha256(samples) {
  return createHash('sha256')
    .update(new Uint8Array(Uint16Array.from(samples).buffer))
    .digest('hex');
}

/** Runs events through the model and the RTL, expects the same of both, and gives the results. */
export async function runBoth(core, events, options = { stall: 0.3 }) {
  const results = core.model().push(events);
  const simulated = (await collect(core.simulate([events], options))).flat();
  const { links } = core.config;
  expect(videoLines(links, simulated)).toEqual(videoLines(links, results));
  return results;
}

const ofKind = (results, kind, port) =>
  results.filter((result) => result.kind === kind && (result.port ?? 0) === port);

/** The planes of each video packet. */
export const framesIn = (results, port = 0) =>
  ofKind(results, 'video', port).map(({ planes }) => planes);

export const controlsIn = (results, port = 0) =>
  ofKind(results, 'control', port).map(({ width, height, interlace }) => ({
    width,
    height,
    interlace,
  }));

export const repliesIn = (results, port = 0) =>
  ofKind(results, 'reply', port).map(({ data }) => data);

/** What `ipcore run` does, in memory. `inputs` holds each file's bytes by its name. */
export async function runFiles(core, inputs, outputName, values = {}, simulation = undefined) {
  const sources = Object.entries(inputs).map(([name, bytes]) => memorySource(name, bytes));
  const job = await core.declaration.files.open(sources);
  const configured = core.configure({ ...job.implied, ...values });
  const input = job.read(configured.config);
  const results =
    simulation === undefined
      ? configured.run(input, { reuseOutput: true })
      : configured.simulate(input, simulation);
  const [sink, notes] = [memorySink(outputName), []];
  await job.write(configured.config, sink, results, (note) => notes.push(note));
  return { bytes: sink.bytes(), notes, ...(await readPictures(outputName, sink.bytes())) };
}

export async function readPictures(name, bytes) {
  const { format, frames } = await openPictures(memorySource(name, bytes));
  return { format, frames: await collect(frames) };
}

/** The largest difference between the samples of two frames. */
export function largestDifference(planes, others) {
  expect(planes.map(({ length }) => length)).toEqual(others.map(({ length }) => length));
  const within = (plane, other) =>
    plane.reduce((most, sample, at) => Math.max(most, Math.abs(sample - other[at])), 0);
  return Math.max(...planes.map((plane, index) => within(plane, others[index])));
}

/** What ffmpeg writes for this input. Arguments are parted at blanks. */
export function ffmpeg(args, input = undefined) {
  const all = ['-v', 'error', ...args.split(' '), '-strict', '-1', '-'];
  return execFileSync('ffmpeg', all, { input, maxBuffer: 1 << 28 });
}

/** ImageMagick's photograph of a rose, 70 x 46, as a file of this kind. */
export function rose(kind = 'ppm', ...options) {
  return execFileSync('convert', ['rose:', ...options, `${kind}:-`]);
}
