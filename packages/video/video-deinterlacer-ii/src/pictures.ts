import { atFieldRate, checkFrames, impliedByFrames, markingAdvice } from '@ip/deinterlacing';
import { movingChart, pictureRules } from '@ip/deinterlacing';
import { setGo, writeRegister, type PictureSupport } from '@ip/video';
import type { DeinterlacerIIConfig } from './params.js';

export const pictures: PictureSupport<DeinterlacerIIConfig> = {
  maxPlanes: 4,
  implied: impliedByFrames,
  input: ({ method }) => pictureRules(method),
  charts: (config) => [movingChart(config.method, config)],

  setup(config, formats) {
    for (const format of formats) checkFrames(format, config, true);
    return config.runtimeControl ? [writeRegister(3, 1), setGo(true)] : [];
  },

  output(_, { input, note }) {
    if (input?.scan === 'progressive')
      note(`the input is progressive, so it passes unchanged; ${markingAdvice}`);
    return atFieldRate(input);
  },
};
