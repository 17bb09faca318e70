import { collect, range } from '@ip/common';
import { previewOf } from '@ip/core';
import {
  controlPacket,
  readRegister,
  setGo,
  videoLines,
  videoPacket,
  writeRegister,
} from '@ip/video';
import { describe, expect, it } from 'vitest';
import { memoryBench, runWithMemory } from '../../video/src/memory/memory.testing.js';
import { controlsIn, framesIn, repliesIn } from '../../video/src/video.testing.js';
import { buffer, frames, numbered, numbersIn, small, takes, triple } from './frames.testing.js';

const benches = new Map();

/** The model's results, which the RTL must give too. Tests with equal parameters share a bench. */
function run(values, events) {
  const [core, key] = [buffer(values), JSON.stringify(values)];
  if (!benches.has(key)) benches.set(key, memoryBench(core));
  const [results, { links }] = [core.model().push(events), core.config];
  expect(videoLines(links, benches.get(key)(events).results)).toEqual(videoLines(links, results));
  return results;
}

const shown = (values, events) => numbersIn(run(values, events));
const reads = (...addresses) => addresses.map((address) => readRegister(address));
const field = (number, interlace, size = small) => numbered(number, { interlace, size });

describe('the order of frames', () => {
  it('is kept by a double buffer', () => {
    expect(shown({}, frames(1, 2, 3, 4, 5))).toEqual([1, 2, 3, 4, 5]);
  });

  it('drops the frame just written, while the spare is fresh', () => {
    const events = [...frames(1, 2, 3, 4), ...takes(1), ...frames(5, 6), ...takes(4)];
    expect(shown({ dropFrames: true }, events)).toEqual([1, 2, 5]);
  });

  it('holds up the input if it may not drop, and repeats only after a whole frame', () => {
    const events = [...takes(2), ...frames(1, 2, 3, 4), ...takes(6)];
    expect(shown({ repeatFrames: true }, events)).toEqual([1, 2, 3, 4, 4, 4]);
  });
});

describe('a locked rate', () => {
  const locked = { ...triple, writerControl: true, lockedRate: true };
  const lock = (from, to) => [writeRegister(5, from), writeRegister(6, to), writeRegister(4, 1)];
  const twelve = frames(...range(12));

  it.each([
    [60, 50, [1, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 0]],
    [30, 50, [2, 2, 1, 2, 2, 1, 2, 2, 1, 2, 2, 1]],
    [24, 30, [2, 1, 1, 1, 2, 1, 1, 1, 2, 1, 1, 1]],
  ])('turns %i frames into %i, however the two sides run', (from, to, times) => {
    const numbers = shown(locked, [...lock(from, to), setGo(true), ...twelve, ...takes(24)]);
    expect(numbers).toEqual(times.flatMap((count, number) => range(count).map(() => number)));
  });

  it.each([4, 5, 6])('ends when register %i is cleared, even with no input', (address) => {
    const events = [...lock(1, 1), setGo(true), ...frames(1), ...takes(3)];
    events.push(writeRegister(address, 0), ...frames(2, 3), ...takes(3));
    expect(shown(locked, events)).toEqual([1, 1, 2, 2]);
  });

  it('acts from the next frame when it is changed during one', () => {
    const [control, video] = numbered(1);
    const during = { after: 5, accesses: [writeRegister(6, 3), ...reads(2)] };
    const events = [...lock(1, 2), setGo(true), control, { ...video, during }, ...frames(2)];
    const results = run(locked, [...events, ...takes(7)]);
    expect([numbersIn(results), repliesIn(results)]).toEqual([[1, 1, 2, 2, 2], [0]]);
  });
});

describe('fields', () => {
  const [f0, f1] = [0b1001, 0b1101];
  const pairs = [1, 3, 5].flatMap((number) => [...field(number, f0), ...field(number + 1, f1)]);

  it('are dropped and repeated in pairs, with progressive frames between', () => {
    const events = [...pairs, ...takes(2), ...frames(7), ...takes(3), ...pairs, ...takes(5)];
    const results = run({ ...triple, interlacedSupport: true }, events);
    expect(numbersIn(results)).toEqual([1, 2, 3, 4, 7, 7, 1, 2, 1, 2]);
    const nibbles = controlsIn(results).map(({ interlace }) => interlace);
    expect(nibbles).toEqual([f0, f1, f0, f1, 3, 3, f0, f1, f0, f1]);
  });

  it('stand alone without interlacedSupport', () => {
    expect(shown(triple, [...pairs, ...takes(3)])).toEqual([1, 2, 2]);
  });

  it.each([
    ['end on F1', [f1, f0, f1, f0], [1, 2]],
    ['end on F0', [0b1000, 0b1100, 0b1000, 0b1100], [1, 2]],
    ['follow their arrival', [0b1110, 0b1010, 0b1111, 0b1011], [0, 1, 2, 3]],
    ['lose a repeated first field', [f0, f0, f1], [1, 2]],
    ['lose a field before a frame', [f0, 0b0011, f1], [1]],
  ])('make pairs that %s, even with dropping off', (_, nibbles, expected) => {
    const events = nibbles.flatMap((nibble, number) => field(number, nibble));
    expect(shown({ interlacedSupport: true }, events)).toEqual(expected);
  });

  it('pair across a row of difference, but never across a change of size', () => {
    const sized = (number, nibble, width, height) => field(number, nibble, { width, height });
    const events = [
      ...[...sized(1, f0, 6, 4), ...sized(2, f1, 6, 3)],
      ...[...sized(3, f0, 6, 4), ...sized(4, f1, 6, 2)],
      ...[...sized(5, f0, 6, 4), ...sized(6, f1, 8, 4)],
    ];
    expect(shown({ interlacedSupport: true }, events)).toEqual([1, 2]);
  });
});

