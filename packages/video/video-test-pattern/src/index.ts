/** @module @ip/video-test-pattern */
import { Refusal } from '@ip/common';
import { defineVideoCore } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive, params, randomParams } from './params.js';
import { rtl } from './rtl.js';
import { stimulus, takeFrame } from './stimulus.js';

export type { TestPatternConfig, TestPatternParams } from './params.js';

export const videoTestPattern = defineVideoCore({
  id: 'video-test-pattern',
  summary: 'Video test pattern generator: colour bars or one colour, progressive or interlaced',
  version: manifest.version,
  params,
  presets: {
    'hd-run-time': {
      width: 1920,
      height: 1080,
      bitsPerSample: 10,
      colorSpace: 'ycbcr',
      format: '422',
      interlacing: 'f0First',
      runtimeControl: true,
    },
  },
  derive,
  timing: () => ({ latency: 0, throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  model,
  rtl,
  stimulus,
  randomParams,
  pictures: {
    implied([file, ...more], usual) {
      if (more.length > 0)
        throw new Refusal('the generator takes one file at most, for its size and length');
      return file === undefined ? usual : { ...usual, width: file.width, height: file.height };
    },
    feed: takeFrame,
    output({ colorSpace, format }, { fileName = '' }) {
      if (colorSpace === 'rgb' && /\.y4m$/i.test(fileName)) {
        const advice = 'set colorSpace=ycbcr, or write a .png or .ppm';
        throw new Refusal(`${fileName}: Y4M cannot hold RGB; ${advice}`);
      }
      const siting = format === '420' ? 'topLeft' : undefined;
      return { color: colorSpace, sampling: format, hasAlpha: false, range: 'limited', siting };
    },
  },
});
