import { range } from '@ip/common';
import { flatten } from '@ip/hdl';
import { controlPacket, readRegister, setGo, videoPacket, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { controlsIn, framesIn, repliesIn, runBoth } from '../../video/src/video.testing.js';
import { videoMixer } from './index.js';

const grey = (values) =>
  videoMixer.configure({ planesInParallel: 1, width: 32, height: 32, ...values });
const video = (port, samples) => ({ ...videoPacket([Uint8Array.from(samples)]), port });
const control = (port, width, height, interlace = 3) => ({
  ...controlPacket({ width, height }, interlace),
  port,
});
const picture = (port, rows) => [
  control(port, rows[0].length, rows.length),
  video(port, rows.flat()),
];
const flat = (width, height, value) => range(height).map(() => range(width).map(() => value));
const user = (port, type) => ({ kind: 'other', type, symbols: [port], port });
const place = (layer, x, y, active = 1) =>
  [x, y, active].map((value, index) => writeRegister(3 * layer - 1 + index, value));
const samplesIn = (results) => framesIn(results).map(([plane]) => [...plane]);
const kindsIn = (results) => results.map(({ kind, type }) => type ?? kind);

describe('the mixer', () => {
  it('puts higher layers on top, each at the size and place of that frame', async () => {
    const results = await runBoth(grey({ layers: 3 }), [
      ...[...place(1, 1, 0), ...place(2, 2, 1), setGo(true)],
      ...[
        ...picture(0, flat(4, 3, 9)),
        ...picture(1, [
          [1, 2],
          [3, 4],
        ]),
        ...picture(2, [[5, 6]]),
      ],
      ...place(1, 0, 1),
      ...[...picture(0, flat(3, 2, 8)), ...picture(1, [[1]]), ...picture(2, [[7]])],
    ]);
    expect(samplesIn(results)).toEqual([
      [9, 1, 2, 9, 9, 3, 5, 6, 9, 9, 9, 9],
      [8, 8, 8, 1, 8, 7],
    ]);
    expect(controlsIn(results).map(({ width }) => width)).toEqual([4, 3]);
  });

  it('starts from the places and the size in its parameters, and reaches the last pixel', async () => {
    const core = grey({ layerX: [31], layerY: [31] });
    const events = [
      writeRegister(4, 1),
      setGo(true),
      video(0, flat(32, 32, 9).flat()),
      ...picture(1, [[1]]),
    ];
    const results = await runBoth(core, [...events, readRegister(2)]);
    expect(samplesIn(results)).toEqual([[...flat(1023, 1, 9)[0], 1]]);
    expect(repliesIn(results)).toEqual([31]);
  });

  it('leaves a layer unread, discards it or shows it', async () => {
    const layer = [1, 2].flatMap((value) => [user(1, value), ...picture(1, [[value]])]);
    const frames = [0, 2, 0, 1, 0].flatMap((active) => [writeRegister(4, active), video(0, [9])]);
    const results = await runBoth(grey(), [setGo(true), ...layer, control(0, 1, 1), ...frames]);
    expect(samplesIn(results)).toEqual([[9], [9], [9], [2], [9]]);
    expect(kindsIn(results)).toEqual([
      'control',
      'video',
      1,
      'video',
      'video',
      2,
      'video',
      'video',
    ]);
  });

  it('passes other packets layer by layer, reads Active before Go and places after it', async () => {
    const results = await runBoth(grey({ layers: 3 }), [
      ...[...place(1, 0, 0), ...place(2, 0, 0)],
      ...[user(2, 14), ...picture(2, [[2]]), user(1, 1), ...picture(1, [[1]])],
      ...[user(0, 13), ...picture(0, [[9, 9, 9]]), readRegister(1)],
      ...[...place(2, 2, 0, 0), setGo(true)],
    ]);
    expect(kindsIn(results)).toEqual([13, 'control', 1, 14, 'reply', 'video']);
    expect([samplesIn(results), repliesIn(results)]).toEqual([[[1, 9, 2]], [0]]);
  });

  it('holds its settings through a frame', async () => {
    const during = { after: 2, accesses: [...place(1, 0, 0, 2), readRegister(1)] };
    const results = await runBoth(grey(), [
      ...[...place(1, 4, 0), setGo(true), ...picture(1, [[1]]), control(0, 5, 1)],
      { ...video(0, [9, 9, 9, 9, 9]), during },
    ]);
    expect([samplesIn(results), repliesIn(results)]).toEqual([[[9, 9, 9, 9, 1]], [1]]);
  });

  it('stacks twelve layers with no memory', async () => {
    const core = grey({ layers: 12 });
    const upper = range(12).slice(1);
    const results = await runBoth(core, [
      ...upper.flatMap((layer) => place(layer, layer, 0)),
      setGo(true),
      ...upper.flatMap((layer) => picture(layer, flat(2, 1, layer))),
      ...picture(0, flat(14, 1, 99)),
    ]);
    expect(samplesIn(results)).toEqual([[99, ...upper, 11, 99]]);
    expect(flatten(core.design()).memories).toEqual([]);
  });

  it('discards what overhangs', async () => {
    const frame = [
      ...picture(0, flat(3, 3, 9)),
      ...picture(1, [
        [1, 2, 3],
        [4, 5, 6],
        [7, 7, 7],
      ]),
    ];
    const results = await runBoth(grey(), [...place(1, 1, 1), setGo(true), ...frame, ...frame]);
    expect(samplesIn(results)).toEqual(range(2).map(() => [9, 9, 9, 9, 1, 2, 9, 4, 5]));
  });

  it('finishes the row of a short background, pads a short layer, and stays in step', async () => {
    const results = await runBoth(grey(), [
      ...[...place(1, 0, 0), setGo(true), control(0, 3, 3), control(1, 1, 3)],
      ...[4, 9, 14, 9].map((length) => video(0, flat(length, 1, 9)[0])),
      ...[[1, 2, 3], [4], [5, 6, 7, 8, 8], [1, 2, 3]].map((samples) => video(1, samples)),
    ]);
    expect(samplesIn(results)).toEqual([
      [1, 9, 9, 2, 0, 0],
      [4, 9, 9, 0, 9, 9, 0, 9, 9],
      [5, 9, 9, 6, 9, 9, 7, 9, 9],
      [1, 9, 9, 2, 9, 9, 3, 9, 9],
    ]);
  });

  it('mixes fields as frames', async () => {
    const results = await runBoth(grey(), [
      ...[...place(1, 0, 1), setGo(true)],
      ...[control(0, 1, 3, 0b1101), video(0, [9, 9, 9]), control(1, 1, 1, 0b1001), video(1, [1])],
    ]);
    expect(samplesIn(results)).toEqual([[9, 1, 9]]);
    expect(controlsIn(results)).toEqual([{ width: 1, height: 3, interlace: 0b1101 }]);
  });

  it.each([
    [{ layerX: [1, 2] }, 'found 2 values'],
    [{ layerY: [32] }, 'outside a height of 32'],
    [{ alphaBits: 4 }, 'no effect without alphaBlending'],
    [{ alphaBlending: true, alphaBits: 3 }, 'one of 2, 4, 8'],
  ])('refuses %j', (values, message) => {
    expect(() => grey(values)).toThrow(message);
  });
});

describe('alpha blending', () => {
  // Layer, background, alpha and the result.
  it.each([
    [
      2,
      [
        [200, 40, 0, 200],
        [200, 40, 1, 160],
        [200, 40, 2, 120],
        [200, 40, 3, 40],
      ],
    ],
    [
      4,
      [
        [200, 40, 0, 200],
        [200, 40, 1, 190],
        [200, 40, 8, 120],
        [200, 40, 14, 60],
        [200, 40, 15, 40],
      ],
    ],
    [
      8,
      [
        [200, 40, 1, 199],
        [200, 40, 128, 120],
        [200, 40, 254, 41],
        [200, 40, 255, 40],
        [1, 0, 128, 1],
        [255, 255, 77, 255],
      ],
    ],
  ])('gives the known answers at %i bits', async (alphaBits, cases) => {
    const [layer, below, alpha, expected] = range(4).map((column) =>
      cases.map((each) => each[column]),
    );
    const results = await runBoth(grey({ alphaBlending: true, alphaBits }), [
      ...[...place(1, 0, 0), setGo(true), ...picture(0, [below]), ...picture(1, [layer])],
      ...[control(3, 7, 7), user(3, 1), video(3, alpha), video(2, [1, 2, 3])],
    ]);
    expect(samplesIn(results)).toEqual([expected]);
    expect(kindsIn(results)).toEqual(['control', 'video']);
  });

  it('weighs the background by alpha over 256, but wholly at 255', async () => {
    const wide = (port, value) => ({ ...videoPacket([new Uint32Array(4).fill(value)]), port });
    const results = await runBoth(grey({ alphaBlending: true, bitsPerSample: 20 }), [
      ...[...place(1, 0, 0), setGo(true), control(0, 4, 1), control(1, 4, 1)],
      ...[wide(0, 256 * 4095), wide(1, 0), video(3, [255, 254, 253, 0])],
    ]);
    expect(samplesIn(results)).toEqual([[256, 254, 253, 0].map((weight) => weight * 4095)]);
  });

  it('takes one alpha for a pixel, blends in order, and drains alpha with its layer', async () => {
    const pixels = (port, ...planes) => [
      control(port, 2, 1),
      { ...videoPacket(planes.map((value) => Uint8Array.of(value, value))), port },
    ];
    const frame = (first, second) => [
      ...[...pixels(0, 0, 200), ...pixels(1, 100, 100), ...pixels(2, 250, 10)],
      ...[video(4, first), video(5, second)],
    ];
    const results = await runBoth(grey({ layers: 3, alphaBlending: true, planesInSequence: 2 }), [
      ...[...place(1, 0, 0), ...place(2, 0, 0, 2), setGo(true), ...frame([128], [0, 0, 0])],
      ...[...place(2, 0, 0), ...frame([128, 255], [128, 255])],
    ]);
    const planes = framesIn(results).map((each) => each.map((plane) => [...plane]));
    expect(planes).toEqual([
      [
        [50, 100],
        [150, 100],
      ],
      [
        [150, 0],
        [80, 200],
      ],
    ]);
  });
});
