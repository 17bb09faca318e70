import { Random, range } from '@ip/common';
import { completeTiming, GenlockPll, pin, RasterSource } from '@ip/raster';
import { readRegister, writeRegister } from '@ip/video';
import { videoClockedInput } from '@ip/video-clocked-input';
import { describe, expect, it } from 'vitest';
import { onPins, runClocked } from '../../raster/src/clocked.testing.js';
import { repliesIn } from '../../video/src/video.testing.js';
import { configured, embedded, field, linesIn, shown } from './display.testing.js';
import { modeWrites, runLines } from './index.js';

const timing = completeTiming({
  ...{ width: 12, height: 4, interlaced: false, hBlanking: 28, hFrontPorch: 2 },
  ...{ vBlanking: 8, vFrontPorch: 1, vSync: 2 },
});
const frameClocks = 40 * 12;

function risesOf(results, bit) {
  const pins = linesIn(results).flatMap((line) => [...line.pins]);
  return range(pins.length).filter((clock) => (pins[clock] & bit) > ((pins[clock - 1] ?? 0) & bit));
}

function run(core, settings, { control = 0b11101, offset, count = 9, period = frameClocks }) {
  const mode = { ...timing, ...settings };
  return runClocked(core, [
    ...(offset === undefined ? [] : [{ kind: 'reference', period, offset }]),
    ...[...modeWrites(1, mode), writeRegister(0, control)],
    ...range(count + 2).flatMap((time) => field(core, time, mode)),
    ...[runLines(12 * count), readRegister(1), readRegister(2), runLines(4)],
  ]);
}

const [separate, coded] = [{}, embedded].map((values) =>
  configured({ ...values, runtimeControl: true, acceptSync: true }),
);

it('places vid_sof and vcoclk_div by the registers, from the vertical sync', async () => {
  const settings = { sofSample: 4 * 7, sofLine: 2, vcoclkDivider: 9 };
  const results = await run(separate, settings, { control: 0b1001, count: 3 });
  const [, ...afterPictures] = risesOf(results, pin.vSync);
  const sof = afterPictures.map((clock) => clock + 2 * 40 + 7);
  expect(risesOf(results, pin.sof)).toEqual(sof);
  expect(risesOf(results, pin.sofLocked)).toEqual([sof[0]]);
  expect(risesOf(results, pin.divided).slice(0, 60)).toEqual(
    range(60).map((pulse) => sof[0] + 10 * pulse),
  );
  const disabled = await run(separate, settings, { control: 1, count: 2 });
  expect(risesOf(disabled, pin.sof | pin.sofLocked | pin.divided)).toEqual([]);
});

describe('frame lock', () => {
  /** Where `vid_sof` is in a frame if nothing moves it. */
  const natural = 6 * 40 + 2;
  const lengthsIn = (results) => new Set(linesIn(results).map(({ pins }) => pins.length));

  it.each([
    ['adds samples', 5, [40, 45], 0],
    ['removes samples', -5, [40, 35], 0],
    ['adds lines', 3 * 40, [40], 3],
    ['removes lines and samples', -2 * 40 - 3, [40, 37], -2],
    ['adds where it cannot remove enough', -5 * 40, [40], 7],
  ])('%s until vid_sof meets sof', async (_, gap, lengths, addedLines) => {
    const results = await run(separate, {}, { offset: natural + gap });
    expect(risesOf(results, pin.sof).at(-1) % frameClocks).toBe(natural + gap);
    expect(lengthsIn(results)).toEqual(new Set(lengths));
    expect(
      risesOf(results, pin.vSync).map((clock, at, all) => Math.round((clock - all[at - 1]) / 40)),
    ).toContain(12 + addedLines);
    expect(repliesIn(results)).toEqual([0b1001, 0b100]);
    const pictures = shown(separate, results)
      .slice(0, 8)
      .map(({ planes }) => planes);
    expect(pictures).toEqual(range(8).map((time) => field(separate, time, timing)[1].planes));
  });

  it.each([4, -4])(
    'leaves a gap of %i alone if the divider is larger, and is locked',
    async (gap) => {
      const results = await run(separate, { vcoclkDivider: 5 }, { offset: natural + gap });
      expect(lengthsIn(results)).toEqual(new Set([40]));
      expect(repliesIn(results)).toEqual([0b1001, 0b100]);
      expect(
        lengthsIn(await run(separate, { vcoclkDivider: 4 }, { offset: natural + gap })),
      ).toContain(40 + gap);
    },
  );

  it('does nothing without its Control bit', async () => {
    const results = await run(separate, {}, { offset: natural + 5, control: 0b01101 });
    expect([...lengthsIn(results), ...repliesIn(results)]).toEqual([40, 1, 0]);
  });

  it('locks from any phase, with embedded syncs and fields too', async () => {
    const random = new Random(5);
    for (const interlaced of [false, true, false, true]) {
      const period = frameClocks * (interlaced ? 2 : 1);
      const offset = random.int(1, period - 4);
      const mode = completeTiming({
        width: 12,
        height: 4,
        interlaced,
        hBlanking: 28,
        vBlanking: 8,
      });
      const settings = { ...mode, sofSample: 4 * random.int(0, 39), sofLine: random.int(0, 11) };
      const results = await run(coded, settings, { offset, period, count: 30 });
      expect(risesOf(results, pin.sof).at(-1) % period).toBe(offset);
    }
  });
});

