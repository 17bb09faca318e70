import { Random, range } from '@ip/common';
import { verify } from '@ip/core';
import { controlPacket, randomVideo, setGo, videoPacket, writeRegister } from '@ip/video';
import { videoScaler } from '@ip/video-scaler';
import { describe, expect, it } from 'vitest';
import {
  bothWays,
  controlsIn,
  framesIn,
  grayFrame,
  knownFrame,
  knownPlane,
} from '../../scaling/src/scaling.testing.js';
import {
  memoriesOf,
  productsOf,
  runBoth,
  sha256,
  sized,
} from '../../scaling/src/scaling.testing.js';
import { builtInTable, sizeWrites, tableWrites, videoScalerII } from './index.js';

const gray = (values) =>
  videoScalerII.configure({ planesInParallel: 1, bitsPerSample: 8, ...values });
const modelled = (values, events) => framesIn(gray(values).model().push(events));
const fourTaps = bothWays({ Taps: 4 });

describe('scaler II', () => {
  it.each([
    ['bilinear', 70, 64, '6e91e572407d62908adc617ef2a63fff255bfe9f97ad1734ef636fb60bd025a1'],
    ['polyphase', 70, 64, '515725a23a0393f4f1012c06433101d9e77aee990ef4fa1e3e460f3216c7c5f2'],
    ['bilinear', 33, 32, '3f87e65dab7d540234a258e409393867de99b10e34308e920f4ca1c94b18e4f6'],
    ['polyphase', 33, 32, '70d43cb1b64262155b5c874ca7e4c573db36a2fa4c75a912a2c9ade9958487af'],
  ])('gives the known answer of %s at %i x %i', async (algorithm, width, height, hash) => {
    const core = gray({
      ...sized(48, 40, width, height),
      algorithm,
      ...(algorithm === 'polyphase' && fourTaps),
    });
    const results = await runBoth(core, grayFrame({ width: 48, height: 40 }));
    expect(sha256(framesIn(results)[0][0])).toBe(hash);
  });

  it("gives the other scaler's bicubic from loaded taps and a preserved bit", async () => {
    const sizes = sized(48, 40, 70, 33);
    const core = gray({
      ...sizes,
      ...fourTaps,
      preservedFractionBits: 1,
      runtimeCoefficients: true,
    });
    const table = builtInTable('bicubic', { taps: 4, phases: 16, fractionBits: 7 });
    const writes = ['horizontal', 'vertical'].flatMap((way) =>
      tableWrites(core.config, way, { table, bank: 0 }),
    );
    const other = videoScaler.configure({
      ...sizes,
      planes: 1,
      algorithm: 'bicubic',
      phaseDivisor: 'output',
    });
    const results = await runBoth(core, [...writes, setGo(true), ...grayFrame(sizes)]);
    expect(framesIn(results)).toEqual(framesIn(other.model().push(grayFrame(sizes))));
  });

  it('commits one set of taps to either direction, by byte lanes', async () => {
    const values = {
      ...sized(20, 20, 23, 27),
      ...bothWays({ Phases: 1 }),
      horizontalTaps: 5,
      verticalTaps: 4,
    };
    const core = gray({ ...values, runtimeCoefficients: true, ...bothWays({ Banks: 2 }) });
    const taps = [-3, 20, 100, 11, 7];
    const inLanes = (tap, index) => [
      { ...writeRegister(11 + index, tap ^ 0xff), byteEnable: 0b1110 },
      { ...writeRegister(11 + index, tap ^ 0xff00), byteEnable: 0b0001 },
    ];
    const frame = grayFrame(values);
    const set = (...pairs) => pairs.map(([address, data]) => writeRegister(address, data));
    const events = [
      ...taps.flatMap(inLanes),
      ...set([0, 1], [5, 1], [9, 0], [6, 1]),
      ...frame,
      ...set([7, 1], [10, 0], [8, 1], [6, 0]),
      ...frame,
    ];
    expect(framesIn(await runBoth(core, events))).toEqual([
      ...modelled({ ...values, horizontalCoefficients: taps }, frame),
      ...modelled({ ...values, verticalCoefficients: taps.slice(0, 4) }, frame),
    ]);
    const ports = core.ports
      .filter(({ name }) => !name.startsWith('d'))
      .map(({ name, width }) => `${name}:${width}`);
    const bus = [
      'address:4',
      'byteenable:4',
      'read:1',
      'readdata:32',
      'waitrequest:1',
      'write:1',
      'writedata:32',
    ];
    expect(ports.sort()).toEqual([
      ...bus.map((port) => `control_${port}`),
      'main_clock:1',
      'main_reset:1',
    ]);
  });

  it('ignores vertical phases when the table is shared', async () => {
    const values = { ...sized(20, 20, 23, 27), ...fourTaps, ...bothWays({ Phases: 1 }) };
    const sharing = { runtimeCoefficients: true, shareCoefficients: true };
    const core = gray({ ...values, ...sharing, ...bothWays({ Banks: 2 }) });
    const taps = [-3, 20, 100, 11];
    const results = await runBoth(core, [
      ...tableWrites(core.config, 'horizontal', { table: [taps], bank: 1 }),
      ...tableWrites(core.config, 'vertical', { table: [[9, 9, 9, 9]], bank: 1 }),
      ...[writeRegister(8, 1), setGo(true), ...grayFrame(values)],
    ]);
    expect(framesIn(results)).toEqual(
      modelled({ ...values, verticalCoefficients: taps }, grayFrame(values)),
    );
  });

  it.each([
    [sized(300, 20, 22, 130), { planesInParallel: 2 }],
    [sized(20, 290, 150, 21), { planesInSequence: 2, noBlanking: true }],
  ])('keeps a ramp on the true centres at a steep ratio (%#)', async (sizes, values) => {
    const { width, height, outputWidth, outputHeight } = sizes;
    const core = gray({
      ...sizes,
      ...values,
      bitsPerSample: 12,
      algorithm: 'bilinear',
      alignment: 'center',
    });
    const ramp = new Uint16Array(width * height).map(
      (_, at) => 8 * (at % width) + 8 * Math.floor(at / width),
    );
    const [[, luma]] = framesIn(await runBoth(core, [videoPacket([ramp, ramp])]));
    const centre = (index, from, to) =>
      Math.min(Math.max(((index + 0.5) * from) / to - 0.5, 0), from - 1);
    const errors = Array.from(luma, (sample, at) => {
      const x = centre(at % outputWidth, width, outputWidth);
      const y = centre(Math.floor(at / outputWidth), height, outputHeight);
      return Math.abs(sample - 8 * (x + y));
    });
    expect(errors).toHaveLength(outputWidth * outputHeight);
    expect(Math.max(...errors)).toBeLessThan(0.6);
  });

  it('takes its output size from registers 3 and 4, up to the widest row', async () => {
    const core = gray({
      ...sized(4096, 20, 4096, 24),
      runtimeControl: true,
      algorithm: 'bilinear',
    });
    const row = { width: 4096, height: 1 };
    const events = [
      writeRegister(4, 0),
      setGo(true),
      ...grayFrame(row),
      writeRegister(3, 21),
      writeRegister(4, 22),
      ...grayFrame(row),
    ];
    const results = await runBoth(core, events, {});
    expect(controlsIn(results)).toMatchObject([
      { width: 4096, height: 20 },
      { width: 21, height: 22 },
    ]);
    expect(framesIn(results)[0][0].slice(-4096).join()).toBe(knownPlane(row).join());
  });

  it('is exact where sums pass 2^53, and with the most taps', async () => {
    const wide = {
      bitsPerSample: 20,
      preservedFractionBits: 32,
      ...bothWays({ FractionBits: 32, Phases: 3 }),
    };
    const core = gray({ ...sized(20, 20, 21, 22), ...wide, horizontalTaps: 64, verticalTaps: 48 });
    const flat = videoPacket([new Uint32Array(400).fill(0xffffd)]);
    const noise = randomVideo(core.config.scaling.format, 400, new Random(1));
    const [[plane]] = framesIn(await runBoth(core, [flat, noise]));
    expect(new Set(plane)).toEqual(new Set([0xffffd]));
  });

  it('saves a line when it only shrinks, and keeps the size if it must enlarge', async () => {
    const values = { ...sized(24, 30, 20, 40), runtimeControl: true };
    const core = gray({ ...values, alwaysDownscale: true });
    expect([core, gray(values)].map((each) => memoriesOf(each, /line/).length)).toEqual([7, 8]);
    const atHeight = (height) => [
      ...sizeWrites(core.config, { width: 20, height }),
      ...grayFrame(values),
    ];
    const events = [setGo(true), ...[22, 30, 40].flatMap(atHeight)];
    const [frames, right] = [framesIn(await runBoth(core, events)), modelled(values, events)];
    expect(frames.slice(0, 2)).toEqual(right.slice(0, 2));
    expect(frames[2][0].length).toBe(800);
  });

  it('changes only its latency with extra pipelining', async () => {
    const values = sized(20, 24, 31, 20);
    const [plain, deep] = [false, true].map((extraPipelining) =>
      gray({ ...values, extraPipelining }),
    );
    expect(await runBoth(deep, grayFrame(values))).toEqual(await runBoth(plain, grayFrame(values)));
    expect(deep.timing).toEqual({ ...plain.timing, latency: plain.timing.latency + 4 });
  });

  it.each([false, true])(
    'ends a short frame one row on, with noBlanking %s',
    async (noBlanking) => {
      const values = { ...sized(20, 20, 20, 40), noBlanking };
      const whole = knownPlane(values);
      const lengths = [0, 61, 180, 181, 399, 400, 409];
      const cut = (length) => Uint8Array.of(...whole, ...range(9)).slice(0, length);
      const frames = framesIn(
        await runBoth(
          gray(values),
          lengths.map((length) => videoPacket([cut(length)])),
        ),
      );
      // Each input row from the fifth on completes two output rows.
      expect(frames.map(([plane]) => plane.length / 20)).toEqual([1, 1, 11, 13, 33, 40, 40]);
      frames.forEach(([plane], index) => {
        const [[padded]] = modelled(values, [videoPacket([whole.slice().fill(0, lengths[index])])]);
        expect(plane).toEqual(padded.slice(0, plane.length));
      });
    },
  );

  it.each(range(6))('agrees with its model, with noBlanking and random parameters %i', (index) => {
    const values = videoScalerII.declaration.bench.randomParams(new Random(100 + index));
    return verify(videoScalerII.configure({ ...values, noBlanking: true }), {
      stall: 0.2,
      seed: index,
    });
  });

  it.each([
    [
      { chroma422: true, planesInParallel: 3 },
      'chroma422: it needs planesInParallel x planesInSequence to be 2, not 3',
    ],
    [{ outputWidth: 721 }, 'outputWidth: chroma422 needs an even number'],
    [
      { algorithm: 'bilinear', preservedFractionBits: 2 },
      'preservedFractionBits: algorithm bilinear',
    ],
    [
      { runtimeCoefficients: true, verticalFractionBits: 31 },
      'make 33 bits, but a register has 32',
    ],
  ])('refuses %j', (values, message) => {
    expect(() => videoScalerII.configure(values)).toThrow(message);
  });
});

