import { registerOffset } from '@ip/avalon';
import { range } from '@ip/common';
import { afdWords, completeTiming, pin } from '@ip/raster';
import { readRegister, setGo, videoPacket, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { onPins, runClocked } from '../../raster/src/clocked.testing.js';
import { repliesIn } from '../../video/src/video.testing.js';
import { configured, embedded, field, frames, linesIn, shown } from './display.testing.js';
import { modeWrites, runLines } from './index.js';

const controlled = (values) => configured({ runtimeControl: true, ...values });
const modeOf = (width, more = {}) => ({
  ...completeTiming({ width, height: 3, interlaced: false, hBlanking: 100, vBlanking: 4, ...more }),
  standard: width,
});
const changesIn = (results) =>
  range(linesIn(results).length).filter(
    (index) => linesIn(results)[index].pins[0] & pin.modeChanged,
  );

it('has its modes at the known addresses', () => {
  const { registers } = controlled({ modes: 14 }).config;
  const offsets = (name) => [0, 1, 13].map((index) => registerOffset(registers, name, index));
  expect([offsets('modeControl'), offsets('modeValid')]).toEqual([
    [5, 29, 317],
    [28, 52, 340],
  ]);
  expect(
    ['hBlanking', 'f0VRising', 'vcoclkDivider'].map((name) => registerOffset(registers, name)),
  ).toEqual([11, 19, 25]);
});

it('fills its FIFO while stopped, and starts and stops between fields', async () => {
  const core = controlled({ hBlanking: 100 });
  const [first, second] = [field(core, 0), field(core, 1)];
  const state = [readRegister(1), readRegister(3)];
  const results = await runClocked(core, [
    ...[...first, runLines(5), ...state, setGo(true), runLines(4), setGo(false), readRegister(1)],
    ...[runLines(2), ...second, runLines(99), ...state, setGo(true), runLines(33)],
  ]);
  expect(repliesIn(results)).toEqual([0, 1025, 1, 0, 1025]);
  expect(linesIn(results)).toHaveLength(37 + 33);
  expect(shown(core, results).map(({ planes }) => planes)).toEqual([
    first[1].planes,
    second[1].planes,
  ]);
});

describe('modes', () => {
  const [a, b, c] = [modeOf(8), modeOf(10), modeOf(10, { hBlanking: 110 })];
  const core = controlled({ ...embedded, modes: 3, stdWidth: 4 });
  const setup = [
    ...[a, b, c].flatMap((mode, index) => modeWrites(index + 1, mode)),
    writeRegister(0, 0b11),
  ];
  const taken = [readRegister(4), readRegister(2), writeRegister(2, 0b10)];

  it('are chosen by size, the lowest first, and announced', async () => {
    const results = await runClocked(core, [
      ...[
        ...setup,
        ...field(core, 0, a),
        runLines(4),
        ...taken,
        ...field(core, 1, a),
        runLines(7),
        ...taken,
      ],
      ...[runLines(2), ...field(core, 2, b), runLines(5), ...taken],
      ...[writeRegister(52, 0), runLines(2), ...field(core, 3, b), runLines(5), ...taken],
      ...[...field(core, 4, modeOf(9)), runLines(7), ...taken, runLines(1)],
    ]);
    expect(repliesIn(results)).toEqual([1, 2, 1, 0, 2, 2, 4, 2, 4, 0]);
    expect(changesIn(results)).toEqual([0, 14, 21]);
    const lines = [13, 14, 21, 30].map((index) => linesIn(results)[index]);
    expect(lines.map(({ pins, standard }) => [pins.length, standard])).toEqual([
      [108, 8],
      [110, 10],
      [120, 10],
      [120, 10],
    ]);
  });

  it('take writes only while invalid, keep them, and leave the running raster alone', async () => {
    const results = await runClocked(core, [
      ...[...setup, writeRegister(11, 50), ...field(core, 0, a), runLines(4)],
      ...[writeRegister(28, 0), writeRegister(22, 3), writeRegister(28, 1), runLines(7)],
      ...[...field(core, 1, a), runLines(5)],
    ]);
    expect(linesIn(results).map(({ pins }) => pins.length)).toEqual(range(16).map(() => 108));
    expect(linesIn(results).map(({ standard }) => standard)).toEqual(
      range(16).map((line) => (line < 12 ? 8 : 3)),
    );
  });

  const words = afdWords({ afd: 9, aspectRatio: 1, barFlags: 0, bar1: 0, bar2: 0 });

  it.each(['sac', 'sca', 'asc', 'saca'])(
    'follow only the corrected control packet, in the order %s (stale, ancillary, corrected)',
    async (order) => {
      const wide = modeOf(32);
      const [corrected, video] = field(core, 1, wide);
      const packets = {
        s: field(core, 0, b)[0],
        a: { kind: 'other', type: 13, symbols: words },
        c: corrected,
      };
      const results = await runClocked(core, [
        ...[...modeWrites(1, wide), ...modeWrites(2, b), setGo(true), ...field(core, 0, wide)],
        ...[...[...order].map((letter) => packets[letter]), video, runLines(11)],
      ]);
      const [, second] = shown(core, results);
      expect(changesIn(results)).toEqual([0]);
      expect(second.planes).toEqual(video.planes);
      expect([...second.blankingLines[0].subarray(0, 15)]).toEqual(words);
    },
  );

  it('may change again before the FIFO holds the threshold', async () => {
    const late = controlled({ modes: 2, fifoThreshold: 100 });
    const results = await runClocked(late, [
      ...[...modeWrites(1, a), ...modeWrites(2, b), setGo(true)],
      ...[...field(late, 0, a), ...field(late, 1, b), runLines(8)],
    ]);
    expect(shown(late, results)).toMatchObject([{ width: 8 }, { width: 10 }]);
  });

  it('may send planes in sequence', async () => {
    const switching = controlled({ ...embedded, layoutSwitching: true });
    const [control, video] = field(switching, 0, a);
    const results = await runClocked(switching, [
      ...modeWrites(1, { ...a, sequential: true }),
      setGo(true),
      control,
      video,
      runLines(4),
    ]);
    expect(linesIn(results)[1].pins).toHaveLength(216);
    expect(shown(switching, results, { isSequential: true })[0].planes).toEqual(video.planes);
  });
});

it('runs on after an underflow, says so until told, and shows the next packet in the next frame', async () => {
  const core = controlled({ hBlanking: 100 });
  const [[control, video], next] = [field(core, 0), field(core, 1)];
  const stalled = {
    ...videoPacket(video.planes.map((plane) => plane.subarray(0, 70))),
    isCut: true,
  };
  const status = readRegister(1);
  const results = await runClocked(core, [
    ...[
      setGo(true),
      control,
      stalled,
      runLines(1),
      status,
      runLines(8),
      ...next,
      runLines(30),
      status,
    ],
    ...[writeRegister(1, 0), status, writeRegister(1, 0b100), status, runLines(30)],
  ]);
  expect(repliesIn(results)).toEqual([1, 5, 5, 1]);
  const [broken, whole] = shown(core, results);
  expect([...broken.planes[0]]).toEqual(
    range(1024).map((at) => (at < 69 ? video.planes[0][at] : 0)),
  );
  expect(whole.planes).toEqual(next[1].planes);
});

it('drives its underflow and interrupt pins', () => {
  const chip = onPins(controlled({ sameClock: true }));
  const pins = () => [chip.peek('underflow'), chip.peek('status_update_int')];
  chip.write(writeRegister(0, 0b11));
  expect(pins()).toEqual([0, 0]);
  chip.step({}, 4);
  chip.step({ is_valid: 1, is_sop: 1, is_eop: 1 });
  chip.step({ is_valid: 0 }, 200);
  expect(pins()).toEqual([1, 1]);
  chip.write(writeRegister(1, 0b100));
  chip.write(writeRegister(2, 0b10));
  expect(pins()).toEqual([0, 0]);
});

it('is not moved for a short packet under genlock', async () => {
  const core = controlled();
  const [[control, video], next] = [field(core, 0), field(core, 1)];
  const short = videoPacket(video.planes.map((plane) => plane.subarray(0, 40)));
  const results = await runClocked(core, [
    writeRegister(0, 0b11001),
    control,
    short,
    ...next,
    frames(core, 2),
  ]);
  expect(shown(core, results)).toMatchObject([{ height: 32 }, { planes: next[1].planes }]);
});
