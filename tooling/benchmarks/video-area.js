// The video cores' area on iCE40, beside the vendor guide's 4-input LUTs on Cyclone IV GX.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadCore } from '@ip/catalog';

const hd = { width: 1920, height: 1080 };
const pal = { width: 720, height: 576 };
const sequential = { planeLayout: 'sequential' };
const vgaToXga = {
  width: 640,
  height: 480,
  outputWidth: 1024,
  outputHeight: 768,
  algorithm: 'bilinear',
};
const qcifToCif = {
  width: 176,
  height: 144,
  outputWidth: 352,
  outputHeight: 288,
  algorithm: 'nearest',
};
const sdToHd = { width: 720, height: 480, outputWidth: 1920, outputHeight: 1080 };
const tenByNine = {
  ...sdToHd,
  ...hd,
  horizontalTaps: 10,
  verticalTaps: 9,
  runtimeControl: true,
  runtimeCoefficients: true,
};
const threeInTurn = { bitsPerSample: 8, planesInParallel: 1, planesInSequence: 3 };
const fourLoaded = { horizontalTaps: 4, verticalTaps: 4, runtimeCoefficients: true };

/** The core, what it is set up as, its parameters, and the guide's LUTs. */
const rows = [
  ['video-clipper', '1080p, offsets', hd, 596],
  ['video-clipper', '1080p, offsets at run time', { ...hd, runtimeControl: true }, 661],
  ['video-csc', 'SD to RGB, parallel', { conversion: 'ycbcrSdToComputerRgb' }, 549],
  ['video-csc', 'RGB to YUV, sequential', { conversion: 'computerRgbToYuv', ...sequential }, 322],
  ['video-gamma', '3 planes in sequence', sequential, 225],
  ['video-scaler', 'nearest, QCIF to CIF', { ...qcifToCif, ...sequential }, 411],
  ['video-scaler', 'bilinear, VGA to XGA', { ...vgaToXga, ...sequential }, 866],
  [
    'video-scaler',
    'bicubic, 480p to 1080p',
    { ...sdToHd, algorithm: 'bicubic', ...sequential },
    1728,
  ],
  ['video-scaler', '10 x 9 taps, all at run time', { ...tenByNine, ...sequential }, 4048],
  ['video-scaler-ii', 'bilinear, VGA to XGA', { ...vgaToXga, ...threeInTurn }, 977],
  [
    'video-scaler-ii',
    '4 loaded taps, 480p to 1080p',
    { ...sdToHd, ...fourLoaded, ...threeInTurn },
    1397,
  ],
  ['video-scaler-ii', '10 x 9 taps, all at run time', { ...tenByNine, ...threeInTurn }, 2839],
  ['video-test-pattern', 'VGA RGB, sequential', sequential, 214],
  ['video-test-pattern', '1080i 4:2:2, sized at run time', 'hd-run-time', 338],
  ['video-fir', '3 x 3 smoothing, sequential', { fractionBits: 9, ...sequential }, 986],
  [
    'video-fir',
    '5 x 5 sharpening, sequential',
    { kernelSize: 5, coefficients: 'sharpening', fractionBits: 7, ...sequential },
    1894,
  ],
  [
    'video-fir',
    '7 x 7 smoothing, 720p, 10 bits, sequential',
    { width: 1280, height: 720, bitsPerSample: 10, kernelSize: 7, fractionBits: 15, ...sequential },
    3725,
  ],
  ['video-median', '3 x 3, sequential', { width: 64, height: 64, ...sequential }, 1529],
  [
    'video-median',
    '5 x 5, 2 planes in sequence',
    { width: 352, kernelSize: 5, planes: 2, ...sequential },
    5402,
  ],
  ['video-median', '7 x 7, grey', { width: 352, kernelSize: 7, planes: 1 }, 10801],
  ['video-chroma-resampler', '4:4:4 to 4:2:2, sequential', 'qcif-444-to-422', 785],
  ['video-chroma-resampler', '4:2:0 to 4:4:4, luma adaptive', 'xga-420-to-444', 1778],
  ['video-deinterlacer', 'bob by duplication, RGB', { width: 64, height: 64 }, 525],
  [
    'video-deinterlacer',
    'bob by interpolation, CIF 4:2:2, 12 bits',
    {
      width: 352,
      height: 288,
      bitsPerSample: 12,
      planesInParallel: 1,
      planesInSequence: 2,
      algorithm: 'bobInterpolate',
    },
    632,
  ],
  [
    'video-deinterlacer',
    'weave, 1080i, 12 bits',
    { ...hd, bitsPerSample: 12, algorithm: 'weave' },
    2790,
  ],
  [
    'video-deinterlacer',
    'motion with bleed, PAL 4:4:4',
    { ...pal, algorithm: 'motionAdaptive', motionBleed: true },
    6992,
  ],
  [
    'video-deinterlacer-ii',
    'motion, PAL 4:4:4',
    { ...pal, planes: 3, algorithm: 'motionAdaptive' },
    4990,
  ],
  [
    'video-deinterlacer-ii',
    'high quality, PAL 4:4:4',
    { ...pal, planes: 3, algorithm: 'highQuality' },
    10766,
  ],
  ['video-interlacer', '1080p 4:2:2, 10 bits', 'hd-422', 461],
  ['video-mixer', '3 opaque layers, RGB', { layers: 3, width: 352, height: 240 }, 842],
  [
    'video-mixer',
    '4 grey layers with alpha',
    { layers: 4, width: 720, height: 576, planesInParallel: 1, alphaBlending: true },
    1162,
  ],
  ['video-plane-sequencer', '3 planes, sequence to parallel', {}, 231],
  ['video-control-sync', '3 planes in parallel, 3 entries', {}, 624],
  ['video-control-sync', '3 planes in parallel, 10 entries', { entries: 10 }, 1256],
  ['video-frame-buffer', 'triple, VGA', 'triple', 1287],
  [
    'video-frame-buffer',
    'triple, VGA, 32 packets',
    { dropFrames: true, repeatFrames: true, packetsPerFrame: 32, maxPacketLength: 1024 },
    2292,
  ],
  [
    'video-frame-reader',
    '1080p, 4 planes, 256 bits, two clocks',
    { ...hd, planesInParallel: 4, separateMemoryClock: true },
    1596,
  ],
  ['video-clocked-input', 'DVI 1080p60', 'dvi1080p60', 377],
  ['video-clocked-input', 'SDI 1080p60', 'sdi1080p60', 395],
  ['video-clocked-input', 'SDI 1080i60', 'sdi1080i60', 403],
  ['video-clocked-input', 'PAL', 'pal', 361],
  ['video-clocked-output', 'DVI 1080p60', 'dvi1080p60', 276],
  ['video-clocked-output', 'SDI 1080p60', 'sdi1080p60', 316],
  ['video-clocked-output', 'SDI 1080i60', 'sdi1080i60', 320],
  ['video-clocked-output', 'PAL', 'pal', 297],
  ['video-switch', '2 x 2, sequential', sequential, 122],
  ['video-switch', '12 x 12 with alpha', { inputs: 12, outputs: 12, alphaEnabled: true }, 6177],
];

