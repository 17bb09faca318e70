import { existsSync, readFileSync } from 'node:fs';
import { range } from '@ip/common';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { afdOf, afdWords, alignedSync, ancillaryPackets, completeTiming } from './index.js';
import { GenlockPll, lineShape, standards, totalLines, totalSamples, xyz } from './index.js';

const timingOf = (name) => {
  const { width, height, interlaced } = standards[name];
  return completeTiming({ width, height, interlaced });
};

/** The first and the last number of the lines that have some property. */
function span(timing, has) {
  const shapes = range(totalLines(timing)).map((index) => lineShape(timing, index));
  const numbers = shapes.filter(has).map(({ number }) => number);
  const [first, last] = [Math.min(...numbers), Math.max(...numbers)];
  expect(numbers).toHaveLength(last - first + 1);
  return [first, last];
}

describe('the standards', () => {
  it.each([
    ['ntsc', 858, 525, [20, 263], [283, 525], [4, 265]],
    ['pal', 864, 625, [23, 310], [336, 623], [1, 312]],
    ['1080i', 2200, 1125, [21, 560], [584, 1123], [1, 563]],
  ])('number the lines of %s', (name, samples, lines, f0, f1, withF0) => {
    const timing = timingOf(name);
    expect([totalSamples(timing), totalLines(timing)]).toEqual([samples, lines]);
    expect(span(timing, ({ v, isOfF1 }) => !v && !isOfF1)).toEqual(f0);
    expect(span(timing, ({ v, isOfF1 }) => !v && isOfF1)).toEqual(f1);
    expect(span(timing, ({ f }) => !f)).toEqual(withF0);
  });

  it('number the lines of 1080p, and from 0 if the picture starts there', () => {
    const timing = timingOf('1080p');
    expect(span(timing, ({ v }) => !v)).toEqual([42, 1121]);
    expect(span({ ...timing, activePictureLine: 0 }, () => true)).toEqual([0, 1124]);
  });

  const header = '/usr/include/linux/v4l2-dv-timings.h';

  function linuxTiming(name) {
    const pattern = new RegExp(`define V4L2_DV_BT_CEA_${name} [^(]*\\(([^)]*)\\)`);
    const text = pattern.exec(readFileSync(header, 'utf8'))[1].replaceAll('\\', '');
    const [width, height, interlaced, , clock, ...rest] = text.split(',').map(Number);
    const [h, v, otherV] = [0, 3, 6].map((at) => rest.slice(at, at + 3));
    return { width, height, interlaced, clock, h, v, otherV };
  }

  const sum = (values) => values.reduce((a, b) => a + b, 0);

  it.skipIf(!existsSync(header) && lacks('linux-libc-dev')).each([
    ['1080p', '1920X1080P60', 60],
    ['1080i', '1920X1080I60', 30],
    ['720p', '1280X720P60', 60],
    ['pal', '720X576I50', 25],
    ['ntsc', '720X480I59_94', 30 / 1.001],
  ])("%s agrees with Linux's table", (name, linuxName, frameRate) => {
    const [ours, { width, height, interlaced, clock, h, v, otherV }] = [
      timingOf(name),
      linuxTiming(linuxName),
    ];
    expect([ours.width, ours.hFrontPorch, ours.hSync, ours.hBlanking]).toEqual([
      width,
      h[0],
      h[1],
      sum(h),
    ]);
    expect([Number(ours.interlaced), ours.vSync]).toEqual([interlaced, v[1]]);
    expect(totalLines(ours)).toBe(height + sum(v) + sum(otherV));
    expect(totalSamples(ours) * totalLines(ours) * frameRate).toBeCloseTo(clock, 3);
    // BT.656 counts 487 lines of NTSC as picture, and Linux 480.
    if (name === 'ntsc') return;
    expect([ours.vFrontPorch, ours.vBlanking]).toEqual([v[0], sum(v)]);
    if (interlaced)
      expect([ours.f0VFrontPorch, ours.f0VBlanking]).toEqual([otherV[0], sum(otherV)]);
  });
});

it('protects F, V and H as BT.656 does', () => {
  const words = range(8).map((bits) => xyz((bits & 4) > 0, (bits & 2) > 0, (bits & 1) > 0));
  expect(words).toEqual([128, 157, 171, 182, 199, 218, 236, 241]);
});

it.each([
  [
    { afd: 8, aspectRatio: 1, barFlags: 0, bar1: 0, bar2: 0 },
    [580, 512, 512, 512, 512, 512, 512, 512, 402],
  ],
  [
    { afd: 4, aspectRatio: 0, barFlags: 12, bar1: 60, bar2: 420 },
    [288, 512, 512, 704, 512, 572, 257, 420, 527],
  ],
])('writes and reads the AFD packet of %o', (afd, rest) => {
  const words = [0, 1023, 1023, 577, 517, 264, ...rest];
  expect(afdWords(afd)).toEqual(words);
  expect(ancillaryPackets([64, ...words, 64]).map(afdOf)).toEqual([afd]);
  expect(ancillaryPackets(words.with(8, 513))).toEqual([]);
});

it.each([
  [1650, 750, 1, 6576],
  [2200, 1125, 1, 8776],
  [858, 525, 2, 3420],
])(
  'aligns the start of frame for %i x %i',
  (totalSamples, totalLines, clocksPerSample, sofSample) => {
    expect(alignedSync({ totalSamples, totalLines, clocksPerSample }, 6)).toEqual({
      sofSample,
      sofLine: totalLines - 1,
      divider: totalSamples - 1,
    });
  },
);

it.each([0.995, 1.004])('pulls the PLL to a reference of period %f, and holds it', (period) => {
  const pll = new GenlockPll({ period: 1, clocksPerPulse: 100 });
  let [reference, feedback] = [0, 37];
  for (let pulse = 0; pulse < 600; pulse++, feedback += 100 * pll.period) {
    for (; reference <= feedback && pulse < 500; reference += 100 * period)
      pll.reference(reference);
    pll.feedback(feedback);
    if (pulse === 499) expect(pll.phaseError).toBeCloseTo(0, 3);
  }
  expect(pll.period).toBeCloseTo(period, 6);
});
