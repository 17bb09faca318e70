import { range } from '@ip/common';
import { readRegister, setGo, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { runWithMemory } from '../../video/src/memory/memory.testing.js';
import { controlsIn, framesIn, knownFrame, repliesIn } from '../../video/src/video.testing.js';
import { placeFrame, selectFrame, videoFrameReader } from './index.js';

const take = { kind: 'take' };
const once = [setGo(true), setGo(false), take];
const reader = (values = {}) =>
  videoFrameReader.configure({ width: 64, height: 32, masterWidth: 64, burstTarget: 8, ...values });

function placed(
  { config },
  { time = 0, index = 0, size = { width: 13, height: 7 }, interlace = 3 } = {},
) {
  const [field, { planes }] = knownFrame(size, { time, interlace });
  const base = 0x2000_0000 + index * 0x9000_0000;
  return { planes, events: placeFrame(config, { base, field, planes }, index) };
}

describe('memory', () => {
  const bytes = Uint8Array.of(1, 2, 3, 4, 5, 6, 0xee, 0xee, 7, 8, 9, 0xee, 0xee, 0xee, 0xee, 0xee);
  const beatsOf = ([low, middle, high]) =>
    [...low].map((each, at) => each + 256 * middle[at] + 65_536 * high[at]);
  const read = (words, patterns) => {
    const descriptor = { base: 64, words, patterns, width: 3, height: 1, interlace: 3 };
    const events = [{ kind: 'load', address: 64, bytes }, ...selectFrame(descriptor), ...once];
    const { results, traffic } = runWithMemory(reader(), events);
    return { frames: framesIn(results).map(beatsOf), results, ...traffic.master_av };
  };

  it('holds whole beats in a word, the first lowest, with spare bits on top', () => {
    expect(read(2, 3)).toMatchObject({ frames: [[197_121, 394_500, 591_879]], words: 2 });
  });

  it('is read for just Words: too few are padded, and surplus ones dropped', () => {
    expect(read(1, 3)).toMatchObject({ frames: [[197_121, 394_500, 0]], words: 1 });
    expect(read(0, 2)).toMatchObject({ frames: [[0, 0]], words: 0 });
    expect(read(19, 1)).toMatchObject({ frames: [[197_121]], words: 19, bursts: 3 });
  });

  it('is not read with Patterns at 0, and nothing is sent', () => {
    expect(read(2, 0)).toMatchObject({ results: [], words: 0 });
  });

  it.each([
    [640, 480, 8, 3, 64, 153_600],
    [1920, 1080, 8, 3, 256, 207_360],
    [1024, 768, 10, 2, 256, 65_536],
    [1024, 768, 8, 4, 128, 196_608],
    [35, 33, 8, 3, 128, 231],
  ])(
    'for %i x %i is reported',
    (width, height, bitsPerSample, planesInParallel, masterWidth, words) => {
      const { figures } = reader({ width, height, bitsPerSample, planesInParallel, masterWidth });
      expect(figures.frameWords.value).toBe(words);
    },
  );

  it('traffic is what is reported', () => {
    const core = reader({ width: 35, height: 33, masterWidth: 128 });
    const { events } = placed(core, { size: core.config });
    const { traffic } = runWithMemory(core, [...events, ...once, ...once]);
    expect(traffic.master_av.words * 16).toBe(2 * core.figures.frameReadBytes.value);
  });

  it.each([
    [3, 0.9],
    [11, 0],
    [43, 0.5],
  ])('may have a period of %i, with stalls at %f', (period, stall) => {
    const core = reader({ separateMemoryClock: true, fifoDepth: 8 });
    const { planes, events } = placed(core);
    const options = { periods: { master_av: period }, stall };
    const { results } = runWithMemory(core, [...events, setGo(true), take, take], options);
    expect(framesIn(results)).toEqual([planes, planes]);
  });

  it('that was never loaded, or is loaded under a frame, is refused by the model', () => {
    const core = reader();
    const { events } = placed(core);
    expect(() => core.model().push([...events.slice(1), ...once])).toThrow(
      '0x20000000, where nothing was loaded',
    );
    expect(() => core.model().push([...events, setGo(true), events[0]])).toThrow('would tear');
    expect(() => core.model().push([{ ...events[0], address: 4 }])).toThrow('multiple of 8');
  });
});

describe('the registers', () => {
  it('repeat a frame while Go is set, with the nibble as written', () => {
    const core = reader();
    const { planes, events } = placed(core, { interlace: 0b1001 });
    const status = readRegister(1);
    const script = [
      ...events,
      take,
      status,
      setGo(true),
      take,
      setGo(false),
      status,
      take,
      take,
      status,
    ];
    const { results } = runWithMemory(core, script);
    expect(framesIn(results)).toEqual([planes, planes]);
    expect(controlsIn(results)).toEqual(
      range(2).map(() => ({ width: 13, height: 7, interlace: 0b1001 })),
    );
    expect(repliesIn(results)).toEqual([0, 1, 0]);
  });

  it('act from the next frame, so that a flip never tears', () => {
    const core = reader({ fifoDepth: 8 });
    const first = placed(core);
    const second = placed(core, { time: 1, index: 1, size: { width: 20, height: 3 } });
    const spoil = range(7).map((at) => writeRegister(4 + at, 8));
    const script = [...first.events, setGo(true), ...second.events, ...spoil, take, take];
    const { results } = runWithMemory(core, script);
    expect(framesIn(results)).toEqual([first.planes, second.planes]);
    expect(controlsIn(results).map(({ width }) => width)).toEqual([13, 20]);
  });

  it('interrupt at the end of a frame, once enabled and until cleared', () => {
    const core = reader();
    const look = readRegister(2);
    const script = [...placed(core).events, setGo(true), take, look, writeRegister(0, 0b11), look];
    script.push(take, look, writeRegister(2, 0b01), look, writeRegister(2, 0b10), look, take, look);
    const replies = runWithMemory(core, script).results.filter(({ kind }) => kind === 'reply');
    expect(replies.map(({ data }) => data)).toEqual([0, 0, 2, 2, 0, 2]);
    expect(replies.map(({ interrupt }) => interrupt)).toEqual([
      false,
      false,
      true,
      true,
      false,
      true,
    ]);
  });
});
