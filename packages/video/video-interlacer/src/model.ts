import { fitsWithin, frameModel, isInterlaced, newSamples } from '@ip/video';
import type { Field, InputFrame, Planes, Size, VideoModel } from '@ip/video';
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

/** The size of the frame that last gave a field, and which field that was. */
type Turn = Size & { readonly parity: number };

/** What becomes of a frame. With no `field` it is dropped, and with no `turn` it is left whole. */
function planOf(
  config: InterlacerConfig,
  { field, registers: [registers] }: Omit<InputFrame, 'planes'>,
  before: Turn | undefined,
): { field?: Field; turn?: Turn } {
  const { width, height, interlace } = field;
  if (isInterlaced(interlace)) return config.passthrough ? { field } : {};
  if (registers?.value('progressive') === 1) return { field };
  if (!fitsWithin(field, config)) return {};

  const follows = before?.width === width && before.height === height;
  const inTurn = follows ? 1 - before.parity : Number(config.initialField === 'f1');
  const parity = config.controlOverride && interlace <= 1 ? interlace : inTurn;
  const turn = { width, height, parity };
  const rows = (height + 1 - parity) >> 1;
  if (rows === 0) return { turn };
  return { turn, field: { width, height: rows, interlace: fieldCodes[parity]! } };
}

export function model(config: InterlacerConfig): VideoModel {
  let previous: Turn | undefined;

  return frameModel(config.links, {
    size: config,
    replacesControl: true,
    announce: (input) => planOf(config, input, previous).field,
    frame(input) {
      const { field, turn } = planOf(config, input, previous);
      previous = turn;
      if (field === undefined) return undefined;
      const { planes } = input;
      if (turn === undefined) return { planes, field };
      return { planes: everyOtherRow(planes, field, turn.parity, config.bitsPerSample), field };
    },
  });
}
