import { counted, Refusal } from '@ip/common';
import { atFieldRate, checkFrames, impliedByFrames, markingAdvice } from '@ip/deinterlacing';
import { movingChart, pictureRules } from '@ip/deinterlacing';
import { picturePackets, setGo, type PictureSupport, type VideoEvent } from '@ip/video';
import type { DeinterlacerConfig } from './derive.js';

const take = { kind: 'take' } as const;

/** The fields of a clip that come before the first for which a frame is made. */
function fieldsBeforeOutput({ span, wantsF1 }: DeinterlacerConfig, startsF1: boolean): number {
  const isF1 = startsF1 !== (span % 2 === 0);
  return span - 1 + Number(wantsF1 === !isF1);
}

export const pictures: PictureSupport<DeinterlacerConfig> = {
  implied: impliedByFrames,
  input: ({ method }) => pictureRules(method),
  charts: (config) => [movingChart(config.method, config)],

  setup(config, formats) {
    const { span, wantsF1, passthrough, links } = config;
    for (const format of formats) {
      checkFrames(format, config, span > 1 || wantsF1 === undefined);
      if (format.scan !== 'progressive' || passthrough) continue;
      throw new Refusal(
        `the input is progressive, so it is dropped; set passthrough=true or, ${markingAdvice}`,
      );
    }
    return links.buses.length > 0 ? [setGo(true)] : [];
  },

  // Triple buffering loses nothing if each frame is taken once the next is in memory.
  feed(config, sources, index) {
    if (sources.length !== 1)
      throw new Refusal(`the core takes 1 input file, not ${sources.length}`);
    const { method, links, wantsF1 } = config;
    const packets = picturePackets(sources[0]!, method.format, pictureRules(method));
    if (links.isPaced !== true) return packets;
    const { scan } = sources[0]!.format;
    if (scan === 'progressive') return index === 0 ? packets : [...packets, take];

    const before = fieldsBeforeOutput(config, scan === 'bottomFirst');
    return [0, 1].flatMap((second): VideoEvent[] => {
      const since = 2 * index + second - before;
      const isTaken = since > 0 && (wantsF1 === undefined || since % 2 === 0);
      return [...packets.slice(2 * second, 2 * second + 2), ...(isTaken ? [take] : [])];
    });
  },
  finish: ({ links }) => (links.isPaced === true ? [take] : []),

  output(config, { input, note }) {
    if (input === undefined || input.scan === 'progressive') return {};
    const before = fieldsBeforeOutput(config, input.scan === 'bottomFirst');
    if (config.span > 1)
      note(`${config.algorithm} makes its first frame after ${counted(before, 'field')}`);
    return config.wantsF1 === undefined ? atFieldRate(input) : {};
  },
};
