import { Refusal } from '@ip/common';
import { sizeText, type PictureSupport } from '@ip/video';
import type { ClipperConfig } from './params.js';

export const pictures: PictureSupport<ClipperConfig> = {
  maxPlanes: 4,
  input: (config) => ({ samplings: ['444', '422'], largest: config }),
  // The parameters are checked against width and height, but a file can be smaller than those.
  output({ window, method }, { input, fileName }) {
    if (input === undefined || fileName === undefined) return {};
    const rows = input.scan === 'progressive' ? input.height : Math.floor(input.height / 2);
    const [right, bottom] = method === 'offsets' ? [window.across, window.down] : [0, 0];
    if (window.left + right < input.width && window.top + bottom < rows) return {};
    const names = method === 'offsets' ? 'left, right, top and bottom' : 'left and top';
    throw new Refusal(`the input is ${sizeText(input)}, of which ${names} leave nothing`);
  },
};
