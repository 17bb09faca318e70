import { gcd, Refusal } from '@ip/common';
import { setGo, type PictureSupport } from '@ip/video';
import type { InterlacerConfig } from './params.js';

export const pictures: PictureSupport<InterlacerConfig> = {
  input: (config) => ({ samplings: ['444', '422'], largest: config }),

  setup({ passthrough, runtimeControl }, formats) {
    if (!passthrough && formats.some(({ scan }) => scan !== 'progressive')) {
      throw new Refusal('the input is interlaced already, so it is dropped; set passthrough=true');
    }
    return runtimeControl ? [setGo(true)] : [];
  },

  // A file holds two fields in a frame.
  output(_, { input }) {
    if (input?.frameRate === undefined || input.scan !== 'progressive') return {};
    const { numerator, denominator } = input.frameRate;
    const common = gcd(numerator, 2);
    return {
      frameRate: { numerator: numerator / common, denominator: (2 * denominator) / common },
    };
  },
};
