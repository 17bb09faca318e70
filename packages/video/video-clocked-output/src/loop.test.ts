import { range } from '@ip/common';
import { afdWords } from '@ip/raster';
import { videoPacket } from '@ip/video';
import { videoClockedInput } from '@ip/video-clocked-input';
import { describe, expect, it } from 'vitest';
import { controlsIn, framesIn, sha256 } from '../../video/src/video.testing.js';
import { configured, embedded, field } from './display.testing.js';
import { videoClockedOutput } from './index.js';
import { loop } from './loop.testing.js';

const digests = (packets) => framesIn(packets).map((planes) => planes.map(sha256).join());
const sizes = (packets) =>
  controlsIn(packets).map(({ width, height, interlace }) => [width, height, interlace >> 2]);

// The others take a while: IPCORE_TRUE_SIZE=1 npm test -- video-clocked
const presets = process.env.IPCORE_TRUE_SIZE ? videoClockedOutput.presetNames : ['ntsc'];

it.each(presets)(
  'output looped into input returns the stream at true timing: %s',
  { timeout: 300_000 },
  (name) => {
    const transmitter = videoClockedOutput.configure(videoClockedOutput.preset(name));
    const { interlaced } = transmitter.config;
    // The defaults are wrong, so that the sizes must have been measured.
    const receiver = videoClockedInput.configure({ ...videoClockedInput.preset(name), width: 99 });
    const unmeasured = interlaced ? 2 : 1;
    const sent = range(2 * unmeasured).flatMap((time) => field(transmitter, time));
    const periods = { tx: 641, vid: 673, rx: 659 };
    const returned = loop(transmitter, receiver, sent, { fields: 2 * unmeasured, periods });
    expect(digests(returned)).toEqual(digests(sent));
    expect(sizes(returned).slice(unmeasured)).toEqual(sizes(sent).slice(-unmeasured));
  },
);

describe.each([
  ['separate', { planes: 1 }],
  ['embedded', embedded],
])('with %s syncs', (sync, wires) => {
  const shared = { ...wires, interlaced: true, fifoDepth: 64 };
  const transmitter = configured(shared);
  const receiver = videoClockedInput.configure({
    ...shared,
    width: 32,
    height: 32,
    fieldOrder: 'any',
    extractAncillary: sync === 'embedded',
  });
  const sent = range(10).flatMap((time) => field(transmitter, time));
  const numbersOf = (returned) => digests(returned).map((digest) => digests(sent).indexOf(digest));

  it.each([
    { tx: 100, vid: 100, rx: 100 },
    { tx: 1001, vid: 1000, rx: 999 },
    { tx: 23, vid: 101, rx: 37 },
    { tx: 131, vid: 100, rx: 127 },
  ])('the loop is exact at the periods %o', (periods) => {
    const returned = loop(transmitter, receiver, sent, { fields: 5, periods, isLate: true });
    expect(numbersOf(returned)).toEqual(range(5));
    expect(sizes(returned)).toEqual(sizes(sent).slice(0, 5));
  });

  it.each(['starved', 'blocked', 'unplugged'])(
    'the loop recovers by itself from being %s',
    (fault) => {
      for (const start of [4000, 4611, 5100]) {
        const options = {
          fields: 8,
          periods: { tx: 97, vid: 100, rx: 99 },
          faults: { [fault]: [start, start + 700] },
        };
        const returned = loop(transmitter, receiver, sent, options);
        const numbers = numbersOf(returned);
        const [third, second, last] = numbers.slice(-3);
        expect(numbers).not.toEqual(range(8));
        expect([third > 2, second - third, last - third]).toEqual([true, 1, 2]);
        expect(sizes(returned).at(-1)).toEqual(sizes(sent)[last]);
      }
    },
  );

  it('the field after a short packet is seen apart from it, though the raster restarts', () => {
    const [control, { planes }] = sent;
    const short = videoPacket(planes.map((plane) => plane.subarray(0, 70)));
    const options = { fields: 3, periods: { tx: 97, vid: 100, rx: 99 } };
    const returned = loop(transmitter, receiver, [control, short, ...sent.slice(4)], options);
    expect(numbersOf(returned)).toEqual([-1, 2, 3]);
  });

  if (sync === 'separate') return;
  it('the loop returns ancillary packets in their place', () => {
    const packet = (afd) => ({
      kind: 'other',
      type: 13,
      symbols: [...afdWords({ afd, aspectRatio: 0, barFlags: 0, bar1: 0, bar2: 0 }), 0],
    });
    const withAfd = range(4).flatMap((time) =>
      field(transmitter, time).toSpliced(1, 0, packet(time)),
    );
    const returned = loop(transmitter, receiver, withAfd, {
      fields: 4,
      periods: { tx: 97, vid: 100, rx: 99 },
    });
    expect(returned.map(({ kind }) => kind)).toEqual(withAfd.map(({ kind }) => kind));
    expect(returned.filter(({ kind }) => kind === 'other')).toEqual(range(4).map(packet));
  });
});
