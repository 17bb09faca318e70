import { quoted, type ByteSource } from '@ip/common';
import type { Frame, Pictures } from './format.js';
import { netpbmMagic, readNetpbm } from './netpbm/read.js';
import { pngSignature } from './png/chunks.js';
import { readPng } from './png/read.js';
import { latin1, Reader } from './reader.js';
import { y4mMagic } from './y4m/header.js';
import { readY4m } from './y4m/read.js';

export interface OpenOptions {
  /** Lets a frame's memory be used again once the next is asked for, which is faster. */
  readonly reusesFrames?: boolean;
}

const utf8Mark = '\xef\xbb\xbf';

const otherKinds: readonly (readonly [start: RegExp, kind: string])[] = [
  [/^\xff\xd8\xff/, 'a JPEG'],
  [/^GIF8/, 'a GIF'],
  [/^BM/, 'a BMP'],
  [/^(II\*|MM.\*)/s, 'a TIFF'],
  [/^RIFF.{4}WEBP/s, 'a WebP'],
  [/^RIFF.{4}AVI/s, 'an AVI'],
  [/^.{4}ftyp/s, 'an MP4, QuickTime or HEIF'],
  [/^.E\xdf\xa3/s, 'a Matroska or WebM'],
  [/^P[14]\s/, 'a PBM'],
  [/^P7\s/, 'a PAM'],
];

function whyUnreadable(start: string): string {
  if (start === '') return 'it is empty';
  if (pngSignature.startsWith(start) || y4mMagic.startsWith(start)) return 'the file is cut short';
  if (/^.{1,3}PNG/s.test(start)) return 'the PNG file is damaged, as by being copied as text';
  if (/^(\xff\xfe|\xfe\xff|[PY]\0|\0[PY])/.test(start)) {
    return "it is UTF-16 text, as PowerShell's > writes; save the picture's own bytes";
  }
  const kind = otherKinds.find(([pattern]) => pattern.test(start))?.[1];
  const found = kind === undefined ? `it starts with ${quoted(start)}` : `this is ${kind} file`;
  return `${found}, not PNG, PPM, PGM or Y4M; ffmpeg can convert it`;
}

async function readByContent(reader: Reader, options: OpenOptions): Promise<Pictures> {
  if (latin1(await reader.peek(utf8Mark.length)) === utf8Mark) reader.advance(utf8Mark.length);
  const start = latin1(await reader.peek(12));
  if (start.startsWith(pngSignature)) return readPng(reader);
  if (start.startsWith(y4mMagic)) return readY4m(reader, options.reusesFrames === true);
  if (netpbmMagic.test(start)) return readNetpbm(reader);
  throw reader.refusal(whyUnreadable(start));
}

/** Opens a PNG, PPM, PGM or Y4M, which its content tells apart, whatever its name. */
export async function openPictures(
  source: ByteSource,
  options: OpenOptions = {},
): Promise<Pictures> {
  const reader = new Reader(source);
  async function* thenClosed(frames: AsyncIterable<Frame>): AsyncGenerator<Frame> {
    try {
      yield* frames;
    } finally {
      await reader.close();
    }
  }
  try {
    const { format, frames } = await readByContent(reader, options);
    return { format, frames: thenClosed(frames) };
  } catch (error) {
    await reader.close();
    throw error;
  }
}
