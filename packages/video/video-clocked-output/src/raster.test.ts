import { withAxi } from '@ip/axi';
import { range } from '@ip/common';
import { checkTiming } from '@ip/conformance';
import { verify } from '@ip/core';
import { generate } from '@ip/export';
import { afdWords, pin } from '@ip/raster';
import { videoPacket } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { runClocked } from '../../raster/src/clocked.testing.js';
import { configured, embedded, field, frames, highIn, linesIn, shown } from './display.testing.js';
import { runLines } from './index.js';

const planesOf = (fields) => fields.map(({ planes }) => planes);
const where = (lines, holds) => range(lines.length).filter((index) => holds(lines[index]));
const from = (first, end) => range(end - first).map((offset) => first + offset);

describe('separate syncs', () => {
  const porches = { hFrontPorch: 3, hSync: 5, vFrontPorch: 1, vSync: 2 };

  it.each([{}, { sameClock: true, planeLayout: 'sequential' }])(
    'frame the samples: %o',
    async (values) => {
      const core = configured({ ...porches, ...values });
      const step = core.config.format.sequence;
      const [first, second] = [field(core, 0), field(core, 1)];
      const results = await runClocked(core, [...first, ...second, frames(core, 2)]);
      expect(planesOf(shown(core, results))).toEqual([first[1].planes, second[1].planes]);

      const [leadIn, ...lines] = linesIn(results).slice(0, 37);
      expect(highIn(leadIn, pin.vSync)).toEqual([3 * step, 48 * step]);
      const clocks = (name) =>
        lines.map((line) => highIn(line, pin[name]).map((clock) => clock / step));
      expect(new Set(lines.map(({ pins }) => pins.length))).toEqual(new Set([48 * step]));
      expect(clocks('h')).toEqual(lines.map(() => [0, 16]));
      expect(clocks('hSync')).toEqual(lines.map(() => [3, 8]));
      expect(clocks('datavalid')).toEqual(range(36).map((row) => (row < 32 ? [16, 48] : [])));
      expect(clocks('v')).toEqual(range(36).map((row) => (row < 32 ? [] : [0, 48])));
      expect(clocks('vSync').slice(32)).toEqual([[], [3, 48], [0, 48], [0, 3]]);
      expect(lines[33].lanes[0].some(Boolean)).toBe(false);
    },
  );

  it('give each field its own height, blanking and sync, and show a packet only in its field', async () => {
    const ofF0 = {
      f0VBlanking: 6,
      f0VFrontPorch: 2,
      f0VSync: 3,
      fieldRising: 35,
      fieldFalling: 72,
    };
    const core = configured({ ...porches, ...ofF0, interlaced: true, heightF1: 33 });
    const [odd, even] = [field(core, 1), field(core, 2)];
    const results = await runClocked(core, [...odd, ...even, runLines(1 + 75 + 32)]);
    const [blank, ...fields] = shown(core, results);
    expect(blank.planes[0].some(Boolean)).toBe(false);
    expect(fields).toMatchObject([
      { isF1: true, planes: odd[1].planes },
      { isF1: false, planes: even[1].planes },
    ]);
    const ending = (name) =>
      where(linesIn(results).slice(1, 76), ({ pins }) => pins.at(-1) & pin[name]);
    expect(ending('v')).toEqual([...from(32, 38), ...from(71, 75)]);
    expect(ending('vSync')).toEqual([34, 35, 36, 72, 73]);
    expect(ending('f')).toEqual(from(35, 72));
  });
});

describe('embedded syncs', () => {
  it('put both codes in both channels of every line, and number it', async () => {
    const numbers = { activePictureLine: 3, fieldRising: 37, fieldFalling: 1 };
    const core = configured({ ...embedded, ...numbers, interlaced: true });
    const lines = linesIn(
      await runClocked(core, [...field(core, 0), ...field(core, 1), frames(core, 1)]),
    );
    expect(lines.map(({ number }) => number)).toEqual([...from(2, 73), 1, 2]);
    const codes = { 2: [728, 684], 3: [628, 512], 35: [728, 684], 37: [964, 944], 39: [872, 796] };
    for (const [number, [eav, sav]] of Object.entries(codes)) {
      const { lanes, pins } = lines[number - 2];
      [512, 64].forEach((level, lane) => {
        const blanking = [1023, 0, 0, eav, ...range(8).map(() => level), 1023, 0, 0, sav];
        expect([...lanes[lane].subarray(0, 16)]).toEqual(blanking);
      });
      expect(where(pins, (levels) => levels & pin.trs)).toEqual([0, 12]);
    }
  });

  it('are those of BT.656 in sequence', async () => {
    const core = configured({
      sync: 'embedded',
      planes: 2,
      planeLayout: 'sequential',
      hBlanking: 6,
    });
    const [control, video] = field(core, 0);
    const [, { lanes }] = linesIn(
      await runClocked(core, [
        control,
        { ...video, planes: video.planes.map((plane) => plane.subarray(0, 2)) },
        runLines(2),
      ]),
    );
    const [chroma, luma] = video.planes;
    const blanking = [255, 0, 0, 157, 128, 16, 128, 16, 255, 0, 0, 128];
    expect([...lanes[0].subarray(0, 18)]).toEqual([
      ...blanking,
      chroma[0],
      luma[0],
      chroma[1],
      luma[1],
      128,
      16,
    ]);
  });
});

