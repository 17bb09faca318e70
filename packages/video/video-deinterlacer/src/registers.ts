import { overrideBits } from '@ip/deinterlacing';
import { controlMap } from '@ip/video';

export const rateBits = 8;

export const motionMap = controlMap(overrideBits, {
  motionOverride: {
    offset: 2,
    doc: 'Whether blend takes the place of the motion',
    fields: { on: { access: 'writeOnly', doc: 'From the next output frame' } },
  },
  blend: {
    offset: 3,
    doc: 'The mix of weave and bob',
    fields: {
      value: { width: overrideBits, access: 'writeOnly', doc: '0 weaves, and 65535 bobs' },
    },
  },
});

export const rateMap = controlMap(rateBits, {
  inputRate: {
    offset: 2,
    doc: 'The rate of the input, in frames of two fields',
    fields: {
      value: { width: rateBits, access: 'writeOnly', doc: 'With 0, each frame is shown once' },
    },
  },
  outputRate: {
    offset: 3,
    doc: 'The rate of the output, in frames',
    fields: {
      value: { width: rateBits, access: 'writeOnly', doc: 'With 0, each frame is shown once' },
    },
  },
});
