import { refusalIn } from './names.js';

export const MEBIBYTE = 1 << 20;

/** Sizes past which input is refused. */
export const limits = {
  /** A coefficient or JSON file, which is read whole. */
  wholeFileBytes: 16 * MEBIBYTE,
  wholeFileLines: 500_000,
  lineBytes: 4 * MEBIBYTE,
  /** An array in brackets is held until it closes, since its end decides its shape. */
  pastedValues: 500_000,
  titleLines: 100,
  channels: 65_535,
  /** A Fortran-ordered .npy cannot stream, so it is held whole. */
  fortranBytes: 32 * MEBIBYTE,
  jsonDepth: 100,
} as const;

export function checkWholeFileSize(name: string, bytes: Uint8Array): void {
  if (bytes.length <= limits.wholeFileBytes) return;
  const limit = limits.wholeFileBytes / MEBIBYTE;
  throw refusalIn(name, `has ${bytes.length} bytes; the limit for such a file is ${limit} MiB`);
}
