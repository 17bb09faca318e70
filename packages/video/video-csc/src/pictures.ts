import { pictureKindOf } from '@ip/pictures';
import type { PictureSupport } from '@ip/video';
import type { CscConfig } from './config.js';

type Color = 'rgb' | 'ycbcr';

const colorNames = { gray: 'grey', rgb: 'RGB', ycbcr: 'YCbCr' };

/** What a ready-made conversion takes and gives. YIQ and YUV lie in a file as YCbCr does. */
function colorsOf({ conversion }: CscConfig): [Color, Color] | undefined {
  if (conversion === 'custom') return undefined;
  return conversion.endsWith('Rgb') ? ['ycbcr', 'rgb'] : ['rgb', 'ycbcr'];
}

/** Any file can hold any three planes, so one of the other colour space gets a note and no refusal. */
export const pictures: PictureSupport<CscConfig> = {
  input: (config) => ({ color: colorsOf(config)?.[0], largest: config }),
  output(config, { input, fileName, note }) {
    const found = input?.color ?? 'rgb';
    const [taken, given] = colorsOf(config) ?? [found, found];
    const color =
      fileName === undefined ? given : pictureKindOf(fileName, given) === 'y4m' ? 'ycbcr' : 'rgb';
    const places = 'B, G and R stand in the places of Cb, Cr and Y';
    if (found !== taken)
      note(
        `the input is ${colorNames[found]}, but ${config.conversion} takes ${colorNames[taken]}: ${places}`,
      );
    if (color !== given && config.conversion !== 'custom') {
      note(
        `the output is ${colorNames[given]}, but its file holds ${colorNames[color]}: ${places}`,
      );
    }
    if (input?.range === 'full' && found === 'ycbcr' && config.conversion.startsWith('ycbcr')) {
      const cure = "convert it first with ffmpeg's `-vf scale=out_range=limited`";
      note(`the input is marked as full range, but ${config.conversion} takes limited; ${cure}`);
    }
    if (config.conversion === 'custom') return { color };
    return {
      color,
      range: /ycbcr/i.test(config.conversion) && given === 'ycbcr' ? 'limited' : 'full',
    };
  },
};
