import { Random, range } from '@ip/common';
import { fieldRun, troubledFields } from '@ip/deinterlacing';
import { readRegister, setGo, videoPacket, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import {
  control,
  flatField,
  flatFields,
  flatFrame,
  topRows,
} from '../../deinterlacing/src/fields.testing.js';
import { memoryBench, runWithMemory } from '../../video/src/memory/memory.testing.js';
import { controlsIn, framesIn, repliesIn, runBoth } from '../../video/src/video.testing.js';
import { videoDeinterlacer } from './index.js';

const grey = { width: 32, height: 32, planesInParallel: 1, outputRate: 'field' };
const configure = (values) => videoDeinterlacer.configure({ ...grey, ...values });
const run = (values, events) => runBoth(configure(values), events);
const firsts = (results) => framesIn(results).map(([plane]) => plane[0]);
const take = { kind: 'take' };
const user = (...symbols) => ({ kind: 'other', type: 1, symbols });
const [weave, motion] = [
  { algorithm: 'weave' },
  { algorithm: 'motionAdaptive', motionBleed: true },
];

describe('which fields make frames', () => {
  it.each([
    [
      'frameF0',
      [
        [3, 2],
        [5, 4],
      ],
      [0, 0],
    ],
    [
      'frameF1',
      [
        [1, 2],
        [3, 4],
      ],
      [1, 1],
    ],
    [
      'field',
      [
        [1, 2],
        [3, 2],
        [3, 4],
        [5, 4],
      ],
      [1, 0, 1, 0],
    ],
  ])('at %s, with the type in the nibble', async (outputRate, rows, codes) => {
    const results = await run({ ...weave, outputRate }, flatFields([1, 2, 3, 4, 5]));
    expect(topRows(framesIn(results))).toEqual(rows);
    expect(controlsIn(results)).toEqual(
      codes.map((interlace) => ({ width: 8, height: 4, interlace })),
    );
  });

  it.each([
    ['f0', [1, 3]],
    ['f1', [2]],
  ])('with no control packet, from %s', async (initialField, shown) => {
    const fields = [1, 2, 3].map((value) => videoPacket([new Uint8Array(512).fill(value)]));
    const results = await run({ initialField, outputRate: 'frameF0' }, fields);
    expect(firsts(results)).toEqual(shown);
    expect(controlsIn(results)[0]).toEqual({ width: 32, height: 32, interlace: 0 });
  });

  it.each([
    [{}, [1, 2, 3]],
    [{ buffering: 'double' }, [1, 3]],
    [{ buffering: 'double', outputRate: 'frameF0' }, [1, 2]],
    [weave, [1]],
  ])('with a repeated type, for %j', async (values, shown) => {
    expect(
      firsts(await run(values, [...flatField(1, 0), ...flatField(2, 0), ...flatField(3, 1)])),
    ).toEqual(shown);
  });

  it('takes fields of unequal height only for bob', async () => {
    const unequal = range(6).flatMap((index) =>
      flatField(index, index % 2, { width: 8, height: 3 - (index % 2) }),
    );
    const events = [...unequal, ...flatField(6, 0)];
    expect(firsts(await run({ buffering: 'double', outputRate: 'frameF0' }, events))).toEqual([
      0, 2, 4, 6,
    ]);
    expect(topRows(framesIn(await run(weave, events)))).toEqual([[6, 5]]);
  });

  it.each([{}, { buffering: 'double' }, weave, motion])(
    'drops or passes progressive frames, for %j',
    async (values) => {
      const size = { width: 32, height: 32 };
      const events = [...flatFrame(7, size, 0b0010), ...flatFrame(8, size)];
      expect(await run(values, events)).toEqual([]);
      expect(await run({ ...values, passthrough: true }, events)).toMatchObject(events);
    },
  );

  it.each(['double', 'triple'])(
    'never shows a picture from before a change of format, %s buffered',
    (buffering) => {
      const core = configure({ ...motion, buffering });
      const taken = (events) =>
        buffering === 'double'
          ? events
          : events.flatMap((event) => (event.kind === 'video' ? [event, take] : [event]));
      const bright = flatFields([250, 200, 150, 250, 200, 150]);
      for (const change of [flatFrame(99), flatField(99, 0, { width: 9, height: 2 })]) {
        const events = taken([...bright, ...change, ...flatFields([10, 20, 10, 20, 10])]);
        const rows = topRows(
          framesIn(runWithMemory(core, [...events, ...taken(flatField(20, 1))]).results),
        );
        const since = rows.slice(rows.findIndex(([top]) => top < 100));
        expect(since).toEqual(range(buffering === 'double' ? 3 : 2).map(() => [10, 20]));
      }
    },
  );
});

describe('packets', () => {
  const field = (length) => [
    control({ width: 8, height: 4 }, 0),
    videoPacket([new Uint8Array(length).fill(9)]),
  ];
  const padded = (rows, zeros) => [...range(rows).flatMap(() => range(8).map(() => 9)), ...zeros];

  it('end a short field with its open row, or if buffered with zeros; a long one is cut', async () => {
    const half = [9, 9, 9, 9, 0, 0, 0, 0];
    const planes = async (values) =>
      framesIn(await run({ ...values, outputRate: 'frameF0' }, [...field(12), ...field(50)])).map(
        ([plane]) => [...plane],
      );
    expect(await planes({})).toEqual([padded(2, [...half, ...half]), padded(8, [])]);
    const rest = [...half, ...half, ...range(32).map(() => 0)];
    expect(await planes({ buffering: 'double' })).toEqual([padded(2, rest), padded(8, [])]);
  });

  it('are stored with their field, the newest first and cut to length, and never repeated', async () => {
    const long = range(14).map((index) => index + 1);
    const events = [
      user(1),
      user(2),
      ...flatField(1, 0),
      user(...long),
      ...flatField(2, 1),
      take,
      take,
    ];
    const results = await run({ ...weave, buffering: 'triple', packetsPerField: 2 }, events);
    const kinds = results.map(({ kind, symbols }) => symbols ?? kind);
    expect(kinds).toEqual([[2], long.slice(0, 9), 'control', 'video', 'control', 'video']);
  });

  it.each(['none', 'double'])(
    'of ancillary data stay between control and video, with buffering %s',
    async (buffering) => {
      const [control, video] = flatField(1, 0);
      const events = [user(1), control, { ...user(2), type: 13 }, video];
      const room = buffering === 'none' ? {} : { packetsPerField: 2 };
      const results = await run({ buffering, ...room }, events);
      expect(results.map(({ kind, type }) => type ?? kind)).toEqual([1, 'control', 13, 'video']);
    },
  );
});

describe('rates', () => {
  const values = range(13).map((index) => 10 * index);
  const newest = (results) => topRows(framesIn(results)).map((rows) => Math.max(...rows) / 10);

  it('locked from 30 to 50 at field rate drop one frame in six, and weave true neighbours', async () => {
    const setup = [writeRegister(2, 30), writeRegister(3, 50), setGo(true)];
    const results = await run({ ...weave, lockedRate: true }, [...setup, ...flatFields(values)]);
    expect(newest(results)).toEqual([1, 2, 3, 4, 5, 7, 8, 9, 10, 11]);
    expect(topRows(framesIn(results)).every(([top, next]) => Math.abs(top - next) === 10)).toBe(
      true,
    );
  });

  it('locked from 24 to 30 at frame rate repeat one frame in four, exactly', async () => {
    const setup = [writeRegister(2, 24), writeRegister(3, 30), setGo(true)];
    const fields = fieldRun(
      { bits: 8, parallel: 1, sequence: 1 },
      { width: 16, height: 4 },
      { count: 14, random: new Random(3) },
    );
    const frames = async (more, events) =>
      framesIn(await run({ ...motion, outputRate: 'frameF1', ...more }, events));
    const plain = await frames({}, fields);
    expect(await frames({ lockedRate: true }, [...setup, ...fields])).toEqual(
      [0, 0, 1, 2, 3, 4, 4, 5].map((index) => plain[index]),
    );
  });

  it('follow the output with triple buffering', async () => {
    const paced = (takes) =>
      values.flatMap((value, index) => [
        ...flatField(value, index % 2),
        ...range(takes(index)).map(() => take),
      ]);
    const triple = { ...weave, buffering: 'triple' };
    expect(
      newest(
        await run(
          triple,
          paced((index) => Number(index > 1 && index % 6 !== 0)),
        ),
      ),
    ).toEqual([1, 2, 3, 4, 5, 6, 8, 9, 10]);
    expect(
      newest(
        await run(
          triple,
          paced((index) => Number(index > 0) * 2),
        ),
      ).slice(0, 6),
    ).toEqual([1, 1, 1, 2, 2, 3]);
  });

  it('stop at the output for ma_control, and at the input for ker_writer_control', async () => {
    const events = [...flatFields([1, 2, 3, 4]), readRegister(1), setGo(true), readRegister(1)];
    for (const more of [{ motionControl: true }, { lockedRate: true }]) {
      const results = await run({ ...motion, ...more }, events);
      expect(repliesIn(results)).toEqual([0, 1]);
      expect(framesIn(results)).toHaveLength(1);
    }
    const stopped = configure({ ...motion, motionControl: true });
    expect(runWithMemory(stopped, flatFields([1, 2, 3, 4]))).toMatchObject({
      results: [],
      traffic: { write_master_av: { words: 8 } },
    });
  });
});

describe('memory', () => {
  it.each([
    [{ buffering: 'double' }, 2, 2 * (512 + 16)],
    [{ buffering: 'triple', passthrough: true }, 3, 3 * (1024 + 16)],
    [weave, 2, 2 * (1024 + 16)],
    [{ ...motion, buffering: 'triple' }, 4, 4 * (1024 + 16) + 1024],
  ])('for %j is %i stores', (values, stores, bytes) => {
    expect(configure(values).figures).toMatchObject({
      frameStores: { value: stores },
      memoryBytes: { value: bytes },
    });
  });

  it.each([
    { buffering: 'double', outputRate: 'frameF1', planesInSequence: 3 },
    { ...weave, outputRate: 'frameF0', bitsPerSample: 10, writeBurstTarget: 2, readBurstTarget: 2 },
    {
      ...motion,
      planesInParallel: 3,
      alignBursts: true,
      baseAddress: 0x108,
      separateMemoryClock: true,
    },
  ])('traffic for %j is as reported', (values) => {
    const core = configure({ ...values, width: 35 });
    const bench = memoryBench(core, {
      periods: values.separateMemoryClock && {
        write_master_av: 7,
        read_master_0_av: 13,
        motion_read_master_av: 4,
      },
    });
    const after = (count) =>
      bench(
        fieldRun(
          core.config.method.format,
          { width: 35, height: 16 },
          { count, random: new Random(1) },
        ),
      );
    const [before, later] = [after(6), after(8)];
    const frames = framesIn(later.results).length - framesIn(before.results).length;
    const words = Object.entries(later.traffic).map(([name, { words }]) => [
      name,
      (words - before.traffic[name].words) / frames,
    ]);
    expect(Object.fromEntries(words)).toEqual(core.figures.wordsPerFrame.value);
  });
});

it.each(range(6))('survives size, order and length going wrong together, seed %i', (seed) => {
  const random = new Random(seed);
  const algorithm = ['bobInterpolate', 'weave', 'motionAdaptive'][seed % 3];
  const core = configure({
    ...{ algorithm, buffering: 'double', passthrough: true, planesInSequence: 1 + (seed % 2) },
    ...{
      readBurstTarget: random.int(2, 5),
      writeBurstTarget: 2,
      masterWidth: 16,
      separateMemoryClock: seed > 2,
    },
    ...(algorithm === 'motionAdaptive' && { motionBleed: true }),
  });
  const { format } = core.config.method;
  const good = fieldRun(format, { width: 32, height: 4 }, { count: 6, random });
  const { results } = runWithMemory(
    core,
    [...troubledFields(format, { count: 120, random }), ...good],
    { seed },
  );
  const clean = framesIn(core.model().push(good));
  expect(framesIn(results).slice(-clean.length)).toEqual(clean);
});

it.each([
  [{ algorithm: 'weave', buffering: 'none' }, /buffering: weave needs double or triple/],
  [{ buffering: 'triple', lockedRate: true }, /lockedRate: it needs double/],
  [{ ...motion, lockedRate: true, motionControl: true }, /lockedRate: .*motionControl/],
  [{ ...weave, motionBleed: true }, /motionBleed: it has no effect with weave/],
  [{ masterWidth: 32 }, /masterWidth: it has no effect without buffering/],
  [{ ...motion, chroma422: true }, /chroma422: 4:2:2 has 2 planes, not 1/],
])('refuses %j', (values, message) => {
  expect(() => configure(values)).toThrow(message);
});