describe('packets', () => {
  const user = (type, symbols = [type, type]) => ({ kind: 'other', type, symbols });
  const outline = (results) =>
    results.map((each) => ({ control: 'C', video: 'V', other: each.type })[each.kind]).join(' ');

  it('of control are swallowed, and made anew for each frame sent', () => {
    const [, video] = numbered(1);
    const events = [controlPacket({ width: 9, height: 9 }), controlPacket(small), video];
    const results = run(triple, [...events, controlPacket({ width: 1, height: 1 }), ...takes(2)]);
    expect(outline(results)).toBe('C V C V');
    expect(controlsIn(results)).toEqual(range(2).map(() => ({ ...small, interlace: 3 })));
  });

  it("leave once, a dropped frame's with the next, and the oldest go first", () => {
    const events = [1, 2, 3, 4].flatMap((type) => [user(type), ...frames(type)]);
    events.push(...takes(1), user(5), user(6), ...frames(5), ...takes(3));
    const results = run({ ...triple, packetsPerFrame: 3 }, events);
    expect(outline(results)).toBe('1 C V 2 C V 4 5 6 C V C V');
  });

  it('stay before their own field, and an ancillary one after the control packet', () => {
    const events = [user(1), user(2), user(13), ...field(1, 0b1001), user(4), ...field(2, 0b1101)];
    const results = run({ interlacedSupport: true, packetsPerFrame: 3 }, events);
    expect(outline(results)).toBe('2 C 13 V 4 C V');
  });

  it('are cut to a length in symbols, of which the header is one', () => {
    const symbols = range(20).map((index) => index + 1);
    const events = [user(1, symbols), user(2, []), user(3, symbols.slice(0, 10)), ...frames(1)];
    const results = run({ packetsPerFrame: 32, maxPacketLength: 12 }, events);
    expect(results.slice(0, 3).map((packet) => packet.symbols)).toEqual([
      [...symbols.slice(0, 11), 0],
      [],
      symbols.slice(0, 10),
    ]);
  });

  it('are all dropped where there is no room for any', () => {
    expect(outline(run({}, [user(1), ...frames(1)]))).toBe('C V');
  });
});

describe('a mislabelled frame', () => {
  const lengths = [23, 25, 0, 1, 24, 48];
  const mislabelled = lengths.flatMap((beats, number) => numbered(number, { beats }));

  it('passes as it came', () => {
    const results = run({}, mislabelled);
    expect(framesIn(results).map(([plane]) => plane.length)).toEqual(lengths);
  });

  it('is cut at the end of its store, and harms no other', () => {
    const events = [1, 2, 3].flatMap((number) => numbered(number, { beats: 1100 }));
    const { results, traffic } = runWithMemory(buffer({ repeatFrames: true }), [
      ...events,
      ...takes(3),
    ]);
    expect(numbersIn(results)).toEqual([1, 2, 3]);
    expect(framesIn(results).map(([plane]) => plane.length)).toEqual([1024, 1024, 1024]);
    expect(traffic.write_master_av.words).toBe(3 * 512);
  });

  it('is dropped with dropInvalid, as is one too large to store', () => {
    const large = numbered(9, { size: { width: 33, height: 32 } });
    expect(shown({ dropInvalid: true }, [...mislabelled, ...large])).toEqual([4]);
  });

  it('freezes the last good one, if it may repeat', () => {
    const short = videoPacket([Uint8Array.of(9), Uint8Array.of(0)]);
    const events = [
      ...frames(1),
      short,
      ...takes(2),
      short,
      ...takes(1),
      ...frames(2),
      ...takes(2),
    ];
    expect(shown({ ...triple, dropInvalid: true }, events)).toEqual([1, 1, 1, 1, 2]);
  });
});

describe('the slaves', () => {
  it("have the writer's Go, Status and counts", () => {
    const events = [...frames(1), ...takes(1), ...reads(1, 2), setGo(true), ...frames(2, 3, 4, 5)];
    events.push(...reads(1, 2, 3), setGo(false), ...reads(1), ...takes(3));
    const results = run({ ...triple, writerControl: true }, events);
    expect(repliesIn(results)).toEqual([0, 0, 1, 2, 3, 0]);
    expect(numbersIn(results)).toEqual([1, 2, 2]);
  });

  it("have the reader's, and the writer runs on while it is stopped", () => {
    const events = [...frames(1, 2, 3), ...takes(1), ...reads(1, 2), setGo(true), ...takes(2)];
    events.push(...frames(4), setGo(false), ...reads(1), ...takes(2), ...reads(1, 2, 3));
    const results = run({ ...triple, readerControl: true }, events);
    expect(repliesIn(results)).toEqual([0, 0, 1, 0, 1, 2]);
    expect(numbersIn(results)).toEqual([1, 1, 1]);
  });
});

it.each([
  [{ writerControl: true, readerControl: true }, 'together with writerControl'],
  [{ lockedRate: true, dropFrames: true }, 'needs repeatFrames and writerControl'],
  [{ maxPacketLength: 20 }, 'while packetsPerFrame is 0'],
  [{ masterWidth: 48 }, 'one of 16, 32, 64, 128, 256'],
  [{ masterWidth: 16, bitsPerSample: 10 }, 'cannot hold the 20 bits'],
  [{ readBurstTarget: 65 }, 'do not fit a readFifoDepth of 64'],
])('refuses %j', (values, message) => {
  expect(() => buffer(values)).toThrow(message);
});

it('has a preview even with more planes than a picture', async () => {
  const [[panel]] = await collect(previewOf(buffer({ planesInSequence: 3 })));
  expect(panel.caption).toBe('No picture has 6 planes, so there is none to show.');
});