/** With products in DSP blocks, as the guide's are. `ipcore synth` targets a part that has none. */
function synthesize(core, folder) {
  const verilog = core.verilog().map(({ text }) => text);
  writeFileSync(join(folder, 'core.v'), verilog.join('\n'));
  const script = `synth_ice40 -dsp -top ${core.defaultName}; tee -q -o cells.txt stat`;
  execFileSync('yosys', ['-q', '-p', script, 'core.v'], { cwd: folder });
  const cells = [...readFileSync(join(folder, 'cells.txt'), 'utf8').matchAll(/SB_(\w+) +(\d+)/g)];
  const count = (start) =>
    cells.reduce((sum, [, type, number]) => sum + (type.startsWith(start) ? Number(number) : 0), 0);
  return { luts: count('LUT4'), ffs: count('DFF'), dsps: count('MAC16'), rams: count('RAM') };
}

/** `IPCORE_ONLY=video-csc` measures one core. */
export async function videoArea(folder) {
  const table = [];
  for (const [id, setting, values, guide] of rows) {
    if (id !== (process.env.IPCORE_ONLY ?? id)) continue;
    const core = await loadCore(id);
    const configured = core.configure(typeof values === 'string' ? core.preset(values) : values);
    const { luts, ffs, dsps, rams } = synthesize(configured, folder);
    table.push({
      core: id,
      setting,
      LUT4s: luts,
      "guide's": guide,
      ratio: luts / guide,
      registers: ffs,
      DSPs: dsps,
      RAMs: rams,
    });
  }
  return table;
}
