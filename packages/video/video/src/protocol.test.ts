import { HarnessRun } from '@ip/bench';
import { Random } from '@ip/common';
import { stimulusOf, testbenchStimulusOf, verify } from '@ip/core';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { controlPacket, readRegister, setGo, videoPacket, writeRegister } from './index.js';
import { fieldOf, randomVideo } from './index.js';
import { relay } from './relay.testing.js';
import { controlsIn, framesIn, repliesIn, runBoth } from './video.testing.js';

const mono = (values = {}) => relay.configure({ planesInParallel: 1, ...values });
const row = (...samples) => videoPacket([Uint8Array.from(samples)]);
const rowsIn = (results) => framesIn(results).map(([plane]) => [...plane]);
const other = (type, ...symbols) => ({ kind: 'other', type, symbols });

/** The data of each beat that the RTL sends. */
function beatsOut(core, events) {
  const run = new HarnessRun(core.harness());
  const captured = [
    ...run.push(core.declaration.bench.codec(core.config).encode(events)),
    ...run.finish(),
  ];
  return captured.flatMap(({ dout: { marks, ...lanes } }) =>
    Array.from(marks, (_, beat) =>
      Object.values(lanes).reduce(
        (data, lane, index) => data + lane[beat] * 2 ** (index * core.params.bitsPerSample),
        0,
      ),
    ),
  );
}

describe('control packets', () => {
  it.each([
    [720, 240, 10, 10, 2, [15, 2048, 13, 0, 15, 10]],
    [1920, 1080, 3, 8, 1, [15, 0, 7, 8, 0, 0, 4, 3, 8, 3]],
    [1920, 1080, 3, 8, 2, [15, 1792, 8, 1024, 2051, 3]],
    [1920, 540, 13, 8, 3, [15, 526080, 131072, 855041]],
    [1920, 540, 11, 8, 4, [15, 526080, 201392640, 11]],
  ])(
    'carry %i x %i, %i at %i bits by %i',
    (width, height, interlace, bitsPerSample, planesInParallel, beats) => {
      const control = controlPacket({ width, height }, interlace);
      const values = { bitsPerSample, planesInParallel };
      expect(beatsOut(relay.configure(values), [control])).toEqual(beats);
      const maker = relay.configure({ ...values, replacesControl: true });
      const empty = randomVideo(maker.config.links.inputs[0].format, 0, new Random(1));
      expect(beatsOut(maker, [control, empty])).toEqual([...beats, 0]);
    },
  );

  it('count only if they are the last and whole, and fields alternate without them', async () => {
    const results = await runBoth(mono({ replacesControl: true }), [
      row(1),
      controlPacket({ width: 9, height: 9 }),
      other(15, 0xf0, 0xf0, 0xf0, 0xf5, 0, 0, 0, 6, 0b1000, 7, 7),
      other(15, 1, 1, 1, 1, 1, 1, 1, 1),
      row(2),
      row(3),
      row(4),
    ]);
    expect(controlsIn(results)).toEqual([
      { width: 32, height: 32, interlace: 3 },
      ...[0b1000, 0b1100, 0b1000].map((interlace) => ({ width: 5, height: 6, interlace })),
    ]);
  });
});

describe('framing', () => {
  it('keeps the order and every bit of other packets, and clears headers', async () => {
    const ancillary = other(13, 0, 0x3ff, 0x3ff, 0x241, 0x105);
    const video = videoPacket([Uint16Array.of(1, 1023)]);
    const events = [other(1), { ...ancillary, hasNoisyHeader: true }, video, other(9, 1023)];
    const core = mono({ bitsPerSample: 10 });
    expect(await runBoth(core, events)).toMatchObject([other(1), ancillary, video, other(9, 1023)]);
    expect(beatsOut(core, events)).toEqual([1, 13, ...ancillary.symbols, 0, 1, 1023, 9, 1023]);
  });

  it('drops stray beats, and ends a packet at the start of the next', async () => {
    const stray = { kind: 'stray', symbols: [0, 15] };
    const cut = (packet) => ({ ...packet, isCut: true });
    const results = await runBoth(mono(), [
      stray,
      cut(row(1, 2)),
      cut(row()),
      cut(other(2, 7)),
      row(3),
      stray,
    ]);
    expect(results.map(({ kind }) => kind)).toEqual(['video', 'video', 'other', 'video']);
    expect(rowsIn(results)).toEqual([[1, 2], [], [3]]);
  });

  it.each([
    [{ planesInParallel: 3, outputParallel: 2 }, [0x11, 0x22, 0x33], [0x11, 0x22, 0x33, 0]],
    [
      { planesInParallel: 1, outputParallel: 3, outputBits: 4 },
      [0x1a, 0x2b, 0x3c, 0x4d],
      [10, 11, 12, 13, 0, 0],
    ],
    [{ planesInParallel: 2, outputParallel: 1, outputBits: 12 }, [255, 2, 3, 4], [255, 2, 3, 4]],
  ])('repacks other packets for %j', async (values, symbols, repacked) => {
    const control = controlPacket({ width: 0x1234, height: 0x5678 }, 9);
    const results = await runBoth(relay.configure(values), [
      other(3, ...symbols),
      other(4),
      control,
    ]);
    expect(results.slice(0, 2)).toMatchObject([other(3, ...repacked), other(4)]);
    expect(fieldOf(results[2], values.outputParallel)).toEqual({
      width: 0x1234,
      height: 0x5678,
      interlace: 9,
    });
  });

  it('pads a short frame with zeros and drops the end of a long one', async () => {
    const long = Array.from({ length: 1030 }, (_, at) => at % 251);
    const [short, cut] = rowsIn(await runBoth(mono({ isFixed: true }), [row(7, 8), row(...long)]));
    expect(short).toEqual([7, 8, ...new Array(1022).fill(0)]);
    expect(cut).toEqual(long.slice(0, 1024));
  });

  it('loses few clocks between frames', () => {
    const core = mono();
    const frame = [controlPacket({ width: 100, height: 1 }), row(...new Array(100).fill(1))];
    const clocksFor = (frames) => {
      const run = new HarnessRun(core.harness());
      const events = new Array(frames).fill(frame).flat();
      Array.from(run.push(core.declaration.bench.codec(core.config).encode(events)));
      return run.simulator.cycle();
    };
    expect((clocksFor(11) - clocksFor(1)) / 10).toBeLessThanOrEqual(100 + 11 + 6);
  });
});

