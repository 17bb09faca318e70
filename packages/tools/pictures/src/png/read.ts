import { toAsync, type Refusal } from '@ip/common';
import { checkSize, stillFormat, type Frame, type Pictures, type Plane } from '../format.js';
import { latin1, type Reader } from '../reader.js';
import { rescaled, sampleAbove } from '../samples.js';
import { isCritical, pngSignature, readChunk, viewOf } from './chunks.js';
import { Raster, type RasterShape } from './raster.js';

const paletteType = 3;
const colorTypes = new Map([
  [0, { channels: 1, depths: [1, 2, 4, 8, 16] }],
  [2, { channels: 3, depths: [8, 16] }],
  [paletteType, { channels: 1, depths: [1, 2, 4, 8] }],
  [4, { channels: 2, depths: [8, 16] }],
  [6, { channels: 4, depths: [8, 16] }],
]);

interface Header extends RasterShape {
  readonly hasPalette: boolean;
}

/** The small chunks that say what the samples mean. */
type Tables = Partial<Record<'PLTE' | 'tRNS' | 'sBIT', Uint8Array>>;

function damaged(reader: Reader, reason: string): Refusal {
  return reader.refusal(`the PNG file is damaged: ${reason}`);
}

async function readHeader(reader: Reader): Promise<Header> {
  let data: Uint8Array = new Uint8Array(0);
  const type = await readChunk(reader, (_, piece) => (data = piece));
  if (type !== 'IHDR' || data.length !== 13) throw damaged(reader, 'it does not start with IHDR');
  const size = { width: viewOf(data).getUint32(0), height: viewOf(data).getUint32(4) };
  checkSize(reader.name, size);
  const [depth = 0, colorType = 0, compression, filtering, interlace = 0] = data.subarray(8);
  const kind = colorTypes.get(colorType);
  if (kind?.depths.includes(depth) !== true) {
    throw damaged(reader, `there is no colour type ${colorType} of ${depth} bits`);
  }
  if (compression !== 0 || filtering !== 0 || interlace > 1) {
    throw damaged(reader, 'its method of compression, filtering or interlacing is unknown');
  }
  const hasPalette = colorType === paletteType;
  return { ...size, depth, channels: kind.channels, isInterlaced: interlace === 1, hasPalette };
}

function throughPalette(reader: Reader, indices: Plane, { PLTE, tRNS }: Tables): Frame {
  if (PLTE === undefined) throw damaged(reader, 'it has no palette');
  const stray = sampleAbove(indices, Math.floor(PLTE.length / 3) - 1);
  if (stray !== undefined) throw damaged(reader, `colour ${stray} is not in its palette`);
  const colors = [0, 1, 2].map((channel) => indices.map((index) => PLTE[3 * index + channel]!));
  return tRNS === undefined ? colors : [...colors, indices.map((index) => tRNS[index] ?? 255)];
}

/** Adds an alpha plane if one colour is named as transparent. */
function withKeyedAlpha(planes: Frame, depth: number, key: Uint8Array | undefined): Frame {
  if (planes.length % 2 === 0 || key?.length !== 2 * planes.length) return planes;
  const clear = planes.map((_, channel) => viewOf(key).getUint16(2 * channel));
  const isClear = (at: number): boolean =>
    planes.every((plane, channel) => plane[at] === clear[channel]);
  return [...planes, planes[0]!.map((_, at) => (isClear(at) ? 0 : 2 ** depth - 1))];
}

/** A 16-bit file may say that it holds stretched samples of 9 to 15 bits. */
function bitsOf(depth: number, { sBIT }: Tables): number {
  if (depth < 16) return 8;
  const stated = sBIT?.[0] ?? 16;
  return stated > 8 && stated < 16 && sBIT!.every((bits) => bits === stated) ? stated : 16;
}

export async function readPng(reader: Reader): Promise<Pictures> {
  await reader.read(pngSignature.length);
  const header = await readHeader(reader);
  const raster = new Raster(header, (reason) => damaged(reader, reason));
  const tables: Tables = {};
  const take = (type: string, piece: Uint8Array): void => {
    if (type === 'IDAT') raster.push(piece);
    else if (type === 'IEND') raster.push(new Uint8Array(0), true);
    else if (type === 'PLTE' || type === 'tRNS' || type === 'sBIT') tables[type] = piece;
    else if (isCritical(type)) throw damaged(reader, `it has an unexpected ${type} chunk`);
    else if (type === 'fdAT') {
      throw reader.refusal('this PNG is animated; convert it to .y4m or .ppm with ffmpeg');
    }
  };
  while ((await readChunk(reader, take)) !== 'IEND');
  if (latin1(await reader.peek(pngSignature.length)) === pngSignature) {
    throw reader.refusal('several PNG files are joined here; send a clip as Y4M or PPM');
  }

  const { depth } = header;
  const bits = bitsOf(depth, tables);
  const toBits = (plane: Plane): Plane =>
    depth > bits
      ? plane.map((sample) => sample >> (depth - bits))
      : rescaled(plane, 2 ** depth - 1, 2 ** bits - 1);
  const frame = header.hasPalette
    ? throughPalette(reader, raster.planes[0]!, tables)
    : withKeyedAlpha(raster.planes, depth, tables.tRNS).map(toBits);
  const format = stillFormat(
    header,
    bits,
    frame.length > 2 ? 'rgb' : 'gray',
    frame.length % 2 === 0,
  );
  return { format, frames: toAsync([frame]) };
}
