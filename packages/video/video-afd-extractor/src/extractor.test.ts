import { range } from '@ip/common';
import { Simulator } from '@ip/sim';
import { readRegister, setGo, writeRegister } from '@ip/video';
import { expect, it } from 'vitest';
import { knownFrame, repliesIn, runBoth } from '../../video/src/video.testing.js';
import { videoAfdExtractor } from './index.js';

const words = [0, 1023, 1023, 577, 517, 264, 288, 512, 512, 704, 512, 572, 257, 420, 527];
const report = [...range(7).map((index) => readRegister(2 + index)), writeRegister(2, 0b10)];

it.each([1, 2, 3])(
  'shows a known packet in its registers and removes it, on %i planes',
  async (planes) => {
    const [control, video] = knownFrame({ width: 4, height: 2 }, { planes, bits: 10 });
    const frame = (symbols) => [control, { kind: 'other', type: 13, symbols }, video, ...report];
    const results = await runBoth(videoAfdExtractor.configure({ planes }), [
      ...[...frame(words), setGo(true), ...frame(words), ...frame(words)],
      ...frame(words.with(6, 580)),
    ]);
    const afd = [4, 0, 12, 60, 420];
    expect(repliesIn(results)).toEqual([
      ...[0, 0, 0, 0, 0, 0, 0],
      ...[2, ...afd, 1],
      ...[0, ...afd, 1],
      // A wrong checksum counts as no packet.
      ...[2, ...afd, 0],
    ]);
    expect(results.filter(({ kind }) => kind !== 'reply')).toMatchObject(
      range(3).flatMap(() => [control, video]),
    );
  },
);

it('has its interrupt on a pin', () => {
  const simulator = new Simulator(videoAfdExtractor.configure({ planes: 1 }).design());
  const step = (pins) => {
    simulator.poke(pins);
    simulator.step();
    return simulator.peek('status_update_int');
  };
  const write = (address, data) =>
    step({
      control_av_chipselect: 1,
      control_av_write: 1,
      control_av_address: address,
      control_av_writedata: data,
    });
  simulator.reset();
  expect([write(0, 1), write(0, 1)]).toEqual([0n, 0n]);
  [13, ...words].forEach((word, at) =>
    step({
      din_valid: 1,
      din_data: word,
      din_startofpacket: at === 0,
      din_endofpacket: at === words.length,
    }),
  );
  expect([step({ din_valid: 0 }), write(2, 0b10)]).toEqual([1n, 0n]);
});
