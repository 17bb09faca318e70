import { quoted } from '@ip/common';
import { newFrame, planeSizes, type Frame, type PictureFormat, type Pictures } from '../format.js';
import { latin1, type Reader } from '../reader.js';
import { bytesOf, sampleAbove } from '../samples.js';
import { parseHeader, tagOf } from './header.js';

const longestLine = 4096;
const lineFeed = 10;

/** With its line feed, unless the file or the limit came first. */
async function readLine(reader: Reader): Promise<string> {
  let line = '';
  while (!line.endsWith('\n')) {
    const bytes = (await reader.available()).subarray(0, longestLine - line.length);
    if (bytes.length === 0) break;
    const end = bytes.indexOf(lineFeed);
    const count = end < 0 ? bytes.length : end + 1;
    line += latin1(bytes.subarray(0, count));
    reader.advance(count);
  }
  return line;
}

/** The line that opens a frame; undefined at the end of the file. */
async function readMarker(reader: Reader, number: number): Promise<string | undefined> {
  const line = await readLine(reader);
  if (line.trim() === '' && (await reader.available()).length === 0) return undefined;
  if (/^FRAME\s/.test(line) && line.endsWith('\n')) return line;
  if ('FRAME'.startsWith(line.slice(0, 5)) && line.length < longestLine && !line.endsWith('\n')) {
    throw reader.refusal(`the file is cut short at the start of frame ${number}`);
  }
  const found = `frame ${number} starts with ${quoted(line, 12)}, not FRAME`;
  throw reader.refusal(`${found}; the header's size or type does not match the data`);
}

/** The scan that a frame states for itself, as a letter of the stream's I tag. */
function ownScan(marker: string): string {
  const letter = tagOf(marker, 'I')?.[0]?.toLowerCase();
  return letter === 't' || letter === 'b' ? letter : 'p';
}

async function readFrame(
  reader: Reader,
  format: PictureFormat,
  number: number,
  spare: Frame | undefined,
): Promise<Frame> {
  const samples = planeSizes(format).reduce((sum, { width, height }) => sum + width * height, 0);
  const wanted = samples * Math.ceil(format.bits / 8);
  const cut = (found: number): Error =>
    reader.refusal(`the file is cut short: frame ${number} has ${found} of its ${wanted} bytes`);
  const { remaining = wanted } = reader;
  if (remaining >= 0 && remaining < wanted) throw cut(remaining);

  const frame = spare ?? newFrame(format);
  let found = 0;
  for (const plane of frame) found += await reader.fill(bytesOf(plane));
  if (found < wanted) throw cut(found);
  for (const plane of frame) {
    const excess = sampleAbove(plane, 2 ** format.bits - 1);
    if (excess !== undefined) {
      throw reader.refusal(`frame ${number} has a sample of ${excess}, past ${format.bits} bits`);
    }
  }
  return frame;
}

export async function readY4m(reader: Reader, reusesFrames: boolean): Promise<Pictures> {
  const header = await readLine(reader);
  if (!header.endsWith('\n')) {
    const isLong = header.length === longestLine;
    throw reader.refusal(`the Y4M header is ${isLong ? `over ${longestLine} bytes` : 'cut short'}`);
  }
  const isMixed = tagOf(header, 'I') === 'm';
  // A fault in the header is the cause of any in the first frame, so it is reported first.
  const stated = parseHeader(reader.name, header, isMixed ? 'p' : undefined);
  const first = await readMarker(reader, 1);
  if (first === undefined) throw reader.refusal('the file has a Y4M header but no frame');
  const mixedScan = isMixed ? ownScan(first) : undefined;
  const format = isMixed ? parseHeader(reader.name, header, mixedScan) : stated;

  async function* frames(): AsyncGenerator<Frame> {
    let spare: Frame | undefined;
    for (let number = 1, marker = first; marker !== undefined; number++) {
      if (isMixed && ownScan(marker) !== mixedScan) {
        throw reader.refusal(`the interlacing changes at frame ${number}; split the clip there`);
      }
      const frame = await readFrame(reader, format, number, spare);
      if (reusesFrames) spare = frame;
      yield frame;
      marker = await readMarker(reader, number + 1);
    }
  }
  return { format, frames: frames() };
}