describe('4:2:2', () => {
  const half = (plane, parity) => plane.filter((_, at) => at % 2 === parity);

  it.each([
    [sized(44, 20, 70, 23), { planesInParallel: 2 }],
    [sized(150, 20, 42, 20), { planesInSequence: 2, phaseDivisor: 'max' }],
    [sized(58, 21, 40, 20), { planesInParallel: 2, algorithm: 'bilinear' }],
  ])('is Y, and Cb and Cr at half the width (%#)', async (sizes, values) => {
    const core = gray({ ...sizes, ...values });
    const events = knownFrame(sizes, { planes: 2 });
    const [[chroma, luma]] = framesIn(await runBoth(core, events));
    const alone = (plane, share) => {
      const widths = { width: sizes.width / share, outputWidth: sizes.outputWidth / share };
      const planes = { planesInParallel: 1, planesInSequence: 1 };
      return modelled({ ...sizes, ...values, ...widths, ...planes }, [videoPacket([plane])])[0][0];
    };
    const [chromaIn, lumaIn] = events[1].planes;
    expect(luma).toEqual(alone(lumaIn, 1));
    for (const parity of [0, 1])
      expect(half(chroma, parity)).toEqual(alone(half(chromaIn, parity), 2));
    expect(productsOf(core)).toBe(core.declaration.resources(core.config).multipliers);
  });

  it('drops a field of odd width, and rounds an odd register down', async () => {
    const core = gray({ ...sized(24, 20, 30, 20), planesInParallel: 2, runtimeControl: true });
    const [control, video] = knownFrame({ width: 22, height: 3 }, { planes: 2 });
    const events = [
      writeRegister(3, 27),
      setGo(true),
      controlPacket({ width: 21, height: 3 }),
      video,
      control,
      video,
    ];
    expect(controlsIn(await runBoth(core, events))).toMatchObject([{ width: 26 }]);
  });
});
