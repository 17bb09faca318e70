import { withAxi } from '@ip/axi';
import { collect, Random, range } from '@ip/common';
import { generate } from '@ip/export';
import { afdWords, ancillaryWords, newLine, pin } from '@ip/raster';
import { readRegister, setGo, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { onPins, runClocked } from '../../raster/src/clocked.testing.js';
import { controlsIn, framesIn, repliesIn } from '../../video/src/video.testing.js';
import { camera, configured, embedded, play } from './camera.testing.js';
import { setReady } from './index.js';

const kindsIn = (results) => results.map(({ kind }) => kind).filter((kind) => kind !== 'reply');

describe('pictures', () => {
  it.each([
    {},
    { sameClock: true, planes: 4, planeLayout: 'sequential' },
    embedded,
    { sync: 'embedded', planes: 3, planeLayout: 'sequential' },
  ])('leave unchanged, with the defaults until their size is known: %o', async (values) => {
    const core = configured({ ...values, heightF1: 32, interlaced: true });
    const { fields, end, sent } = camera(core, { interlaced: true });
    const results = await runClocked(core, [...fields(4), ...end()]);
    expect(framesIn(results)).toEqual(sent);
    expect(controlsIn(results).map(Object.values)).toEqual([
      [40, 33, 0b1010],
      [40, 32, 0b1110],
      [16, 4, 0b1010],
      [16, 3, 0b1110],
    ]);
  });

  it('are framed by the top bits of sync codes alone, even with gaps inside those', async () => {
    const core = configured(embedded);
    const { fields, end, sent } = camera(core);
    const lines = [...fields(2), ...end()].map((line) => {
      const [, luma] = line.lanes;
      for (const at of [0, 8]) luma.set([0x3fc, 3, 1, luma[at + 3] ^ 0x23f], at);
      const slow = newLine(core.config.wiring, 2 * luma.length);
      line.lanes.forEach((lane, index) =>
        lane.forEach((word, at) => (slow.lanes[index][2 * at] = word)),
      );
      return { ...slow, pins: slow.pins.map((_, at) => (at % 2 === 0 ? pin.datavalid : 0)) };
    });
    const results = await runClocked(core, lines);
    expect(framesIn(results)).toEqual(sent);
    expect(controlsIn(results)[1]).toEqual({ width: 16, height: 4, interlace: 0b0011 });
  });

  it('may come in sequence or in parallel, as vid_hd_sdn says', async () => {
    const core = configured({ ...embedded, layoutSwitching: true });
    const [hd, sd] = [camera(core), camera(core, {}, { isSequential: true })];
    const results = await runClocked(core, [
      ...hd.field(),
      ...hd.end(),
      ...sd.fields(2),
      ...sd.end(),
    ]);
    expect(framesIn(results)).toEqual([...hd.sent, ...sd.sent]);
    expect(controlsIn(results)[2]).toMatchObject({ width: 16, height: 4 });
  });

  it.each([{}, embedded])('end early when the lock is lost, and come back: %o', async (values) => {
    const core = configured(values);
    const { field, end, sent } = camera(core);
    const lines = field().map((line, index) => ({ ...line, isLost: index === 6 }));
    const [cut, next, ...rest] = framesIn(await runClocked(core, [...lines, ...field(), ...end()]));
    // Three words are still being told from a sync code.
    const length = values.sync ? 29 : 32;
    expect(cut).toEqual(sent[0].map((plane) => plane.subarray(0, length)));
    expect([next, ...rest]).toEqual([sent[1]]);
  });
});

describe('ancillary packets', () => {
  const words = afdWords({ afd: 8, aspectRatio: 1, barFlags: 0, bar1: 0, bar2: 0 });
  const core = configured({ ...embedded, extractAncillary: true });

  it('leave between control and video, but not those of the horizontal blanking or of chroma', async () => {
    const { field, end } = camera(core, { hBlanking: 30, width: 20 });
    const [first, second] = [field([...words, ...words]), field()];
    second[1].lanes[1].set(words, 5);
    second[2].lanes[0].set(words, 31);
    const results = await runClocked(core, [...first, ...second, ...end()]);
    expect(kindsIn(results)).toEqual(['control', 'other', 'video', 'control', 'video']);
    expect(results[1]).toMatchObject({ type: 13, symbols: [...words, ...words] });
  });

  it('are followed by a corrected control packet if F changes after them', async () => {
    const any = configured({ ...embedded, extractAncillary: true, fieldOrder: 'any' });
    const { field, end } = camera(any, { interlaced: true, fieldRising: 8 });
    const results = await runClocked(any, [...field(), ...field(words), ...end()]);
    expect(kindsIn(results).slice(2)).toEqual(['control', 'other', 'control', 'video']);
    expect(controlsIn(results)[2].interlace).toBe(0b1110);
  });
});

describe('Go', () => {
  it.each([
    ['f0', true, [2, 3]],
    ['f1', true, [1, 2, 3, 4]],
    ['any', true, [1, 2, 3]],
    ['f0', false, [1, 2, 3]],
    ['f1', false, []],
  ])(
    'with the order %s and interlaced %s lets through fields %j',
    async (fieldOrder, interlaced, passed) => {
      const core = configured({ runtimeControl: true, fieldOrder });
      const { fields, end, sent } = camera(core, { interlaced });
      const status = readRegister(1);
      const results = await runClocked(core, [
        ...[...fields(1), setGo(true), status, ...fields(3), setGo(false), status],
        ...[...fields(3), ...end(), status],
      ]);
      expect(framesIn(results)).toEqual(passed.map((index) => sent[index]));
      expect(repliesIn(results).map((word) => word & 1)).toEqual([0, Number(passed.length > 0), 0]);
    },
  );
});

it('ends a packet on overflow though the FIFO is full, says so, and resumes with the next field', () => {
  const core = configured({ planes: 1, runtimeControl: true, sameClock: true, fifoDepth: 32 });
  const [chip, { field, end, sent }] = [onPins(core), camera(core)];
  chip.write(setGo(true));
  const lines = field();
  play(chip, lines.slice(0, -1));
  expect([chip.register(3), chip.register(1) & 0x200, chip.peek('overflow')]).toEqual([
    32, 0x200, 1,
  ]);

  const packets = [[]];
  const take = () => {
    if (chip.peek('is_valid') === 1) packets.at(-1).push(chip.peek('is_data'));
    if (chip.peek('is_valid') === 1 && chip.peek('is_eop') === 1) packets.push([]);
  };
  chip.step({ is_ready: 1, vid_datavalid: 0 });
  take();
  play(chip, [lines.at(-1), ...field(), ...end()], take);
  expect(packets.map(([type]) => type)).toEqual([15, 0, 15, 0, undefined]);
  expect(packets[1].slice(1)).toEqual([...sent[0][0].subarray(0, 22)]);
  expect(packets[3].slice(1)).toEqual([...sent[1][0]]);
  expect(chip.peek('overflow')).toBe(1);
  chip.write(writeRegister(1, 0));
  expect([chip.register(3), chip.register(1) & 0x200, chip.peek('overflow')]).toEqual([0, 0, 0]);
});

describe('a stream that is not taken', () => {
  const [stop, take] = [setReady(false), setReady(true)];
  const state = [readRegister(3), readRegister(1)];
  const levelAndOverflow = (results) =>
    repliesIn(results).map((word, index) => (index % 2 === 0 ? word : (word >> 9) & 1));

  it('fills the FIFO, and then loses the rest of the field', async () => {
    const core = configured({ planes: 1, runtimeControl: true, fifoDepth: 32 });
    const { field, end, sent } = camera(core);
    const lines = field();
    const results = await runClocked(core, [
      ...[setGo(true), stop, ...lines.slice(0, 5), ...state, ...lines.slice(5, 7), ...state, take],
      ...[...lines.slice(7), ...field(), ...end(), ...state, writeRegister(1, 0), ...state],
    ]);
    // Eleven beats come before the samples, and the newest waits outside the FIFO.
    expect(levelAndOverflow(results)).toEqual([11 + 16 - 1, 0, 32, 1, 0, 1, 0, 0]);
    expect(framesIn(results)).toEqual([[sent[0][0].subarray(0, 22)], sent[1]]);
  });

  it('keeps the core running until the FIFO is empty', async () => {
    const core = configured({ runtimeControl: true });
    const { fields } = camera(core);
    const events = [setGo(true), stop, ...fields(1), setGo(false), ...fields(1), readRegister(1)];
    const results = await runClocked(core, [...events, take, readRegister(1)]);
    expect(repliesIn(results).map((word) => word & 1)).toEqual([1, 0]);
  });

  it.each([
    { planes: 1, sameClock: true },
    { ...embedded, extractAncillary: true },
    { ...embedded, extractAncillary: true, layoutSwitching: true, fieldOrder: 'any' },
  ])('overflows as the model does, in whichever packet: %o', async (values) => {
    const core = configured({ ...values, runtimeControl: true, fifoDepth: 32 });
    const random = new Random(3);
    const wires = { isSequential: values.layoutSwitching === true };
    const { field } = camera(core, { width: 9, height: 3, heightF1: 2, interlaced: true }, wires);
    const words = values.sync ? ancillaryWords({ did: 0x50, sdid: 1, payload: [1, 2] }) : [];
    const lines = range(150).flatMap(() => field(random.chance(0.5) ? words : []));
    const events = lines.flatMap((line) =>
      random.chance(0.08) ? [line, ...state, random.pick([stop, stop, take])] : [line],
    );
    const results = await runClocked(core, [setGo(true), ...events, stop, ...field()]);
    const cutTypes = results.filter(({ kind }) => kind === 'other').map(({ type }) => type);
    expect(cutTypes).toContain(15);
  });

  it('cannot be simulated behind a bus wrapper', async () => {
    const run = collect(withAxi(configured()).simulate([[stop]]));
    await expect(run).rejects.toThrow("the model does not count a bus wrapper's buffer");
  });
});

it.each([
  [{}, 5],
  [{ sync: 'embedded' }, 8],
])("with %o takes %i clocks, after a field's first row", (values, clocks) => {
  const core = configured({ ...values, planes: 1, sameClock: true });
  const [chip, { field, end }] = [onPins(core), camera(core, { hBlanking: 14 })];
  const leaving = [];
  chip.step({ is_ready: 1 }, 2);
  let clock = 0;
  for (const { lanes, pins } of [...field(), ...end()]) {
    pins.forEach((levels, at) => {
      if (chip.peek('is_valid') === 1) leaving.push(clock);
      const is = (name) => (levels & pin[name]) !== 0;
      const syncs = values.sync ? {} : { vid_h_sync: is('hSync'), vid_v_sync: is('vSync') };
      chip.step({
        vid_data: lanes[0][at],
        vid_datavalid: is('datavalid'),
        vid_locked: 1,
        ...syncs,
      });
      clock++;
    });
  }
  const latencies = range(4).map((row) => leaving[11 + 16 * row] - ((4 + row) * 30 + 14));
  expect(latencies).toEqual([core.timing.latency, clocks, clocks, clocks]);
  expect(core.figures.rowLatency.value).toBe(clocks);
});

it('comes with constraints for its crossings', async () => {
  const files = await generate(configured({ runtimeControl: true }));
  for (const extension of ['.sdc', '.xdc']) {
    const { text } = files.find(({ path }) => path.endsWith(extension));
    expect(text).toContain('set_max_delay');
    for (const kind of ['gray', 'data']) {
      expect(text).toContain(`${kind}, from vid_clk to is_clk`);
      expect(text).toContain(`${kind}, from is_clk to vid_clk`);
    }
  }
});

it.each([
  [
    { sync: 'embedded', bitsPerSample: 12 },
    'bitsPerSample: found 12, but embedded sync needs 8 or 10',
  ],
  [{ extractAncillary: true }, 'extractAncillary: it needs embedded sync'],
  [{ syncOutputs: 'yes' }, 'syncOutputs: it has no effect without runtimeControl'],
  [{ layoutSwitching: true, planes: 1 }, 'layoutSwitching: it needs 2 or more planes'],
])('refuses %o', (values, message) => {
  expect(() => configured(values)).toThrow(message);
});
