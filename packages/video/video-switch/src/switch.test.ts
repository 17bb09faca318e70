import { range } from '@ip/common';
import { Simulator } from '@ip/sim';
import { controlPacket, readRegister, setGo, videoPacket, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { framesIn, repliesIn, runBoth, runFiles } from '../../video/src/video.testing.js';
import { videoSwitch } from './index.js';

const grey = (values) => videoSwitch.configure({ planes: 1, ...values });
const video = (port, ...samples) => ({ ...videoPacket([Uint8Array.from(samples)]), port });
const control = (port) => ({ ...controlPacket({ width: 1, height: 1 }), port });
const routes = (...values) => values.map((value, output) => writeRegister(3 + output, value));
const load = writeRegister(2, 1);
const status = readRegister(1);
const byOutput = (results, count = 2) =>
  range(count).map((port) => framesIn(results, port).flatMap(([plane]) => [...plane]));

describe('the switch', () => {
  it('swaps two streams only when told to load', async () => {
    const both = (frame) => [video(0, frame), video(1, 10 + frame)];
    const results = await runBoth(grey(), [
      ...[...routes(1, 2), setGo(true), ...both(1)],
      ...[...routes(2, 1), ...both(2)],
      ...[load, ...both(3), readRegister(2)],
    ]);
    expect(byOutput(results)).toEqual([
      [1, 2, 13],
      [11, 12, 3],
    ]);
    expect(repliesIn(results)).toEqual([0]);
  });

  it('takes the lowest of several bits, and gives an input to its lowest output alone', async () => {
    const results = await runBoth(grey({ inputs: 3, outputs: 3 }), [
      ...[...routes(0, 0b110, 0b010), setGo(true), video(0, 1), video(1, 2), video(2, 3)],
      ...[...routes(0b100, 0b001, 0), load],
    ]);
    expect(byOutput(results, 3)).toEqual([[3], [2, 1], []]);
  });

  it('keeps ready low on an input with no route', () => {
    const sim = new Simulator(grey({ routes: [1] }).design());
    sim.reset(1);
    const pins = {
      dout_0_ready: 1,
      dout_1_ready: 1,
      control_av_chipselect: 1,
      control_av_write: 1,
    };
    for (const [name, value] of Object.entries({ ...pins, control_av_writedata: 1 }))
      sim.poke(name, value);
    const seen = range(8).map(() => {
      sim.step();
      return [sim.peek('din_0_ready'), sim.peek('din_1_ready')];
    });
    expect(seen.filter(([unrouted]) => unrouted === 1n)).toEqual([]);
    expect(seen.at(-1)).toEqual([0n, 1n]);
  });

  it('stops by Go only after a video packet on every routed input, and then loads', async () => {
    const results = await runBoth(grey({ routes: [0, 1] }), [
      ...[status, setGo(true), control(0), control(1), ...routes(2, 1), setGo(false), status],
      ...[
        video(0, 1),
        video(0, 2),
        status,
        video(1, 11),
        video(1, 12),
        status,
        setGo(true),
        status,
      ],
    ]);
    expect(byOutput(results)).toEqual([
      [1, 12],
      [11, 2],
    ]);
    expect(repliesIn(results)).toEqual([0, 1, 1, 0, 1]);
  });

  it('lets a frame finish before it switches', async () => {
    const during = { after: 2, accesses: [load, ...routes(0, 1), readRegister(2)] };
    const results = await runBoth(grey({ routes: [0] }), [
      ...[setGo(true), { ...video(0, 1, 2, 3, 4), during }, readRegister(2), video(0, 5)],
    ]);
    expect([byOutput(results), repliesIn(results)]).toEqual([
      [[1, 2, 3, 4], [5]],
      [1, 0],
    ]);
  });

  it("routes alpha with its video, and waits for alpha's own frame to end", async () => {
    const during = { after: 1, accesses: [...routes(2, 1), load, readRegister(2)] };
    const results = await runBoth(grey({ routes: [0, 1], alphaEnabled: true, alphaBits: 2 }), [
      ...[setGo(true), video(0, 7), video(1, 8), video(3, 0), { ...video(2, 1, 2), during }],
      ...[video(0, 9), video(2, 3)],
    ]);
    expect(byOutput(results, 4)).toEqual([[7], [8, 9], [1, 2], [0, 3]]);
    expect(repliesIn(results)).toEqual([1]);
  });

  it('routes twelve streams', async () => {
    const reversed = range(12).reverse();
    const core = grey({ inputs: 12, outputs: 12, routes: reversed });
    const results = await runBoth(core, [
      setGo(true),
      ...range(12).map((port) => video(port, port)),
    ]);
    expect(byOutput(results, 12).flat()).toEqual(reversed);
  });

  it('writes the file that is routed to the first output', async () => {
    const pgm = (value) => Buffer.from(`P2 2 1 255 ${value} 0\n`);
    const files = { 'a.pgm': pgm(1), 'b.pgm': pgm(2), 'c.pgm': pgm(3) };
    const firstSample = async (...options) =>
      (await runFiles(videoSwitch, files, 'out.pgm', ...options)).frames[0][0][0];
    expect([await firstSample(), await firstSample({ routes: [2] }, {})]).toEqual([1, 3]);
    await expect(firstSample({ inputs: 4, routes: [3] })).rejects.toThrow('dout_0 takes input 3');
  });

  it.each([
    [[0, 1, 1], 'found 3 values for 2 outputs'],
    [[2], 'the last input is 1'],
    [[1, 1], 'input 1 can go to only one output'],
  ])('refuses the routes %j', (given, message) => {
    expect(() => grey({ routes: given })).toThrow(message);
  });
});
