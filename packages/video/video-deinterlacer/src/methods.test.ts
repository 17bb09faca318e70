import { range } from '@ip/common';
import { lacks } from '@ip/testing';
import { setGo, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import {
  clip,
  fieldFrom,
  filtered,
  flatFields,
  interlaced,
} from '../../deinterlacing/src/fields.testing.js';
import { knownFields, topRows } from '../../deinterlacing/src/fields.testing.js';
import {
  framesIn,
  readPictures,
  runBoth,
  runFiles,
  sha256,
} from '../../video/src/video.testing.js';
import { videoDeinterlacer } from './index.js';

const grey = { width: 32, height: 32, planesInParallel: 1, outputRate: 'field' };
const configure = (values) => videoDeinterlacer.configure({ ...grey, ...values });
const motion = (motionBleed, motionShift) => ({
  algorithm: 'motionAdaptive',
  motionBleed,
  motionShift,
});

it.each([
  [
    { algorithm: 'bobDuplicate' },
    2,
    '409bb8429c67f4903f06a502fe1d5634befbe010f177f77a82a31403ce4d2840',
  ],
  [
    { algorithm: 'bobInterpolate' },
    1,
    '0bc55d19d6bfb1c23ee14d44a59b2d17dc3f04a8c7e87b341641c318d5adae3d',
  ],
  [
    { algorithm: 'bobInterpolate' },
    2,
    '7b0a4d4f1fc3461210595d4877fcb3c176527556524c1e8644c4884d8dd0c2db',
  ],
  [{ algorithm: 'weave' }, 2, '9bc081c2f9da2df2e043a453c30e295d839e113a3e6bf8177f748663ca9f4c0f'],
  [motion(false, 1), 7, 'c68cda9b5a5a2f963fdbc86deabae27cadba95e7e742aeecf2d2820745b14265'],
  [motion(false, 3), 7, 'efb6f4c446b94e4938ec914c9e463207eacd8bc3594f124bd339beac4eae124d'],
  [motion(true, 1), 7, '3b11fba88a8ac54fd3a25f99dd660f84dd1d135a2dea1c7c406410300929df22'],
  [motion(true, 3), 7, '8c2e946bfb86c7f6a40e0786353a58450835b3d81895440afb168a57aca64644'],
])('gives the known answer for %j after %i fields', async (values, fields, digest) => {
  const frames = framesIn(await runBoth(configure(values), knownFields(fields)));
  expect(sha256(frames.at(-1)[0])).toBe(digest);
});

describe('motion adaptive', () => {
  const size = { width: 12, height: 4 };
  /** Three fields of white, so that all of the fourth is moving. */
  const afterWhite = (...planes) => [
    ...range(3).flatMap((index) =>
      fieldFrom(size, (index + 1) % 2, ...planes.map(() => () => 255)),
    ),
    ...fieldFrom(size, 0, ...planes),
  ];
  const edge = (x, y) => (x > 2 + y ? 100 : 0);

  it('gives a still picture exactly', async () => {
    const picture = (x, y) => (91 * x * y + 57 * y) % 256;
    const fields = range(5).flatMap((index) => fieldFrom(size, index % 2, picture));
    const frame = range(96).map((at) => picture(at % 12, Math.floor(at / 12)));
    const frames = framesIn(await runBoth(configure(motion(true, 0)), fields));
    expect(frames.map(([plane]) => [...plane])).toEqual([frame, frame]);
  });

  it('follows a diagonal edge, but with 4:2:2 only in luma', async () => {
    const third = (plane) => [...plane.subarray(36, 48)];
    const sharp = range(12).map((x) => edge(x, 3));
    const blurred = range(12).map((x) => (edge(x, 2) + edge(x, 4)) / 2);
    for (const chroma422 of [false, true]) {
      const core = configure({
        ...motion(false, 0),
        planesInParallel: 1,
        planesInSequence: 2,
        chroma422,
      });
      const [[chroma, luma]] = framesIn(await runBoth(core, afterWhite(edge, edge)));
      expect([third(chroma), third(luma)]).toEqual([chroma422 ? blurred : sharp, sharp]);
    }
  });

  it('with bleed, lets motion fall by halves', async () => {
    const fields = flatFields([200, 200, 0, 200, ...range(8).map((index) => (index % 2) * 200)]);
    const filled = async (bleeds) =>
      topRows(framesIn(await runBoth(configure(motion(bleeds, 1)), fields)))
        .filter((_, index) => index % 2 === 0)
        .map(([top]) => top);
    expect(await filled(false)).toEqual([200, 0, 0, 0, 0]);
    expect(await filled(true)).toEqual([200, 99, 49, 24, 12]);
  });

  it.each([8, 20])('takes its mix from the registers, at %i bits', async (bitsPerSample) => {
    const core = configure({ ...motion(false, 1), motionControl: true, bitsPerSample });
    const fields = flatFields([0, 200, 0, 200, 0, 200, 0]).map((event) =>
      event.kind === 'video' && bitsPerSample > 8
        ? { ...event, planes: [Uint32Array.from(event.planes[0])] }
        : event,
    );
    const events = [
      ...[writeRegister(3, 0xffff), setGo(true), ...fields.slice(0, 8)],
      ...[writeRegister(2, 1), ...fields.slice(8, 10)],
      ...[writeRegister(3, 0x4000), ...fields.slice(10, 12)],
      ...[writeRegister(3, 0), ...fields.slice(12)],
    ];
    expect(topRows(framesIn(await runBoth(core, events)))).toEqual([
      [0, 200],
      [0, 0],
      [50, 200],
      [0, 200],
    ]);
  });
});

describe.skipIf(lacks('ffmpeg'))('on files', () => {
  const source = () => clip('testsrc2=s=64x48:r=50', 8);
  const run = (bytes, values) =>
    runFiles(videoDeinterlacer, { 'in.y4m': bytes }, 'out.y4m', values);
  const byFfmpeg = async (bytes, filter) =>
    (await readPictures('a.y4m', filtered(bytes, filter))).frames;

  it.each(['top', 'bottom'])('bobs and weaves as ffmpeg does, %s field first', async (order) => {
    const fields = interlaced(source(), order);
    const doubled = await run(fields, { outputRate: 'field' });
    expect(doubled.frames).toEqual(
      await byFfmpeg(fields, 'separatefields,scale=iw:2*ih:flags=neighbor'),
    );
    expect(doubled.format).toMatchObject({
      scan: 'progressive',
      frameRate: { numerator: 50, denominator: 1 },
    });

    const woven = await run(fields, { outputRate: 'field', algorithm: 'weave' });
    expect(woven.frames).toEqual(await byFfmpeg(fields, `separatefields,doubleweave=${order}`));
    expect(woven.notes).toEqual(['weave makes its first frame after 1 field']);
  });

  it("interpolates F0 as ffmpeg's pp=li does, above the last row", async () => {
    const fields = interlaced(source());
    const luma = (frames) => frames.map(([plane]) => plane.slice(0, -64));
    const { frames } = await run(fields, { algorithm: 'bobInterpolate' });
    expect(luma(frames)).toEqual(luma(await byFfmpeg(fields, 'pp=li')));
  });

  it('loses no frame to triple buffering', async () => {
    const whole = source();
    for (const fields of [interlaced(whole), interlaced(whole, 'bottom'), whole]) {
      for (const algorithm of ['bobInterpolate', 'weave', 'motionAdaptive']) {
        for (const outputRate of ['frameF0', 'frameF1', 'field']) {
          const values = { algorithm, outputRate, passthrough: true };
          const { bytes } = await run(fields, { ...values, buffering: 'triple' });
          expect(sha256(bytes)).toBe(
            sha256((await run(fields, { ...values, buffering: 'double' })).bytes),
          );
        }
      }
    }
  });

  it('says what to do with a progressive clip, or fields of unequal height', async () => {
    await expect(run(source(), {})).rejects.toThrow(/progressive.*passthrough=true.*setfield=tff/);
    const odd = filtered(interlaced(source()), 'crop=64:47:0:0');
    await expect(run(odd, { algorithm: 'weave' })).rejects.toThrow(/unequal height.*crop=64:46/);
    expect((await run(odd, {})).format.height).toBe(48);
  });
});
