import { memorySink, range } from '@ip/common';
import { previewOf } from '@ip/core';
import { newFrame, writePictures } from '@ip/pictures';
import { videoClockedInput } from '@ip/video-clocked-input';
import { describe, expect, it } from 'vitest';
import { runFiles, sha256 } from '../../video/src/video.testing.js';
import { videoClockedOutput } from './index.js';

const still = {
  width: 35,
  height: 33,
  bits: 8,
  color: 'rgb',
  sampling: '444',
  hasAlpha: false,
  scan: 'progressive',
};
const clip = { ...still, width: 34, height: 65, bits: 10, color: 'ycbcr', sampling: '422' };

async function fileOf(name, format, count, lowest = 4) {
  const frames = range(count).map((time) =>
    newFrame(format).map((plane, index) =>
      plane.map((_, at) => lowest + ((at * 7 + 31 * time + index) % 240)),
    ),
  );
  const sink = memorySink(name);
  await writePictures(sink, format, frames);
  return { inputs: { [name]: sink.bytes() }, frames };
}

describe.each([videoClockedInput, videoClockedOutput])('$id', (core) => {
  it.each([
    ['a.png', still, 1, {}],
    ['a.png', { ...still, hasAlpha: true }, 1, { planeLayout: 'sequential', runtimeControl: true }],
    ['a.y4m', { ...clip, scan: 'topFirst' }, 3, { sync: 'embedded' }],
    ['a.y4m', { ...clip, scan: 'bottomFirst' }, 2, {}],
  ])(
    'returns the pictures of %s (%#), from the model and the RTL',
    async (name, format, count, values) => {
      const { inputs, frames } = await fileOf(name, format, count);
      const result = await runFiles(core, inputs, name, values);
      expect(result).toMatchObject({ format, frames, notes: [] });
      expect((await runFiles(core, inputs, name, values, { stall: 0.9 })).bytes).toEqual(
        result.bytes,
      );
    },
  );

  it('shows the picture before and after in its preview', async () => {
    for await (const [{ pictures }] of previewOf(
      core.configure({ width: 40, height: 32, interlaced: true }),
    )) {
      expect(sha256(pictures[1].rgba)).toBe(sha256(pictures[0].rgba));
    }
    expect.assertions(1);
  });
});

it('the input core clips what would be a sync code, and says so', async () => {
  const { inputs } = await fileOf('a.png', still, 1, 0);
  const { frames, notes } = await runFiles(videoClockedInput, inputs, 'b.png', {
    sync: 'embedded',
  });
  expect([frames[0][0][0], notes]).toEqual([
    1,
    ['samples with the values of sync codes were clipped'],
  ]);
});

it('the output core refuses a picture that is not of its mode', async () => {
  const { inputs } = await fileOf('a.png', still, 1);
  await expect(runFiles(videoClockedOutput, inputs, 'b.png', { width: 64 })).rejects.toThrow(
    "the input has frames of 35 x 33, but the core's mode has frames of 64 x 33",
  );
});
