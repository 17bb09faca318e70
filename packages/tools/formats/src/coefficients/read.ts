import { isNpy } from '../binary/npy-header.js';
import { checkWholeFileSize } from '../limits.js';
import { extensionOf, refusalIn } from '../names.js';
import { linesOf } from '../text/lines.js';
import { readJsonBanks, readNpyBanks } from './arrays.js';
import { looksLikeCoe, readCoe } from './coe.js';
import { looksLikeFcf, readFcf } from './fcf.js';
import { readBankTable } from './table.js';
import type { CoefficientFile, CoefficientOptions } from './types.js';

/** Reads banks of filter coefficients, in a format told by extension and content. */
export function readCoefficients(
  name: string,
  bytes: Uint8Array,
  options: CoefficientOptions = {},
): CoefficientFile {
  checkWholeFileSize(name, bytes);
  const file = readAny(name, bytes, options);
  if ((file.banks[0]?.length ?? 0) === 0) throw refusalIn(name, 'holds no coefficients');
  return file;
}

function readAny(name: string, bytes: Uint8Array, options: CoefficientOptions): CoefficientFile {
  const extension = extensionOf(name);
  const { layout } = options;
  if (extension === '.npy' || isNpy(bytes)) return { banks: readNpyBanks(name, bytes, layout) };
  if (extension === '.json') return { banks: readJsonBanks(name, bytes, layout) };
  const lines = linesOf(name, bytes);
  if (extension === '.coe' || looksLikeCoe(lines)) return readCoe(name, lines, options);
  if (extension === '.fcf' || looksLikeFcf(lines)) return readFcf(name, lines);
  return readBankTable(name, lines, layout);
}
