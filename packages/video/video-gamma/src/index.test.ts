import { range } from '@ip/common';
import { Simulator } from '@ip/sim';
import { lacks } from '@ip/testing';
import { readRegister, setGo, videoPacket, writeRegister } from '@ip/video';
import { expect, it } from 'vitest';
import * as check from '../../video/src/video.testing.js';
import { videoGamma } from './index.js';

const { framesIn, repliesIn, runBoth } = check;
const small = (values) => videoGamma.configure({ bitsPerSample: 4, ...values });
const video = (...planes) => videoPacket(planes.map((plane) => Uint8Array.from(plane)));
const samplesIn = (results) => framesIn(results).map((planes) => planes.map((plane) => [...plane]));

it('has a table and a slave for each parallel plane, with Go in the first alone', async () => {
  const entry = (x, lane) => (5 * x + 3 + lane) % 16;
  const each = (make) => range(3).flatMap((lane) => range(16).map((x) => make(x, lane)));
  const results = await runBoth(small(), [
    ...each((x, lane) => writeRegister(2 + x, entry(x, lane), lane)),
    writeRegister(18, 9),
    writeRegister(0, 1, 1),
    readRegister(0),
    setGo(true),
    video(range(16), range(16), range(16)),
    ...each((x, lane) => readRegister(2 + x, lane)),
    ...[0, 1, 2].flatMap((lane) => [readRegister(0, lane), readRegister(18, lane)]),
  ]);
  const tables = range(3).map((lane) => range(16).map((x) => entry(x, lane)));
  expect(samplesIn(results)).toEqual([tables]);
  expect(repliesIn(results, 0)).toEqual([0, ...tables[0], 1, 0]);
  expect(repliesIn(results, 2)).toEqual([...tables[2], 0, 0]);
});

it('shares one table among planes in sequence, and passes other packets and odd lengths', async () => {
  const core = small({ planeLayout: 'sequential', table: range(16).toReversed() });
  const user = { kind: 'other', type: 2, symbols: [1, 2] };
  const results = await runBoth(core, [setGo(true), user, video([0, 3], [1], [2])]);
  expect(results[0]).toMatchObject(user);
  expect(samplesIn(results)).toEqual([[[15, 12], [14], [13]]]);
  expect(core.ports.filter(({ name }) => name.endsWith('chipselect'))).toHaveLength(1);
});

it('reaches the last entry of a 16-bit table', async () => {
  const results = await runBoth(videoGamma.configure({ bitsPerSample: 16, planes: 1 }), [
    ...[writeRegister(2 + 0xffff, 7), setGo(true)],
    ...[videoPacket([Uint16Array.of(0xffff, 0xfffe, 0)]), readRegister(2 + 0xffff)],
  ]);
  expect([samplesIn(results), repliesIn(results)]).toEqual([[[[7, 0xfffe, 0]]], [7]]);
});

it('uses a new entry at once, or from the next frame if it is stopped first', async () => {
  const frame = video([1, 1, 1, 1, 1]);
  const results = await runBoth(small({ planes: 1 }), [
    setGo(true),
    { ...frame, during: { after: 3, accesses: [writeRegister(3, 7), setGo(false)] } },
    frame,
    readRegister(1),
    writeRegister(3, 9),
    setGo(true),
  ]);
  expect(samplesIn(results)).toEqual([[[1, 1, 7, 7, 7]], [[9, 9, 9, 9, 9]]]);
  expect(repliesIn(results)).toEqual([0]);
});

it('loses no sample while the bus uses the table', () => {
  const simulator = new Simulator(small({ planes: 1, table: range(16).toReversed() }).design());
  const bus = (selects, write, address, writedata) =>
    simulator.poke({
      gamma_lut_av_chipselect: selects,
      gamma_lut_av_write: write,
      gamma_lut_av_address: address,
      gamma_lut_av_writedata: writedata,
    });
  simulator.reset();
  bus(true, true, 0, 1);
  simulator.step();

  const received = [];
  let [sent, wasReady] = [0, false];
  for (let clock = 0; clock < 400; clock++) {
    // Reads, and writes of what is there already.
    const entry = Math.floor(clock / 11) % 16;
    bus([0, 1, 2, 6].includes(clock % 11), clock % 11 === 6, 2 + entry, 15 - entry);
    const valid = wasReady && sent <= 100;
    simulator.poke({
      din_valid: valid,
      din_data: sent % 16,
      din_startofpacket: sent === 0,
      din_endofpacket: sent === 100,
      dout_ready: clock % 7 > 1,
    });
    if (clock % 11 === 2) expect(simulator.peek('gamma_lut_av_readdata')).toBe(BigInt(15 - entry));
    if (simulator.peek('dout_valid') === 1n) received.push(Number(simulator.peek('dout_data')));
    [sent, wasReady] = [sent + Number(valid), simulator.peek('din_ready') === 1n];
    simulator.step();
  }
  expect(received).toEqual([0, ...range(100).map((index) => 15 - ((index + 1) % 16))]);
});

it('starts as the identity, or as a power', () => {
  expect(videoGamma.configure().config.contents).toEqual(range(256));
  const { contents } = videoGamma.configure({ gamma: 2.2 }).config;
  expect([0, 1, 64, 128, 255].map((x) => contents[x])).toEqual([0, 21, 136, 186, 255]);
});

it('reads a table from a file, and names a bad line', () => {
  const read = (text) =>
    videoGamma.param('table').fromFile('t.csv', new TextEncoder().encode(text), {});
  expect(read('\uFEFF# a curve\r\n1, 2\r\n0x10\t4,\r\n')).toEqual([1, 2, 16, 4]);
  expect(() => read('1\n2 x')).toThrow('t.csv:2: found "x", but expected a number');
});

it.each([
  [{ table: range(16) }, 'table: found 16 entries, but samples of 8 bits need 256'],
  [{ table: range(256).map((x) => 2 * x) }, 'table: found 256 at [128]'],
  [{ table: range(256), gamma: 2 }, 'table: give it or gamma, not both'],
])('refuses a bad table, %#', (values, message) => {
  expect(() => videoGamma.configure(values)).toThrow(message);
});

it.skipIf(lacks('ffmpeg') || lacks('convert'))(
  "equals ffmpeg's lutrgb on a photograph",
  async () => {
    const curve = 'round(255*pow(val/255\\,1/2.2))';
    const theirs = check.ffmpeg(
      `-i - -vf lutrgb=r=${curve}:g=${curve}:b=${curve} -c ppm -f image2pipe`,
      check.rose(),
    );
    const { frames } = await check.readPictures('b.ppm', theirs);
    for (const simulation of [undefined, { stall: 0.2 }]) {
      const ours = await check.runFiles(
        videoGamma,
        { 'a.ppm': check.rose() },
        'b.png',
        { gamma: 2.2 },
        simulation,
      );
      expect(ours.frames).toEqual(frames);
    }
  },
);

it('takes a file of any size, unless width or height is set below it', async () => {
  const inputs = { 'a.ppm': Buffer.from(`P6 4096 1 255\n${'abc'.repeat(4096)}`) };
  expect((await check.runFiles(videoGamma, inputs, 'b.ppm')).format.width).toBe(4096);
  await expect(check.runFiles(videoGamma, inputs, 'b.ppm', { width: 4095 })).rejects.toThrow(
    'width and height allow 4095 x 32 at most',
  );
});
