// The ready-made conversions. Channels are in the order sent: B G R, Cb Cr Y, I Q Y or U V Y.
import { range } from '@ip/common';

type Row = readonly number[];

/** Output i is row i of `matrix` times the input, plus summand i. */
export interface Affine {
  readonly matrix: readonly Row[];
  readonly summands: Row;
}

/** The weights of B, G and R in luma. */
const sd: Row = [0.114, 0.587, 0.299];
const hd: Row = [0.0722, 0.7152, 0.2126];

const scaled = (row: Row, factor: number): Row => row.map((value) => value * factor);
const plus = (a: Row, b: Row): Row => a.map((value, index) => value + b[index]!);
const dot = (a: Row, b: Row): number => a.reduce((sum, value, index) => sum + value * b[index]!, 0);

/** B - Y and R - Y. */
function differences(luma: Row): [Row, Row] {
  return [plus([1, 0, 0], scaled(luma, -1)), plus([0, 0, 1], scaled(luma, -1))];
}

function toYcbcr(luma: Row, rgb: 'computer' | 'studio', bits: number): Affine {
  const step = 2 ** (bits - 8);
  const span = rgb === 'computer' ? 2 ** bits - 1 : 219 * step;
  const [blue, red] = differences(luma);
  const matrix = [
    scaled(blue, (112 * step) / span / (1 - luma[0]!)),
    scaled(red, (112 * step) / span / (1 - luma[2]!)),
    scaled(luma, (219 * step) / span),
  ];
  return { matrix, summands: [128 * step, 128 * step, rgb === 'computer' ? 16 * step : 0] };
}

function toYuv(bits: number): Affine {
  const [blue, red] = differences(sd);
  const middle = 2 ** (bits - 1);
  return { matrix: [scaled(blue, 0.492), scaled(red, 0.877), sd], summands: [middle, middle, 0] };
}

function toYiq(bits: number): Affine {
  const { matrix, summands } = toYuv(bits);
  const [u, v] = matrix as [Row, Row];
  const [cos, sin] = [Math.cos((33 * Math.PI) / 180), Math.sin((33 * Math.PI) / 180)];
  const rotated = [plus(scaled(v, cos), scaled(u, -sin)), plus(scaled(v, sin), scaled(u, cos))];
  return { matrix: [...rotated, sd], summands };
}

function inverse({ matrix, summands }: Affine): Affine {
  const at = (row: number, column: number): number => matrix[row % 3]![column % 3]!;
  const cofactor = (row: number, column: number): number =>
    at(row + 1, column + 1) * at(row + 2, column + 2) -
    at(row + 1, column + 2) * at(row + 2, column + 1);
  const determinant = dot(
    matrix[0]!,
    range(3).map((column) => cofactor(0, column)),
  );
  const inverted = range(3).map((row) =>
    range(3).map((column) => cofactor(column, row) / determinant),
  );
  return { matrix: inverted, summands: inverted.map((row) => -dot(row, summands)) };
}

/** Each for samples of so many bits. */
export const conversions = {
  computerRgbToYcbcrSd: (bits) => toYcbcr(sd, 'computer', bits),
  computerRgbToYcbcrHd: (bits) => toYcbcr(hd, 'computer', bits),
  studioRgbToYcbcrSd: (bits) => toYcbcr(sd, 'studio', bits),
  studioRgbToYcbcrHd: (bits) => toYcbcr(hd, 'studio', bits),
  computerRgbToYiq: toYiq,
  computerRgbToYuv: toYuv,
  ycbcrSdToComputerRgb: (bits) => inverse(toYcbcr(sd, 'computer', bits)),
  ycbcrHdToComputerRgb: (bits) => inverse(toYcbcr(hd, 'computer', bits)),
  ycbcrSdToStudioRgb: (bits) => inverse(toYcbcr(sd, 'studio', bits)),
  ycbcrHdToStudioRgb: (bits) => inverse(toYcbcr(hd, 'studio', bits)),
  yiqToComputerRgb: (bits) => inverse(toYiq(bits)),
  yuvToComputerRgb: (bits) => inverse(toYuv(bits)),
} satisfies Record<string, (bits: number) => Affine>;

export type Conversion = keyof typeof conversions;

export const conversionNames = Object.keys(conversions) as Conversion[];
