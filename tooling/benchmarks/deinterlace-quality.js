// How near the deinterlacers come to the progressive source, beside ffmpeg's yadif and bwdif.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli } from './process.js';

const [width, height, frames] = [480, 270, 24];
const size = `${width}x${height}`;

/** No method has all its fields for the first three frames, nor ffmpeg's for the last two. */
const measured = { from: 4, to: frames - 2 };

const photo = (name) => `movie=${name}.png,loop=-1:1,setpts=N/60/TB,fps=60,format=yuv444p`;
/** A window twice the size is moved by whole pixels and then halved. */
const pan = (name, dx, dy) =>
  `${photo(name)},scale=1280:-2:flags=lanczos,crop=${2 * width}:${2 * height}:n*${dx}:n*${dy},scale=${size}`;
const turned = (source, angle) => `${source},rotate=${angle},crop=${width}:${height}`;
const credits = `drawtext=text='The quick brown fox jumps over':fontsize=28:fontcolor=white`;

const clips = {
  testsrc2: `testsrc2=s=${size}:r=60`,
  'turning bars': turned('smptebars=s=640x480:r=60', '0.1+t*0.3'),
  'Mandelbrot zoom': `mandelbrot=s=${size}:r=60`,
  'moving text': `color=navy:s=${size}:r=60,${credits}:x=40-2*n:y=60,${credits}:x=20:y=200-n/2`,
  'fur, slow pan': pan('face', 1, 0),
  'fur, fast pan': pan('face', 9, 3),
  'fur, tilt': pan('face', 0, 1),
  'stairs, pan': pan('ascent', 3, 1),
  'stairs, turning': turned(photo('ascent'), 't*0.2'),
  'stairs, pan, noise': `${pan('ascent', 3, 1)},noise=alls=6:allf=t`,
  'fur, still, noise': `${pan('face', 0, 0)},noise=alls=6:allf=t`,
  'object on a still': `${pan('face', 0, 0)}[back];${photo('ascent')},crop=160:120[front];[back][front]overlay=4*n:2*n:format=yuv444`,
};

/** Each is a core and its settings. */
const methods = {
  bob: ['video-deinterlacer', ['algorithm=bobInterpolate', 'outputRate=field']],
  'motion adaptive': ['video-deinterlacer-ii', ['algorithm=motionAdaptive']],
  'high quality': ['video-deinterlacer-ii', ['algorithm=highQuality']],
};

/** SciPy's two sample photographs, which Debian's python3-scipy holds. */
function savePhotographs(folder) {
  const script =
    'import sys, scipy.misc as m; sys.stdout.buffer.write(getattr(m, sys.argv[1])().astype("uint8").tobytes())';
  const shapes = { face: ['rgb24', '1024x768'], ascent: ['gray', '512x512'] };
  for (const [name, [format, shape]] of Object.entries(shapes)) {
    const input = execFileSync('/usr/bin/python3', ['-W', 'ignore', '-c', script, name], {
      maxBuffer: 1 << 24,
    });
    const args = `-v error -f rawvideo -pix_fmt ${format} -s ${shape} -i - ${name}.png`;
    execFileSync('ffmpeg', args.split(' '), { cwd: folder, input });
  }
}

/** The samples of each frame of an 8-bit 4:2:2 clip. */
function framesOf(path) {
  const bytes = readFileSync(path);
  const [start, length] = [bytes.indexOf('\n') + 1, 'FRAME\n'.length + 2 * width * height];
  return Array.from({ length: (bytes.length - start) / length }, (_, index) =>
    bytes.subarray(start + index * length + 'FRAME\n'.length, start + (index + 1) * length),
  );
}

function psnr(clip, source) {
  let sum = 0;
  for (let index = measured.from; index < measured.to; index++) {
    const [frame, wanted] = [clip[index], source[index]];
    for (let at = 0; at < wanted.length; at++) sum += (frame[at] - wanted[at]) ** 2;
  }
  const samples = (measured.to - measured.from) * source[0].length;
  return (10 * Math.log10((255 ** 2 * samples) / sum)).toFixed(2);
}

export function deinterlaceQuality(folder) {
  savePhotographs(folder);
  const ffmpeg = (...args) =>
    execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { cwd: folder });
  return Object.entries(clips).map(([clip, graph]) => {
    ffmpeg('-filter_complex', graph, '-frames', `${frames}`, '-pix_fmt', 'yuv422p', 'source.y4m');
    ffmpeg('-i', 'source.y4m', '-vf', 'tinterlace=interleave_top,setfield=tff', 'fields.y4m');
    const source = framesOf(join(folder, 'source.y4m'));
    const score = () => psnr(framesOf(join(folder, 'out.y4m')), source);

    const ours = Object.entries(methods).map(([name, [core, settings]]) => {
      const options = settings.flatMap((setting) => ['--set', setting]);
      const args = [cli, 'run', core, ...options, '-i', 'fields.y4m', '-o', 'out.y4m'];
      execFileSync(process.execPath, args, { cwd: folder });
      return [name, score()];
    });
    const theirs = ['yadif', 'bwdif'].map((filter) => {
      ffmpeg('-i', 'fields.y4m', '-vf', `${filter}=send_field`, 'out.y4m');
      return [filter, score()];
    });
    return { clip, ...Object.fromEntries([...ours, ...theirs]) };
  });
}
