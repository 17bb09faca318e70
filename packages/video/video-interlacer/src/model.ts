import { fitsWithin, frameModel, isInterlaced, newSamples } from '@ip/video';
import type { Planes, Size, VideoModel } from '@ip/video';
import { fieldCodes, type InterlacerConfig } from './params.js';

/** The pixels that a field gets. An input that ends in a dropped row needs one more to end on. */
function fieldLength({ width, height }: Size, parity: number, arrived: number): number {
  if (arrived === 0) return 1;
  const lastRow = Math.floor((arrived - 1) / width);
  const earlierRows = (lastRow + 1 - parity) >> 1;
  const inLastRow = lastRow % 2 === parity ? arrived - lastRow * width : 1;
  return Math.min(earlierRows * width + inLastRow, width * height);
}

function everyOtherRow(planes: Planes, size: Size, parity: number, bits: number): Planes {
  const { width } = size;
  const length = fieldLength(size, parity, planes[0]!.length);
  return planes.map((plane) => {
    const field = newSamples(bits, length);
    for (let to = 0; to < length; to += width) {
      const from = 2 * to + parity * width;
      field.set(plane.subarray(from, from + Math.min(width, length - to)), to);
    }
    return field;
  });
}

export function model(config: InterlacerConfig): VideoModel {
  let previous: (Size & { readonly parity: number }) | undefined;

  return frameModel(config.links, {
    size: config,
    replacesControl: true,
    frame({ planes, field, registers: [registers] }) {
      const { width, height, interlace } = field;
      const before = previous;
      previous = undefined;
      if (isInterlaced(interlace)) return config.passthrough ? { planes, field } : undefined;
      if (registers?.value('progressive') === 1) return { planes, field };
      if (!fitsWithin(field, config)) return undefined;

      const follows = before?.width === width && before.height === height;
      const inTurn = follows ? 1 - before.parity : Number(config.initialField === 'f1');
      const parity = config.controlOverride && interlace <= 1 ? interlace : inTurn;
      previous = { width, height, parity };

      const size = { width, height: (height + 1 - parity) >> 1 };
      if (size.height === 0) return undefined;
      return {
        planes: everyOtherRow(planes, size, parity, config.bitsPerSample),
        field: { ...size, interlace: fieldCodes[parity]! },
      };
    },
  });
}