describe('the slave', () => {
  const core = mono({ runtimeControl: true });
  const status = readRegister(1);

  it('holds video but not other packets until Go', async () => {
    const waiting = [other(1, 5), row(1, 2, 3), status, readRegister(0)];
    expect(
      core
        .model()
        .push(waiting)
        .map(({ kind }) => kind),
    ).toEqual(['other', 'reply', 'reply']);
    const results = await runBoth(core, [
      ...waiting,
      writeRegister(2, 3),
      setGo(true),
      readRegister(0),
    ]);
    expect(repliesIn(results)).toEqual([0, 0, 1]);
    expect(rowsIn(results)).toEqual([[4, 5, 6]]);
  });

  it('finishes a frame with the settings that it began with', async () => {
    const accesses = [
      status,
      writeRegister(2, 5),
      setGo(false),
      status,
      readRegister(2),
      readRegister(3),
    ];
    const first = { ...row(0, 0, 0, 0, 0, 0), during: { after: 2, accesses } };
    const results = await runBoth(core, [setGo(true), first, row(0), status, setGo(true)]);
    expect(repliesIn(results)).toEqual([1, 1, 0, 0, 0]);
    expect(rowsIn(results)).toEqual([[1, 1, 1, 1, 1, 1], [5]]);
  });

  it('shows Status from the start of a frame until the core is between frames with Go at 0', async () => {
    const pulse = { after: 2, accesses: [setGo(false), setGo(true)] };
    const results = await runBoth(core, [
      ...[setGo(true), status, row(1), status, other(1, 5), status],
      ...[setGo(false), status, setGo(true), status],
      ...[{ ...row(0, 0, 0, 0, 0, 0), during: pulse }, status],
      ...[setGo(false), setGo(true), status],
    ]);
    expect(repliesIn(results)).toEqual([0, 1, 1, 0, 0, 1, 0]);
  });

  it('heeds a write only with chipselect, and a reset between clocks', () => {
    const simulator = new Simulator(core.design());
    const go = () => {
      simulator.poke({
        control_av_chipselect: true,
        control_av_write: false,
        control_av_address: 0,
      });
      return simulator.peek('control_av_readdata');
    };
    simulator.reset();
    for (const chipselect of [0n, 1n]) {
      simulator.poke({
        control_av_chipselect: chipselect === 1n,
        control_av_write: true,
        control_av_writedata: 1,
      });
      simulator.step();
      expect(go()).toBe(chipselect);
    }
    simulator.poke('reset', true);
    expect(go()).toBe(0n);
  });
});

describe('the stimulus', () => {
  it.each([
    { planesInParallel: 2, planesInSequence: 2, replacesControl: true, runtimeControl: true },
    { isFixed: true, runtimeControl: true },
  ])('passes for %j', async (values) => {
    expect(await verify(relay.configure(values), { stall: 0.4 })).toBeGreaterThan(40);
  });

  it('has a whole frame of a large fixed size, but only its top for a quick testbench', async () => {
    const core = mono({ isFixed: true, width: 400, height: 200 });
    const lengths = (chunks) =>
      framesIn(core.model().push(chunks.flat())).map(([plane]) => plane.length);
    expect(lengths(stimulusOf(core, 1))).toEqual([80_000, 1600]);
    expect(lengths(testbenchStimulusOf(core, 1))).toEqual([1600]);
    await verify(core, { stall: 0.3 }, testbenchStimulusOf(core, 1));
  });
});

it.each([
  [videoPacket([new Uint8Array(2)]), 'din takes 3 planes, not 1'],
  [videoPacket([1, 2, 2].map((length) => new Uint8Array(length))), 'do not make whole beats'],
  [videoPacket([1, 2, 3].map(() => new Uint16Array(1))), 'must each be a Uint8Array'],
  [videoPacket([1, 2, 3].map(() => Uint8Array.of(64))), '64 does not fit 6 bits'],
  [controlPacket({ width: 65_536, height: 1 }), "control packet's width is 65536"],
  [other(0), "packet's type is 0"],
  [setGo(true), 'no register bus 0'],
])('refuses what no port could carry, %#', (event, message) => {
  expect(() => relay.configure({ bitsPerSample: 6 }).model().push([event])).toThrow(message);
});
