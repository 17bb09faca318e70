/** @module @ip/formats */
export { ByteReader, joined } from './binary/byte-reader.js';
export { readCoefficients } from './coefficients/read.js';
export type { BankLayout, CoefficientFile, CoefficientOptions } from './coefficients/types.js';
export { writeCoefficients, type CoefficientStyle } from './coefficients/write.js';
export { parseJsonLine, readJson } from './json.js';
export { limits } from './limits.js';
export { extensionOf, refusalAt, refusalIn, shownName } from './names.js';
export { sampleCapacity } from './samples/file-types.js';
export { openSamples } from './samples/open.js';
export type { SampleColumn, SampleLayout, SampleReader } from './samples/types.js';
export { writeSamples } from './samples/write.js';
export { decodeText, lineBatches, readLines, type Line } from './text/lines.js';
export { parseInteger, parseNumber } from './text/numbers.js';
export type { TableOptions, TableRow } from './text/rows.js';
export { readTable, TableParser } from './text/table.js';
