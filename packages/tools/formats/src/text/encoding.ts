import { refusalIn } from '../names.js';

/** How many bytes `transcoderFor` needs to see, unless the file is shorter. */
export const SNIFF_BYTES = 256;

const SAVE_AS_TEXT = 'save it as CSV or plain text';
const FOREIGN_SIGNATURES: readonly (readonly [string, string])[] = [
  ['\xff\xfe\0\0', 'is UTF-32 text; save it as UTF-8'],
  ['\0\0\xfe\xff', 'is UTF-32 text; save it as UTF-8'],
  ['PK\x03\x04', `is a zip archive, such as a workbook or .npz; ${SAVE_AS_TEXT}`],
  ['\xd0\xcf\x11\xe0', `is an Office document; ${SAVE_AS_TEXT}`],
  ['{\\rtf', `is rich text; ${SAVE_AS_TEXT}`],
  ['MATLAB 5.0 MAT', `is a MAT-file; ${SAVE_AS_TEXT}`],
  ['\x1f\x8b', 'is compressed with gzip; unpack it first'],
  ['\x93NUMPY', 'is a numpy array, not text; give it the extension .npy'],
];

/** Turns successive pieces of a file into bytes in which ASCII stands for itself. */
export type Transcoder = (bytes: Uint8Array, last: boolean) => Uint8Array;

export function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

export function transcoderFor(name: string, start: Uint8Array): Transcoder {
  const head = latin1(start.subarray(0, SNIFF_BYTES));
  const foreign = FOREIGN_SIGNATURES.find(([signature]) => head.startsWith(signature));
  if (foreign !== undefined) throw refusalIn(name, foreign[1]);

  const encoding = utf16Kind(head);
  if (encoding === undefined) return (bytes) => bytes;
  const decoder = new TextDecoder(encoding, { fatal: true });
  const encoder = new TextEncoder();
  return (bytes, last) => {
    try {
      return encoder.encode(decoder.decode(bytes, { stream: !last }));
    } catch {
      throw refusalIn(name, `starts like UTF-16 but is binary or cut short; ${SAVE_AS_TEXT}`);
    }
  };
}

function utf16Kind(head: string): string | undefined {
  if (head.startsWith('\xff\xfe')) return 'utf-16le';
  if (head.startsWith('\xfe\xff')) return 'utf-16be';
  // With no mark, the high bytes of digits and line ends give it away: other text has no zeros.
  let evenZeros = 0;
  let oddZeros = 0;
  for (let index = 0; index < head.length; index++) {
    if (head[index] !== '\0') continue;
    if (index % 2 === 0) evenZeros++;
    else oddZeros++;
  }
  if (oddZeros > 4 * evenZeros) return 'utf-16le';
  return evenZeros > 4 * oddZeros ? 'utf-16be' : undefined;
}

// Some releases of Node decode "windows-1252" as Latin-1, which loses the dashes and quotes.
const WINDOWS_1252_HIGH = '€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ';
const utf8 = new TextDecoder();

/** UTF-8 where the bytes are valid as such. Otherwise Windows-1252, which is only a guess. */
export function decodeLine(bytes: Uint8Array): { text: string; guessed: boolean } {
  const text = utf8.decode(bytes);
  if (!text.includes('\ufffd')) return { text, guessed: false };
  const legacy = latin1(bytes)
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/[\x80-\x9f]/g, (high) => WINDOWS_1252_HIGH[high.charCodeAt(0) - 0x80]!);
  return { text: legacy, guessed: true };
}
