import { Random, range } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { controlPacket, fieldOf, randomVideo, videoPacket } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { framesIn, knownPlane, runBoth, runFiles, sha256 } from '../../video/src/video.testing.js';
import { videoChromaResampler as resampler } from './index.js';

const conversions = ['444 422', '444 420', '422 444', '422 420', '420 444', '420 422'];
const configure = (conversion, values = {}) => {
  const [inputFormat, outputFormat] = conversion.split(' ');
  return resampler.configure({ width: 32, height: 32, inputFormat, outputFormat, ...values });
};
const frame = (width, height, planes) => [
  controlPacket({ width, height }),
  videoPacket(planes.map((plane) => Uint8Array.from(plane))),
];
const listsIn = (results) => framesIn(results).map((planes) => planes.map((plane) => [...plane]));
const noise = ({ config }, width, height, seed = 1) => {
  const { format } = config.links.inputs[0];
  const patterns = (width * height) / (config.inputFormat === '420' ? 2 : 1);
  const video = randomVideo(format, patterns * format.sequence, new Random(seed));
  return [controlPacket({ width, height }), video];
};
const y4m = (header, samples) =>
  Uint8Array.from([...Buffer.from(`YUV4MPEG2 F25:1 Ip ${header}\nFRAME\n`), ...samples]);

describe('the known answers', () => {
  it('filtered down, for both colours', async () => {
    const plane = knownPlane({ width: 32, height: 32 });
    const results = await runBoth(configure('444 422'), frame(32, 32, [plane, plane, plane]));
    const [[chroma, luma]] = framesIn(results);
    const hashes = [0, 1].map((parity) => sha256(chroma.filter((_, at) => at % 2 === parity)));
    expect(hashes).toEqual(
      Array(2).fill('576069abe1834924a9cbc23ae5a1f6d4188680a2b1942ff7fa2378942434cd28'),
    );
    expect(luma).toEqual(plane);
  });

  it.each([
    [{ algorithm: 'nearest' }, [220, 220, 220, 220, 60, 60, 60, 60, 60, 60, 220, 220]],
    [{ algorithm: 'filtered' }, [220, 230, 220, 140, 60, 50, 60, 50, 60, 140, 220, 230]],
    [{ lumaAdaptive: true }, [220, 230, 234, 95, 60, 50, 60, 50, 60, 95, 234, 230]],
  ])('up across an edge with %j', async (values, expected) => {
    const luma = [200, 200, 200, 40, 40, 40, 40, 40, 40, 40, 200, 200];
    const chroma = [220, 220, 60, 60, 60, 220].flatMap((sample) => [sample, sample]);
    const results = await runBoth(configure('422 444', values), frame(12, 1, [chroma, luma]));
    expect(listsIn(results)).toEqual([[expected, expected, luma]]);
  });

  it.each([
    [16, [0, 64, 128, 128]],
    [17, [0, 28, 139, 128]],
    [-16, [0, 64, 128, 128]],
    [-17, [0, 28, 139, 128]],
  ])('a luma edge of %i moves chroma only if above a sixteenth', async (step, expected) => {
    const luma = range(8).map((x) => (x < 4 ? 100 : 100 + step));
    const chroma = [0, 0, 0, 0, 128, 128, 128, 128];
    const core = configure('422 444', { lumaAdaptive: true });
    const [[cb]] = listsIn(await runBoth(core, frame(8, 1, [chroma, luma])));
    expect([cb[2], cb[3], cb[4], cb[6]]).toEqual(expected);
  });

  it('overshoot is clamped', async () => {
    const chroma = [0, 255, 0, 255, 255, 0, 255, 0];
    const [[cb, cr]] = listsIn(await runBoth(configure('422 444'), frame(8, 1, [chroma, chroma])));
    expect(cb).toEqual([0, 0, 0, 128, 255, 255, 255, 255]);
    expect(cr).toEqual([255, 255, 255, 128, 0, 0, 0, 0]);
  });
});

/** A frame of 4 x 2 whose nearest conversions lose nothing more. */
const luma = [1, 2, 3, 4, 5, 6, 7, 8];
const kept = {
  444: [[10, 10, 12, 12, 10, 10, 12, 12], [20, 20, 22, 22, 20, 20, 22, 22], luma],
  422: [[10, 20, 12, 22, 10, 20, 12, 22], luma],
  420: [
    [1, 3, 5, 7],
    [10, 12, 20, 22],
    [2, 4, 6, 8],
  ],
};
const full = {
  444: [range(8).map((at) => 10 + at), range(8).map((at) => 20 + at), luma],
  422: [[10, 20, 12, 22, 14, 24, 16, 26], luma],
  420: kept[420],
};