describe('ancillary packets', () => {
  const words = afdWords({ afd: 9, aspectRatio: 1, barFlags: 0, bar1: 0, bar2: 0 });
  const packet = (symbols, type = 13) => ({ kind: 'other', type, symbols });
  const padded = (symbols) => range(32).map((at) => symbols[at] ?? 64);
  const blankingOf = ({ blankingLines }) => blankingLines.map((line) => [...line]);

  it("go in from each field's ancillary line, while other packets are dropped", async () => {
    const core = configured({
      ...embedded,
      interlaced: true,
      f0AncillaryLine: 34,
      ancillaryLine: 69,
    });
    const events = range(3).flatMap((time) =>
      field(core, time).toSpliced(1, 0, packet([5, 6], 3), packet(words)),
    );
    const fields = shown(core, await runClocked(core, [...events, runLines(1 + 72 + 32)]));
    expect(fields.map(blankingOf)).toEqual(
      [[words], [[], [], words, []], [[], words, [], []]].map((lines) => lines.map(padded)),
    );
  });

  it('are cut off by the picture, which is unharmed', async () => {
    const core = configured({ ...embedded, ancillaryLine: 34 });
    const [long, [control, video]] = [range(72).map((at) => 256 + at), field(core, 1)];
    const events = [...field(core, 0), control, packet(long), video, frames(core, 2)];
    const [, second] = shown(core, await runClocked(core, events));
    expect(blankingOf(second)).toEqual([[], [], long.slice(0, 32), long.slice(32, 64)].map(padded));
    expect(second.planes).toEqual(video.planes);
  });
});

describe('a packet of the wrong length', () => {
  const resized = ([control, { planes }], length) => [
    control,
    videoPacket(
      planes.map((plane) => Uint8Array.from(range(length), (at) => plane[at % plane.length])),
    ),
  ];

  it.each([
    ['early', 100, 4],
    ['late', 1030, 33],
    ['empty', 0, 1],
  ])('restarts the raster for the next: %s', async (_, length, linesAfter) => {
    const core = configured();
    const good = field(core, 1);
    const results = await runClocked(core, [
      ...resized(field(core, 0), length),
      ...good,
      runLines(linesAfter + 34),
    ]);
    const lines = linesIn(results).slice(1 + linesAfter);
    expect(highIn(lines[0], pin.v)).toEqual([0, 48]);
    expect(planesOf(shown(core, lines))).toEqual([good[1].planes]);
  });
});

it('starts only once the FIFO holds the threshold', async () => {
  const core = configured({ fifoThreshold: 100 });
  const [control, { planes }] = field(core, 0);
  const run = (beats) =>
    runClocked(core, [
      control,
      videoPacket(planes.map((plane) => plane.subarray(0, beats))),
      runLines(3),
    ]);
  // The header takes a word too.
  expect([(await run(98)).length, (await run(99)).length]).toEqual([0, 3]);
});

it.each([2, 3, 15])('has the latency that it reports, with a threshold of %i', (fifoThreshold) => {
  expect(() => checkTiming(configured({ fifoThreshold }), 1)).not.toThrow();
});

it('is never starved by its bench, even on one clock, on AXI and at the highest stall', async () => {
  const core = withAxi(configured({ sameClock: true, fifoDepth: 32 }));
  const events = [...field(configured(), 0), frames(configured(), 1)];
  expect(await verify(core, { stall: 0.95 }, [events])).toBeGreaterThan(37);
});

it('comes with constraints for its crossings', async () => {
  const files = await generate(configured({ runtimeControl: true, acceptSync: true }));
  for (const extension of ['.sdc', '.xdc']) {
    const { text } = files.find(({ path }) => path.endsWith(extension));
    expect(text).toContain('set_max_delay');
    for (const crossing of [
      'gray, from is_clk',
      'plan: data, from is_clk',
      'level, from no clock',
    ]) {
      expect(text).toContain(`${crossing} to vid_clk`);
    }
  }
});

it.each([
  [{ fifoThreshold: 1920 }, 'fifoThreshold: found 1920, but it must be below fifoDepth, 1920'],
  [{ hSync: 15 }, 'hSync: found 15, but with hFrontPorch, 4, it must fit hBlanking, 16'],
  [{ ...embedded, hBlanking: 7 }, 'hBlanking: found 7, but two sync codes need 8'],
  [{ ...embedded, hSync: 3 }, 'hSync: it has no effect without separate sync'],
  [
    { ...embedded, ancillaryLine: 5 },
    'ancillaryLine: found 5, but it must be a line from 32 to 35',
  ],
  [{ interlaced: true, f0VRising: 31 }, 'f0VRising: found 31, but it must be line 32'],
  [{ modes: 2 }, 'modes: it has no effect without runtimeControl'],
])('refuses %o', (values, message) => {
  expect(() => configured(values)).toThrow(message);
});
