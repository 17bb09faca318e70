import type { ParamShape, Values } from '@ip/core';
import type { PictureFormat } from '@ip/pictures';
import { sizeLimits, type Links, type PictureCore } from '@ip/video';
import type { WireConfig } from './params.js';

/** A clocked core as files see it: with what stands at its video pins, it passes pictures on. */
export function clockedPictures<Config extends WireConfig & { readonly links: Links }>(
  params: ParamShape,
  own: { implied?(format: PictureFormat): Values } = {},
): PictureCore<Config> {
  return {
    params,
    links({ links, format }) {
      const streams = [{ name: 'is', format }];
      return { ...links, inputs: streams, outputs: streams };
    },
    pictures: {
      maxPlanes: 4,
      input: () => ({ samplings: ['444', '422'] }),
      implied([format], usual) {
        if (format === undefined || format.scan === 'progressive') return usual;
        const heightF1 = Math.max(Math.floor(format.height / 2), sizeLimits.min);
        return { ...usual, interlaced: true, heightF1, ...own.implied?.(format) };
      },
    },
  };
}