describe.each(['parallel', 'sequential'])('with %s planes', (planeLayout) => {
  it.each(conversions)('nearest %s keeps even columns and rows', async (conversion) => {
    const [from, to] = conversion.split(' ');
    const core = configure(conversion, { planeLayout, algorithm: 'nearest' });
    const doubled = [[10, 10, 12, 12, 14, 14, 16, 16], [20, 20, 22, 22, 24, 24, 26, 26], luma];
    const expected = from === '420' ? kept[to] : to === '444' ? doubled : full[to];
    expect(listsIn(await runBoth(core, frame(4, 2, full[from])))).toEqual([expected]);
  });

  it.each(conversions)(
    'filtered %s follows sizes, and drops those it cannot take',
    async (conversion) => {
      const lumaAdaptive = conversion.endsWith('444');
      const core = configure(conversion, { planeLayout, lumaAdaptive, bitsPerSample: 6 });
      const sizes = [
        [32, 4],
        [2, 2],
        [34, 2],
        [4, 4],
        [3, 2],
        [6, 3],
        [2, 34],
        [6, 2],
      ];
      const events = sizes.flatMap(([width, height], seed) => noise(core, width, height, seed));
      const pixels = framesIn(await runBoth(core, events)).map(
        (planes) => planes[0].length * (conversion.endsWith('420') ? 2 : 1),
      );
      expect(pixels).toEqual([128, 4, 16, ...(conversion.includes('420') ? [] : [18]), 12]);
    },
  );
});

describe('packets', () => {
  it('that are not video are repacked', async () => {
    const user = { kind: 'other', type: 3, symbols: [1, 2, 3, 4] };
    const control = controlPacket({ width: 18, height: 7 });
    const [other, repacked] = await runBoth(configure('422 444'), [user, control]);
    expect(other).toMatchObject({ type: 3, symbols: [1, 2, 3, 4, 0, 0] });
    expect(fieldOf(repacked, 3)).toMatchObject({ width: 18, height: 7 });
  });

  it('that end early are padded, and those that end late are cut', async () => {
    const short = frame(4, 2, [[1], [10], [2]]);
    const long = frame(
      4,
      2,
      kept[420].map((plane) => [...plane, 99, 99, 99]),
    );
    const results = await runBoth(configure('420 422'), [...short, ...long]);
    const padded = [
      [10, 0, 0, 0, 10, 0, 0, 0],
      [1, 2, 0, 0, 0, 0, 0, 0],
    ];
    expect(listsIn(results)).toEqual([padded, kept[422]]);
  });

  it.each([2048, 2050])('of the full width %i are exact, back to back', async (width) => {
    for (const conversion of ['420 444', '444 420']) {
      const core = configure(conversion, { width });
      const events = [...noise(core, width, 2), ...noise(core, width, 4, 2)];
      expect(framesIn(await runBoth(core, events, {}))).toHaveLength(2);
    }
  });
});

describe('files', () => {
  it('state the input format, and get the output one', async () => {
    const file = y4m('W4 H2 C420jpeg', [...luma, ...kept[420][1]]);
    const values = { algorithm: 'nearest' };
    const { format, frames, notes } = await runFiles(
      resampler,
      { 'in.y4m': file },
      'out.y4m',
      values,
    );
    expect(format.sampling).toBe('444');
    expect(frames[0].map((plane) => [...plane])).toEqual([luma, kept[444][0], kept[444][1]]);
    expect(notes.join()).toContain('between rows');
  });

  it.each([
    ['in.y4m', y4m('W3 H1 C444', range(9)), /3 x 1, but 4:2:2 needs an even width/],
    ['in.y4m', y4m('W33 H2 C420', range(100)), /in.y4m is 33 x 2, .*crop=32:2/],
    ['in.ppm', Buffer.from('P6 2 1 255\nabcdef'), /RGB.*video-csc/],
  ])('such as %s are refused with the reason', async (name, file, message) => {
    await expect(runFiles(resampler, { [name]: file }, 'out.y4m')).rejects.toThrow(message);
  });

  it.skipIf(lacks('ffmpeg', 'python:scipy'))(
    'are within 1 of zimg away from the edges',
    async () => {
      const clips = python(`
import subprocess
from scipy import misc
def convert(data, source, target):
    scale = 'zscale=f=lanczos:param_a=2:cin=left:c=left,format=' + target
    command = f'ffmpeg -v error -f rawvideo -s 64x32 -pix_fmt {source} -i - -vf {scale} -f rawvideo -'
    return subprocess.run(command.split(), input=data, capture_output=True, check=True).stdout
full = (misc.ascent()[200:296, 300:364] // 2 + 64).astype('uint8').tobytes()
half = convert(full, 'yuv444p', 'yuv422p')
print(json.dumps([list(each) for each in [full, half, convert(half, 'yuv422p', 'yuv444p')]]))`);
      for (const [index, sampling] of ['444', '422'].entries()) {
        const file = y4m(`W64 H32 C${sampling}`, clips[index]);
        const { frames } = await runFiles(resampler, { 'in.y4m': file }, 'out.y4m');
        const [ours, theirs] = [[...frames[0][1], ...frames[0][2]], clips[index + 1].slice(2048)];
        const width = ours.length / 64;
        const isInner = (at) => at % width >= 4 && at % width < width - 4;
        const errors = ours.map((sample, at) => (isInner(at) ? Math.abs(sample - theirs[at]) : 0));
        expect(Math.max(...errors)).toBeLessThanOrEqual(1);
      }
    },
  );
});

it.each([
  [{ inputFormat: '444' }, /outputFormat.*must be 422 or 420/],
  [{ lumaAdaptive: true, algorithm: 'nearest' }, /lumaAdaptive/],
  [{ lumaAdaptive: true, outputFormat: '420' }, /lumaAdaptive/],
  [{ width: 33 }, /even width/],
  [{ height: 33, inputFormat: '420' }, /even height/],
])('refuses %j', (values, message) => {
  expect(() => resampler.configure(values)).toThrow(message);
});
