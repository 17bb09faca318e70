import { Random, range } from '@ip/common';
import { controlPacket, randomVideo } from '@ip/video';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { memoryBench, runWithMemory } from '../../video/src/memory/memory.testing.js';
import { ffmpeg, framesIn, readPictures, runFiles } from '../../video/src/video.testing.js';
import { buffer, frames, numbersIn, takes, triple } from './frames.testing.js';
import { videoFrameBuffer } from './index.js';

const figuresOf = ({ figures }) =>
  Object.fromEntries(Object.entries(figures).map(([name, { value }]) => [name, value]));

function frameOf({ config }, height, interlace = 0b0011) {
  const beats = config.width * height * config.format.sequence;
  const video = randomVideo(config.format, beats, new Random(height + interlace));
  return [controlPacket({ width: config.width, height }, interlace), video];
}

function bytesMoved(core, events, options = {}) {
  const { traffic } = runWithMemory(core, events, options);
  return Object.values(traffic).map(({ words }) => (words * core.config.masterWidth) / 8);
}

describe('memory', () => {
  it('is reported: VGA at two pixels a word', () => {
    expect(figuresOf(videoFrameBuffer.configure(triple))).toEqual({
      delayFrames: 1,
      stores: 3,
      memoryBytes: 3 * 153_600 * 8,
      frameWriteBytes: 153_600 * 8,
      frameReadBytes: 153_600 * 8,
    });
    expect(figuresOf(videoFrameBuffer.configure()).stores).toBe(2);
  });

  it.each([
    { width: 35, height: 33, planesInParallel: 3, masterWidth: 128 },
    { width: 33, height: 35, bitsPerSample: 10, planesInParallel: 1, planesInSequence: 3 },
  ])('traffic is what is reported, for %j', (values) => {
    const core = buffer({ ...values, interlacedSupport: true, packetsPerFrame: 1 });
    const { frameWriteBytes, frameReadBytes, pairBytes, packetBytes } = figuresOf(core);
    const whole = frameOf(core, values.height);
    const rows = (values.height + 1) / 2;
    const pair = [...frameOf(core, rows, 0b1001), ...frameOf(core, rows - 1, 0b1101)];
    const packet = { kind: 'other', type: 1, symbols: range(40) };
    expect(bytesMoved(core, [...whole, ...whole])).toEqual([
      2 * frameWriteBytes,
      2 * frameReadBytes,
    ]);
    expect(bytesMoved(core, [packet, ...pair])).toEqual(
      range(2).map(() => pairBytes + packetBytes),
    );
  });

  it('is written for a dropped frame, and read again for a repeated one', () => {
    const core = buffer({ ...triple, readerControl: true });
    const { frameWriteBytes, frameReadBytes } = figuresOf(core);
    const go = (data) => ({ kind: 'write', address: 0, data });
    const events = [
      ...range(4).flatMap(() => frameOf(core, 32)),
      go(1),
      ...takes(2),
      go(0),
      ...takes(1),
    ];
    expect(bytesMoved(core, events)).toEqual([4 * frameWriteBytes, 3 * frameReadBytes]);
  });

  it('bursts stay within multiples of the larger target, from any base', () => {
    const values = { writeBurstTarget: 6, readBurstTarget: 16, baseAddress: 0x8000_0004 };
    const bursts = (alignBursts) => {
      const core = buffer({ ...values, alignBursts });
      const { traffic } = runWithMemory(core, [...frameOf(core, 32), ...frameOf(core, 32)]);
      return [traffic.write_master_av.bursts / 2, figuresOf(core).memoryBytes];
    };
    expect(bursts(false)).toEqual([Math.ceil(512 / 6), 4096]);
    expect(bursts(true)).toEqual([(512 / 16) * 3, 4096 + 60]);

    const { links } = buffer(values).config;
    const masters = links.masters.map((master) => ({ ...master, boundary: 16 }));
    const watched = memoryBench(buffer(values), { masters });
    expect(() => watched(frameOf(buffer(values), 32))).toThrow('crosses a boundary');
  });

  it.each([
    [3, 37],
    [41, 4],
    [11, 9],
  ])('may be written at a period of %i and read at one of %i', (write, read) => {
    const periods = { write_master_av: write, read_master_av: read };
    const core = buffer({ separateMemoryClock: true });
    const { results } = runWithMemory(core, frames(1, 2, 3, 4), { periods, stall: 0.6 });
    expect(numbersIn(results)).toEqual([1, 2, 3, 4]);
  });

  it('keeps up with a beat a clock, at a beat a word and the widest row', () => {
    const core = videoFrameBuffer.configure({ width: 2600, height: 32, masterWidth: 32 });
    const events = range(4).flatMap(() => frameOf(core, 2));
    const { results, clocks } = runWithMemory(core, events, { stall: 0 });
    expect(framesIn(results)[3]).toEqual(events[1].planes);
    expect(clocks).toBeLessThan(5 * (5200 + 120));
  });
});

describe.skipIf(lacks('ffmpeg'))('a clip comes back as it went in', () => {
  const clip = (filter) =>
    ffmpeg(`-f lavfi -i testsrc2=s=48x36:r=25 -frames:v 4 -vf ${filter} -f yuv4mpegpipe`);

  it.each([
    ['format=yuv420p', {}],
    ['format=yuv444p', triple],
    ['format=yuv422p,setfield=bff', triple],
    ['format=yuv422p10,setfield=tff', { ...triple, interlacedSupport: true, writerControl: true }],
  ])('%s with %j', async (filter, values) => {
    const bytes = clip(filter);
    const source = await readPictures('in.y4m', bytes);
    for (const simulation of [undefined, { stall: 0.1 }]) {
      const result = await runFiles(
        videoFrameBuffer,
        { 'in.y4m': bytes },
        'out.y4m',
        values,
        simulation,
      );
      expect([result.format.scan, result.frames]).toEqual([source.format.scan, source.frames]);
    }
  });
});
