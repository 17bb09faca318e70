import { range } from '@ip/common';
import { alignedSync, completeTiming, newLine, pin, RasterSource } from '@ip/raster';
import { readRegister, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { onPins, runClocked } from '../../raster/src/clocked.testing.js';
import { repliesIn } from '../../video/src/video.testing.js';
import { camera, configured, embedded, play } from './camera.testing.js';
import { videoClockedInput } from './index.js';

describe('the format', () => {
  it(
    'of 1080i is found in the known order, while the core is stopped',
    { timeout: 300_000 },
    async () => {
      const core = videoClockedInput.configure({ ...embedded, runtimeControl: true });
      const mode = completeTiming({ width: 1920, height: 540, interlaced: true });
      const source = new RasterSource(core.config.wiring, mode);
      const [f0, f1] = [source.field({}), source.field({ isF1: true })];
      const part = ({ lanes, pins }, from, to) => ({
        kind: 'line',
        lanes: lanes.map((lane) => lane.subarray(from, to)),
        pins: pins.subarray(from, to),
      });
      const look = [readRegister(1), readRegister(2)];
      const events = [
        writeRegister(0, 0b110),
        part(f0[21], 8),
        ...[...f0.slice(22), ...f1, ...f0.slice(0, 24)].flatMap((line) => [...look, part(line, 0)]),
        ...look,
        ...range(6).map((index) => readRegister(4 + index)),
      ];
      const replies = repliesIn(
        process.env.IPCORE_TRUE_SIZE ? await runClocked(core, events) : core.model().push(events),
      );
      expect(replies.splice(-6)).toEqual([1920, 540, 540, 2200, 563, 562]);
      const states = range(replies.length / 2).map((at) =>
        replies.slice(2 * at, 2 * at + 2).join(),
      );
      expect([...new Set(states)]).toEqual([
        '0,0',
        '40,0',
        '296,4',
        '312,4',
        '440,4',
        '504,4',
        '1528,6',
      ]);
    },
  );

  it('is found by the hardware in that order, and each interrupt is cleared by itself', () => {
    const core = configured({ planes: 1, runtimeControl: true, sameClock: true });
    const [chip, { fields }] = [onPins(core), camera(core, { interlaced: true })];
    chip.write(writeRegister(0, 0b110));
    const seen = new Set([0]);
    play(chip, [...fields(1).slice(4), ...fields(4)], () => seen.add(chip.register(1)));
    // The first field was joined after its sync, so F1 is the first to be measured.
    expect([...seen]).toEqual([0, 40, 296, 424, 488, 504, 1528]);
    expect(range(6).map((at) => chip.register(4 + at))).toEqual([16, 4, 3, 28, 9, 7]);
    const interrupts = [0, 0b100, 0b010].map((bits) => {
      chip.write(writeRegister(2, bits));
      return [chip.register(2), chip.peek('status_update_int')];
    });
    expect(interrupts).toEqual([
      [6, 1],
      [2, 1],
      [0, 0],
    ]);
  });

  it('raises interrupts for a change and for a loss, but not for one odd line or if disabled', async () => {
    const core = configured({ runtimeControl: true, stdWidth: 3 });
    const [first, wider] = [camera(core), camera(core, { width: 18 })];
    const taken = [readRegister(2), writeRegister(2, 0b110)];
    const lost = { ...newLine(core.config.wiring, 9), isLost: true, standard: 5 };
    const results = await runClocked(core, [
      ...[...first.fields(3), ...taken, writeRegister(0, 0b110), ...first.fields(2), ...taken],
      ...[
        ...wider.fields(2),
        readRegister(4),
        ...taken,
        lost,
        ...taken,
        readRegister(1),
        readRegister(10),
      ],
    ]);
    const [disabled, steady, width, changed, ...afterLoss] = repliesIn(results);
    expect([disabled, steady, width, changed & 2, ...afterLoss]).toEqual([0, 0, 18, 2, 4, 0, 5]);
  });
});

describe('the sync outputs', () => {
  const risesOf = (results, bit) =>
    results
      .filter(({ kind }) => kind === 'sync')
      .filter(({ pins }, at, all) => (pins & bit) > ((all[at - 1]?.pins ?? 0) & bit))
      .map(({ clock }) => clock);
  const run = (core, { sofSample, sofLine, divider }, control = 0b1000) => {
    const writes = [
      [11, sofSample],
      [12, sofLine],
      [13, divider],
      [0, control],
    ];
    const lines = camera(core, { vFrontPorch: 1, hFrontPorch: 3 }).fields(4);
    return runClocked(core, [...writes.map((write) => writeRegister(...write)), ...lines]);
  };

  it.each([
    [{}, 3, 1, 9 * 28 + 3],
    [embedded, 6, 1, 8 * 28],
    [{ ...embedded, planeLayout: 'sequential' }, 6, 2, 8 * 56],
  ])(
    'follow the vertical sync of %o by %i clocks, or meet it',
    async (values, lag, step, vSync) => {
      const core = configured({ ...values, runtimeControl: true, syncOutputs: 'only' });
      const frame = 8 * 28 * step;
      const atZero = await run(core, { sofSample: 0, sofLine: 0, divider: 6 });
      expect(risesOf(atZero, pin.sof)).toEqual(
        range(3).map((count) => vSync + lag + count * frame),
      );
      expect(risesOf(atZero, pin.sofLocked)).toEqual([vSync + lag]);
      expect(risesOf(atZero, pin.divided).slice(0, 3)).toEqual(
        [0, 7, 14].map((samples) => vSync + lag + samples * step),
      );

      const aligned = await run(
        core,
        alignedSync({ totalSamples: 28, totalLines: 8, clocksPerSample: step }, lag),
      );
      expect(risesOf(aligned, pin.sof).slice(0, 2)).toEqual([vSync + frame, vSync + 2 * frame]);
      expect(risesOf(aligned, pin.divided)[1]).toBe(vSync + frame + 28 * step);
      expect(core.ports.map(({ name }) => name)).not.toContain('is_data');
    },
  );

  it('count on through a change of the line length', async () => {
    const core = configured({ runtimeControl: true, syncOutputs: 'only' });
    const [narrow, wide] = [camera(core), camera(core, { width: 23 })];
    const writes = [writeRegister(12, 6), writeRegister(13, 4), writeRegister(0, 0b1000)];
    const lines = [...narrow.fields(2), ...wide.fields(3), ...narrow.fields(3)];
    const rises = risesOf(await runClocked(core, [...writes, ...lines]), pin.sof);
    expect(rises.at(-1) - rises.at(-2)).toBe(8 * 28);
  });

  it('rise on the set subsample, and only while enabled', async () => {
    const core = configured({
      planeLayout: 'sequential',
      runtimeControl: true,
      syncOutputs: 'yes',
    });
    const settings = { sofSample: 4 * 5 + 2, sofLine: 1, divider: 3 };
    expect(risesOf(await run(core, settings), pin.sof)[0]).toBe(
      3 * (9 * 28 + 3) + 3 + 3 * (28 + 5) + 2,
    );
    expect(await run(core, settings, 0)).toEqual([]);
  });
});
