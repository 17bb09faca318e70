import { collect, range } from '@ip/common';
import { verify } from '@ip/core';
import { controlPacket, readRegister, setGo, videoPacket, writeRegister } from '@ip/video';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { framePeriod } from '../../video/src/rate.testing.js';
import { repliesIn } from '../../video/src/video.testing.js';
import { loadEntries, syncAddresses, videoControlSync } from './index.js';

const triggers = { triggerOnWidth: false, triggerOnHeight: false, triggerOnStart: false };
const mono = (values) => videoControlSync.configure({ planes: 1, ...triggers, ...values });
const video = (length = 4) => videoPacket([Uint8Array.from(range(length))]);
const frame = (width, height) => [controlPacket({ width, height }), video()];
const entries = range(10).map((index) => ({
  address: 0xf000_0000 + 4 * index,
  data: 2 ** 31 + index,
}));
const oneWrite = [...loadEntries(entries.slice(0, 1)), setGo(true)];
const ofKind = (results, kind) => results.filter((result) => result.kind === kind);
const writesIn = (results) => ofKind(results, 'masterWrite');
const framesWritten = (results) => writesIn(results).map((write) => write.frame);

/** What the RTL gives under stalls and waits, once the model has given the same. */
async function run(core, events) {
  await verify(core, { stall: 0.5 }, [events]);
  return (await collect(core.simulate([events], { stall: 0.5 }))).flat();
}

it('passes every packet unchanged, whatever its length', async () => {
  const packets = [
    controlPacket({ width: 2, height: 2 }),
    { kind: 'other', type: 13, symbols: [0, 255, 255] },
    ...[9, 0, 1].map((length) => video(length)),
    { kind: 'other', type: 15, symbols: [1, 2] },
  ];
  expect(await run(mono({}), [...oneWrite, ...packets])).toMatchObject(packets);
});

describe('the trigger', () => {
  const frames = [
    [4, 4],
    [4, 4],
    [5, 4],
    [5, 6],
    [5, 6],
    [4, 4],
  ].flatMap((size) => frame(...size));

  it.each([
    [{ triggerOnWidth: true }, [0, 2, 5]],
    [{ triggerOnHeight: true }, [0, 3, 5]],
    [{ triggerOnWidth: true, triggerOnHeight: true }, [0, 2, 3, 5]],
    [{ triggerOnStart: true }, range(6)],
    [{ triggerOnStart: true, triggerOnWidth: true }, range(6)],
    [{}, []],
  ])('%j comes before frames %j', async (values, expected) => {
    expect(framesWritten(await run(mono(values), [...oneWrite, ...frames]))).toEqual(expected);
  });

  it('goes by the last control packet, and follows the size while disabled', async () => {
    const disable = (bit) => writeRegister(syncAddresses.disable, bit);
    const results = await run(mono({ triggerOnWidth: true }), [
      ...[...oneWrite, ...frame(4, 4), controlPacket({ width: 9, height: 4 }), ...frame(4, 4)],
      ...[disable(1), ...frame(5, 4), disable(0), ...frame(5, 4), ...frame(6, 4)],
    ]);
    expect(framesWritten(results)).toEqual([0, 4]);
  });

  it('disables itself with requireRearm', async () => {
    const [read, rearm] = [readRegister(3), writeRegister(3, 0)];
    const results = await run(mono({ triggerOnStart: true, requireRearm: true }), [
      ...[...oneWrite, read, video(), read, video(), rearm, read, video(), video()],
    ]);
    expect(framesWritten(results)).toEqual([0, 2]);
    expect(repliesIn(results)).toEqual([0, 1, 0]);
  });
});

describe('the writes', () => {
  const core = mono({ triggerOnStart: true, entries: 10 });

  it.each([
    [0, 0],
    [3, 3],
    [10, 10],
    [16, 10],
  ])('are the first entries in order, for a count of %i', async (count, made) => {
    const events = [...loadEntries(entries), writeRegister(4, count), setGo(true), video()];
    expect(writesIn(await run(core, events))).toMatchObject(entries.slice(0, made));
  });

  it('stall the stream for a clock each, and 4 more', async () => {
    const events = [...loadEntries(entries), setGo(true), ...range(3).map(() => video(300))];
    expect(await framePeriod(core, events)).toBeLessThanOrEqual(301 + 10 + 4);
  });

  it('raise the interrupt if it is enabled, until bit 1 is written', async () => {
    const read = readRegister(2);
    const results = await run(core, [
      ...[...oneWrite, video(), read, writeRegister(0, 3), read, video(), read],
      ...[writeRegister(2, 1), read, writeRegister(2, 2), read],
    ]);
    expect(repliesIn(results)).toEqual([0, 0, 2, 2, 0]);
    expect(ofKind(results, 'reply').map(({ interrupt }) => +interrupt)).toEqual([0, 0, 1, 1, 0]);
  });
});

it('makes its writes from a copy, which software cannot tear while they wait', () => {
  const simulator = new Simulator(videoControlSync.configure({ triggerOnStart: true }).design());
  const pulse = (strobe, pins) => {
    simulator.poke({ ...pins, [strobe]: 1 });
    simulator.step();
    simulator.poke(strobe, 0);
  };
  const write = ({ address, data }) =>
    pulse('slave_av_write', { slave_av_address: address, slave_av_writedata: data });
  simulator.poke('master_av_waitrequest', 1);
  simulator.reset();
  [...loadEntries([{ address: 8, data: 5 }]), setGo(true)].forEach(write);
  pulse('din_valid', { din_startofpacket: 1, din_endofpacket: 1 });
  simulator.step(10);
  loadEntries([{ address: 12, data: 6 }]).forEach(write);
  const pins = ['write', 'address', 'writedata'].map((name) => simulator.peek(`master_av_${name}`));
  expect(pins).toEqual([1n, 8n, 5n]);
});