/** A core on one clock, whose raster a control packet for 12 x 4 and an empty video packet start. */
function started(vcoclkDivider, control) {
  const chip = onPins(configured({ sameClock: true, runtimeControl: true, acceptSync: true }));
  [...modeWrites(1, { ...timing, vcoclkDivider }), writeRegister(0, control)].forEach(chip.write);
  const beats = [
    [15, 1, 0],
    [0x000000, 0, 0],
    [0x00000c, 0, 0],
    [0x030400, 0, 1],
    [0, 1, 1],
  ];
  for (const [data, sop, eop] of beats) {
    chip.step({ is_data: data, is_sop: sop, is_eop: eop, is_valid: 1 });
  }
  chip.step({ is_valid: 0 });
  return chip;
}

it('locks only while sof_locked is high, and interrupts once for it', () => {
  const chip = started(0, 0b11101);
  const afterFrames = (sofLocked) => {
    range(3 * frameClocks).forEach(() =>
      chip.step({ sof: chip.peek('vid_sof'), sof_locked: sofLocked }),
    );
    return [(chip.register(1) >> 3) & 1, chip.register(2), chip.peek('status_update_int')];
  };
  expect(afterFrames(0)).toEqual([0, 0, 0]);
  expect(afterFrames(1)).toEqual([1, 0b100, 1]);
  chip.write(writeRegister(2, 0b100));
  expect(afterFrames(1)).toEqual([1, 0, 0]);
  expect(afterFrames(0)).toEqual([0, 0, 0]);
});

/** An input core on a reference of period 1, and an output core whose clock is 0.3% slow. */
function genlocked(isSteered) {
  const input = videoClockedInput.configure({
    planes: 1,
    sameClock: true,
    runtimeControl: true,
    syncOutputs: 'only',
  });
  const [reference, output] = [onPins(input), started(9, 0b11001)];
  const pins = new RasterSource(input.config.wiring, timing)
    .field({})
    .flatMap((line) => [...line.pins]);
  [writeRegister(13, 9), writeRegister(0, 0b1000)].forEach(reference.write);

  const pll = new GenlockPll({ period: 1.003, clocksPerPulse: 10 });
  const [gaps, locks] = [[], []];
  let [ours, sofTime, wasSof, wasOwn] = [0.4, 0, 0, 0];
  for (let time = 0; time < 36 * frameClocks; time++) {
    const is = (name) => (pins[time % frameClocks] & pin[name]) !== 0;
    reference.step({
      vid_locked: 1,
      vid_datavalid: is('datavalid'),
      vid_h_sync: is('hSync'),
      vid_v_sync: is('vSync'),
    });
    if (reference.peek('refclk_div') === 1) pll.reference(time);
    const [sof, sofLocked] = [reference.peek('sof'), reference.peek('sof_locked')];
    if (sof > wasSof) sofTime = time;
    wasSof = sof;
    for (; ours < time + 1; ours += pll.period) {
      output.step({ sof, sof_locked: sofLocked });
      if (isSteered && output.peek('vcoclk_div') === 1) pll.feedback(ours);
      const own = output.peek('vid_sof');
      if (own > wasOwn) {
        gaps.push(Math.min(ours - sofTime, sofTime + frameClocks - ours));
        locks.push((output.register(1) >> 3) & 1);
      }
      wasOwn = own;
    }
  }
  return { period: pll.period, gaps: gaps.slice(-20), locks: locks.slice(-20) };
}

it('stays locked to an input core with the PLL, and without it must keep moving its raster', () => {
  const { period, gaps, locks } = genlocked(true);
  expect(period).toBeCloseTo(1, 6);
  expect(Math.max(...gaps)).toBeLessThan(0.01);
  expect(locks).not.toContain(0);
  expect(Math.max(...genlocked(false).gaps)).toBeGreaterThan(8);
});
