import { memorySink, memorySource, collect } from '@ip/common';
import { previewOf } from '@ip/core';
import { newFrame, stillFormat, writePictures } from '@ip/pictures';
import { describe, expect, it } from 'vitest';
import { controlPacket, picturesOf, videoPacket } from '../index.js';
import { testChart } from '../preview.js';
import { relay } from '../relay.testing.js';
import { controlsIn, framesIn, runFiles } from '../video.testing.js';

/** Plane p of frame t counts up from 64 p + t. */
async function fileOf(name, format, count = 1) {
  const frames = Array.from({ length: count }, (_, time) =>
    newFrame(format).map((plane, index) =>
      plane.map((_, at) => (64 * index + time + at) % 2 ** format.bits),
    ),
  );
  const sink = memorySink(name);
  await writePictures(sink, format, frames);
  return { inputs: { [name]: sink.bytes() }, frames };
}

const size = { width: 4, height: 4 };
const clip = (sampling, changes = {}) => ({
  ...stillFormat(size, 8, 'ycbcr'),
  sampling,
  ...changes,
});

async function eventsOf(name, format) {
  const { inputs } = await fileOf(name, format);
  const job = await relay.declaration.files.open([memorySource(name, inputs[name])]);
  const core = relay.configure(job.implied);
  return { core, implied: job.implied, events: (await collect(job.read(core.config))).flat() };
}

describe('colour patterns', () => {
  it.each([
    [
      'a.ppm',
      stillFormat(size, 8, 'rgb'),
      [
        [128, 129, 130, 131],
        [64, 65, 66, 67],
        [0, 1, 2, 3],
      ],
    ],
    [
      'a.y4m',
      clip('444'),
      [
        [64, 65, 66, 67],
        [128, 129, 130, 131],
        [0, 1, 2, 3],
      ],
    ],
    [
      'a.y4m',
      clip('422'),
      [
        [64, 128, 65, 129],
        [0, 1, 2, 3],
      ],
    ],
    [
      'a.y4m',
      clip('420'),
      [
        [0, 2, 4, 6],
        [64, 65, 128, 129],
        [1, 3, 5, 7],
      ],
    ],
  ])('start as the protocol says, %#', async (name, format, starts) => {
    const { events, implied } = await eventsOf(name, format);
    expect(framesIn(events)[0].map((plane) => [...plane.subarray(0, 4)])).toEqual(starts);
    expect(controlsIn(events)).toEqual([{ ...size, interlace: 3 }]);
    expect(implied).toEqual({
      width: 32,
      height: 32,
      bitsPerSample: 8,
      planesInParallel: starts.length,
    });
  });

  it('sends the odd rows first for a clip that says so', async () => {
    const { events } = await eventsOf('a.y4m', clip('444', { height: 3, scan: 'bottomFirst' }));
    expect(controlsIn(events)).toEqual([
      { width: 4, height: 1, interlace: 0b1100 },
      { width: 4, height: 2, interlace: 0b1000 },
    ]);
    expect(framesIn(events).map((planes) => [...planes[2]])).toEqual([
      [4, 5, 6, 7],
      [0, 1, 2, 3, 8, 9, 10, 11],
    ]);
  });
});

it.each([
  ['a.png', stillFormat(size, 16, 'rgb', true), 1],
  ['a.pgm', stillFormat(size, 10, 'gray'), 2],
  ['a.y4m', clip('422', { bits: 10, scan: 'topFirst', height: 5 }), 3],
  [
    'a.y4m',
    clip('420', {
      scan: 'bottomFirst',
      height: 8,
      frameRate: { numerator: 30_000, denominator: 1001 },
    }),
    3,
  ],
])('gives %s back unchanged, from the model and the RTL, %#', async (name, format, count) => {
  const { inputs } = await fileOf(name, format, count);
  for (const simulation of [undefined, { stall: 0.3 }]) {
    const { bytes, notes } = await runFiles(relay, inputs, name, {}, simulation);
    expect(bytes).toEqual(inputs[name]);
    expect(notes).toEqual([]);
  }
});

it('says what it changed to fit the parameters', async () => {
  const { inputs } = await fileOf('a.png', stillFormat({ width: 16, height: 16 }, 8, 'gray', true));
  const { frames, notes } = await runFiles(relay, inputs, 'b.ppm', {
    planesInParallel: 3,
    bitsPerSample: 10,
  });
  expect(frames[0].map((plane) => [plane[1], plane[255]])).toEqual(new Array(3).fill([4, 1023]));
  expect(notes.join('\n')).toMatch(/alpha.*\n.*grey.*\n.*from 8 to 10 bits/);
});

it.each([
  [
    clip('422'),
    { planesInParallel: 3 },
    'a.y4m needs 2 planes on a stream, but the core is set for 3',
  ],
  [clip('422', { width: 5 }), {}, 'a.y4m is 5 x 4, but 4:2:2 needs an even width'],
  [
    clip('420', { height: 6, scan: 'topFirst' }),
    {},
    "a multiple of 4; convert it with ffmpeg's `-vf crop=4:4`",
  ],
  [clip('444', { height: 5, scan: 'topFirst' }), { isFixed: true }, /4 x 3 and 4 x 2, .*crop=4:4/],
  [
    clip('444'),
    { isFixed: true },
    "frames of 4 x 4, but width and height fix the core's size at 32 x 32; if they cannot be set",
  ],
])('refuses a clip that the core cannot take, %#', async (format, values, message) => {
  const { inputs } = await fileOf('a.y4m', format);
  await expect(runFiles(relay, inputs, 'b.y4m', values)).rejects.toThrow(message);
});

it('doubles the rows of a last field that has no partner', async () => {
  const field = (interlace, ...samples) => [
    controlPacket({ width: 1, height: samples.length }, interlace),
    videoPacket([Uint8Array.from(samples)]),
  ];
  const [notes, stream] = [[], { bits: 8, parallel: 1, sequence: 1 }];
  const options = { base: stillFormat(size, 8, 'gray'), note: (note) => notes.push(note) };
  const pictures = await collect(
    picturesOf([field(8, 1, 3), field(12, 2, 4), field(8, 5, 6)], stream, options),
  );
  expect(pictures.map(({ frame }) => [...frame[0]])).toEqual([
    [1, 2, 3, 4],
    [5, 5, 6, 6],
  ]);
  expect(notes).toHaveLength(1);
});

it("previews the user's picture, or else a chart, before and after", async () => {
  const { core, events } = await eventsOf('a.ppm', stillFormat(size, 8, 'rgb'));
  const adding = relay.configure({ ...core.params, runtimeControl: true });
  const [[{ pictures }]] = await collect(
    previewOf(adding, [[{ kind: 'write', address: 0, data: 1 }], events]),
  );
  expect(pictures.map(({ label, rgba }) => [label, ...rgba.subarray(0, 3)])).toEqual([
    ['Before', 0, 64, 128],
    ['After', 1, 65, 129],
  ]);
  const [[chart]] = await collect(
    previewOf(relay.configure({ planesInParallel: 2, isFixed: true })),
  );
  expect(chart.pictures[1]).toEqual({ ...chart.pictures[0], label: 'After', width: 32 });
});

it('keeps the chart small for a core that takes huge frames', () => {
  const stream = { bits: 8, parallel: 1, sequence: 1 };
  const { format } = testChart(stream, { largest: { width: 32_768, height: 33 } });
  expect(format).toMatchObject({ width: 2600, height: 32 });
});
