import { planeSizes, type Frame, type PictureFormat } from './format.js';

const standardDefinition = { red: 0.299, blue: 0.114 };
const highDefinition = { red: 0.2126, blue: 0.0722 };

function paintYcbcr(rgba: Uint8ClampedArray, format: PictureFormat, frame: Frame): void {
  const { width, height, bits, sampling } = format;
  const { red, blue } = height > 576 ? highDefinition : standardDefinition;
  const step = 2 ** (bits - 8);
  const isFull = format.range === 'full';
  const black = isFull ? 0 : 16 * step;
  const lumaGain = 255 / (isFull ? 2 ** bits - 1 : 219 * step);
  const chromaGain = 255 / (isFull ? 2 ** bits - 1 : 224 * step);
  const chromaWidth = planeSizes(format)[1]!.width;
  const [across, down] = [sampling === '444' ? 0 : 1, sampling === '420' ? 1 : 0];

  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const chromaAt = (y >> down) * chromaWidth + (x >> across);
      const luma = (frame[0]![at]! - black) * lumaGain;
      const b = luma + 2 * (1 - blue) * (frame[1]![chromaAt]! - 128 * step) * chromaGain;
      const r = luma + 2 * (1 - red) * (frame[2]![chromaAt]! - 128 * step) * chromaGain;
      rgba[4 * at] = r;
      rgba[4 * at + 1] = (luma - red * r - blue * b) / (1 - red - blue);
      rgba[4 * at + 2] = b;
    }
  }
}

/**
 * A frame as a canvas takes it, for a preview. YCbCr counts as BT.709 above 576 rows and as BT.601
 * otherwise, and as limited in range unless the format says `full`.
 */
export function toRgba(format: PictureFormat, frame: Frame): Uint8ClampedArray {
  const rgba = new Uint8ClampedArray(4 * format.width * format.height).fill(255);
  const gain = 255 / (2 ** format.bits - 1);
  const paint = (channel: number, plane: number): void =>
    frame[plane]!.forEach((sample, at) => (rgba[4 * at + channel] = sample * gain));

  if (format.color === 'ycbcr') paintYcbcr(rgba, format, frame);
  else for (const channel of [0, 1, 2]) paint(channel, format.color === 'rgb' ? channel : 0);
  if (format.hasAlpha) paint(3, frame.length - 1);
  return rgba;
}
