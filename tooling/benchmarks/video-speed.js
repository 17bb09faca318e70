// The video models beside ffmpeg on one thread: whole processes, from file to file.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { bestOf, cli, cpuSeconds, ipcore } from './process.js';

const frames = 120;

/** `size` is the input's. `ffmpeg` is the options that do the same job. */
const jobs = [
  {
    core: 'video-csc',
    job: '4:4:4 to planes of RGB',
    size: '1920x1080',
    settings: ['conversion=ycbcrHdToComputerRgb', 'fractionBits=12'],
    ffmpeg: '-vf scale=in_color_matrix=bt709 -pix_fmt gbrp -f rawvideo',
  },
  {
    core: 'video-csc',
    job: 'Y4M 4:4:4 to RGB, as PPM',
    size: '1920x1080',
    settings: ['conversion=ycbcrHdToComputerRgb', 'fractionBits=12'],
    output: 'out.ppm',
    ffmpeg: '-vf scale=in_color_matrix=bt709 -pix_fmt rgb24 -c ppm -f image2pipe',
  },
  {
    core: 'video-scaler',
    job: 'bicubic, 720p to 1080p',
    size: '1280x720',
    settings: ['algorithm=bicubic', 'outputWidth=1920', 'outputHeight=1080'],
    ffmpeg: '-vf scale=1920:1080:flags=bicubic',
  },
  {
    core: 'video-scaler-ii',
    job: '4:2:2, 6 taps, 1080p to 720p',
    size: '1920x1080',
    format: 'yuv422p',
    settings: ['horizontalTaps=6', 'verticalTaps=6', 'outputWidth=1280', 'outputHeight=720'],
    ffmpeg: '-vf scale=1280:720:flags=bicubic',
  },
  {
    core: 'video-deinterlacer-ii',
    job: 'high quality, 4:2:2, beside yadif',
    size: '1920x1080',
    format: 'yuv422p',
    filter: 'tinterlace=interleave_top,setfield=tff',
    inputFrames: frames / 2,
    settings: ['algorithm=highQuality'],
    ffmpeg: '-vf yadif=send_field',
  },
  {
    core: 'video-fir',
    job: '3 x 3 smoothing',
    size: '1920x1080',
    settings: [],
    ffmpeg: `-vf convolution=${Array(3).fill('1|1|1|1|1|1|1|1|1').join(':')}`,
  },
  {
    core: 'video-median',
    job: '3 x 3, grey',
    size: '1920x1080',
    format: 'gray',
    settings: [],
    ffmpeg: '-vf median=1',
  },
];

const ffmpeg = (args) => ['ffmpeg', '-v', 'error', '-y', ...args.split(' ')];

function makeClip(path, size, format, { filter = 'null', inputFrames = frames }) {
  const [command, ...args] = ffmpeg(
    `-f lavfi -i testsrc2=s=${size} -vf ${filter} -frames ${inputFrames} -pix_fmt ${format}`,
  );
  execFileSync(command, [...args, path]);
}

/** `IPCORE_ONLY=video-csc` measures one core. */
export function videoSpeed(folder) {
  const chosen = jobs.filter(({ core }) => core === (process.env.IPCORE_ONLY ?? core));
  return chosen.map(
    ({ core, job, size, format = 'yuv444p', settings, output = 'out.y4m', ...peer }) => {
      const [input, result] = [join(folder, 'in.y4m'), join(folder, output)];
      makeClip(input, size, format, peer);
      const ours = [
        'run',
        core,
        ...settings.flatMap((setting) => ['--set', setting]),
        '-i',
        input,
        '-o',
        result,
      ];
      const theirs = [
        ...ffmpeg('-threads 1 -filter_threads 1 -i'),
        input,
        '-threads',
        '1',
        ...peer.ffmpeg.split(' '),
        result,
      ];
      // Neither should pay for freeing the other's output.
      const afresh = (...command) => {
        rmSync(result, { force: true });
        return cpuSeconds(...command);
      };
      const seconds = bestOf(2, {
        ours: () => afresh(process.execPath, cli, ...ours),
        theirs: () => afresh(...theirs),
      });
      return {
        core,
        job,
        'frames/s': frames / seconds.ours,
        "ffmpeg's": frames / seconds.theirs,
        ratio: seconds.theirs / seconds.ours,
        'peak MB': Math.round(ipcore(...ours).megabytes),
      };
    },
  );
}
