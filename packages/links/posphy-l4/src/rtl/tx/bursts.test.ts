import { range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { wordsOfText } from '../../model/answers.testing.js';
import { isControl, readControl, trainingControlWord } from '../../model/index.js';
import { packetOf, rigsOf, satisfied, starving } from './rig.testing.js';

const rigs = Object.fromEntries(
  [32, 64, 128].map((dataPathWidth) => [
    dataPathWidth,
    rigsOf({ dataPathWidth, numPorts: 2, bufferSize: 2048, runtimeProgrammable: true }),
  ]),
);
const pattern = wordsOfText('c0FFF*10 dF000*10');

/** Each run of whole patterns: where it starts and ends, and the idles between it and data. */
function trainingsIn(words) {
  const isPattern = (at) => pattern.every((word, index) => words[at + index] === word);
  const runs = [];
  for (let start = 0; start < words.length; start++) {
    if (words[start] !== trainingControlWord || !isPattern(start)) continue;
    let end = start;
    while (isPattern(end)) end += pattern.length;
    const idles = start - 1 - words.slice(0, start).findLastIndex((word) => !isControl(word));
    runs.push({ start, end, idles, patterns: (end - start) / pattern.length });
    start = end;
  }
  return runs;
}

/** Has the packets in its buffer before it may send. */
function sendStored(rig, ...packets) {
  rig.statusOf = () => satisfied;
  rig.start().send(...packets);
  rig.untilWritten();
  rig.statusOf = () => starving;
  rig.untilPackets(packets.length);
  expect([rig.packets, rig.faults]).toEqual([packets, []]);
  return rig.bursts.map(({ data }) => data.length);
}

describe.each([32, 64, 128])('at %i bits', (width) => {
  it('forces a control word at the burst limit, and at no unit', () => {
    expect(sendStored(rigs[width](), packetOf(0, 700))).toEqual([700]);
    const limited = rigs[width]({ pins: { ctl_td_burstlimit: 96 } });
    expect(sendStored(limited, packetOf(0, 193), packetOf(0, 96))).toEqual([96, 96, 1, 96]);
  });

  it.each([64, 1024])('starts a unit of %i bytes only when all of it is stored', (unit) => {
    const rig = rigs[width]({ pins: { ctl_td_burstlen: unit % 1024 } }).start();
    const words = rig.wordsOf(packetOf(1, 2 * unit + 1));
    const sentAfter = (count) => {
      rig.write(words.splice(0, count));
      rig.untilWritten();
      rig.run(unit / 4);
      return rig.bursts.splice(0).reduce((sum, { data }) => sum + data.length, 0);
    };
    const unitWords = unit / rig.c.atlanticBytes;
    expect([unitWords - 1, 1, unitWords - 1, 2].map(sentAfter)).toEqual([0, unit, 0, unit + 1]);
  });

  it.each([
    [16, 32],
    [150, 32],
    [150, 128],
  ])('trains every %i bytes without cutting a unit of %i', (maxT, unit) => {
    const rig = rigs[width]({
      pins: { ctl_td_maxt: maxT, ctl_td_alpha: 3, ctl_td_burstlen: unit },
    });
    sendStored(rig, ...range(8).map((index) => packetOf(index % 2, 130 + 3 * index)));
    expect(rig.bursts.filter(({ eop, data }) => !eop && data.length % unit > 0)).toEqual([]);

    const firstSop = rig.words.findIndex(
      (word) => isControl(word) && readControl(word).kind === 'start',
    );
    const runs = trainingsIn(rig.words).filter(({ start }) => start > firstSop);
    expect(runs.length).toBeGreaterThan(2);
    runs.slice(1).forEach(({ start, idles, patterns }, index) => {
      const bytes = 2 * (start - runs[index].end);
      expect([start % 2, patterns]).toEqual([0, 3]);
      expect([1, 2]).toContain(idles);
      expect(bytes).toBeGreaterThanOrEqual(maxT);
      expect(bytes).toBeLessThanOrEqual(maxT + unit + width);
    });
  });

  it('trains in whole patterns from reset and while out of sync, and never else with maxT 0', () => {
    const rig = rigs[width]({ isSilent: true });
    for (const statusOf of [undefined, () => starving, undefined, () => starving]) {
      rig.statusOf = statusOf;
      rig.run(60, 'tsclk');
    }
    const runs = trainingsIn(rig.words);
    expect(runs.map(({ patterns }) => patterns > 20)).toEqual([true, true]);
    expect([runs[0].start < 8 * rig.c.words, rig.faults]).toEqual([true, []]);
  });
});

describe('new training settings', () => {
  it('apply at once when it was off, and else after the next training', () => {
    const rig = rigs[128]().start();
    const from = rig.words.length;
    rig.sim.poke({ ctl_td_alpha: 2, ctl_td_maxt: 1600 });
    rig.run(30);
    rig.sim.poke({ ctl_td_alpha: 0, ctl_td_maxt: 320 });
    rig.run(130);
    rig.sim.poke('ctl_td_maxt', 0);
    rig.run(800);

    const runs = trainingsIn(rig.words.slice(from));
    expect(runs.map(({ patterns }) => patterns)).toEqual([2, 2, 256]);
    const gaps = runs.map(({ start }, index) => start - (runs[index - 1]?.end ?? 0));
    expect(gaps.map((words) => Math.floor(words / 80))).toEqual([0, 10, 2]);
  });
});

describe('the error line', () => {
  it('aborts a packet only with its end, and the pad is zero', () => {
    const rig = rigs[64]().start();
    const early = rig.wordsOf(packetOf(0, 9));
    rig.write([{ ...early[0], err: true }, early[1]]);
    rig.send({ ...packetOf(1, 1), error: true });
    rig.untilPackets(2);
    expect(rig.packets).toEqual([
      packetOf(0, 9),
      { port: 1, data: Uint8Array.of(1, 0), error: true },
    ]);
  });
});

describe('a reset in mid-packet', () => {
  it('empties the buffer, and it trains and works again', () => {
    const rig = rigs[64]().start();
    rig.send(packetOf(0, 1500));
    rig.run(40);
    rig.reset();
    rig.send(packetOf(0, 5));
    rig.run(150);
    expect([rig.packets, rig.faults, trainingsIn(rig.words).length]).toEqual([
      [packetOf(0, 5)],
      [],
      2,
    ]);
  });
});
