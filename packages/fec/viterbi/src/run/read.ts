import { ParameterRefusal, type ByteSource } from '@ip/common';
import { defaultSoftStep, fileKind, readSoft, type FileKind, type SoftChunk } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import { params } from '../params.js';
import { symbolTable } from './levels.js';
import { readRaw } from './read-raw.js';
import { BitWatch, type FileSteps, type Note } from './reading.js';

type Content = 'bits' | 'soft' | 'tcm';

function contentOf(kind: FileKind, config: ViterbiConfig): Content {
  const { codes, inputCodeSet, inputKind, inputAmplitude, inputPositive, softBits } = config;
  const used = kind === 'text' ? codes : [codes[inputCodeSet]!];
  if (used.every((code) => code.mode === 'tcm')) return 'tcm';
  if (kind === '.u8' || kind === '.bin') return 'bits';
  if (kind === '.f32') return 'soft';
  if (inputKind !== 'auto') return inputKind;
  return softBits === 1 && inputAmplitude === undefined && inputPositive === 'zero'
    ? 'bits'
    : 'soft';
}

/** Refuses a setting that would have no effect on this file. */
function checkSettings(kind: FileKind, content: Content, config: ViterbiConfig): void {
  const refuse = (names: (keyof typeof params)[], reason: string): void => {
    const changed = names.find((name) => config[name] !== params[name].default);
    if (changed !== undefined) throw new ParameterRefusal(changed, reason);
  };
  if (kind === 'text') {
    refuse(
      ['inputCodeSet'],
      'it is for raw files; in text, start with a line such as "sel_code 1"',
    );
  }
  if (content === 'tcm' || (kind === 'text' && config.hasTcm)) {
    refuse(['inputKind', 'inputAmplitude', 'inputPositive'], 'it does not apply with TCM');
  }
  if (content === 'bits') {
    refuse(['inputAmplitude', 'inputPositive'], 'it is for soft symbols, but the input is bits');
  }
  if (config.inputKind !== content) {
    refuse(['inputKind'], `a ${kind} file holds ${content === 'bits' ? 'bits' : 'soft symbols'}`);
  }
}

/** The family's reader, for the code sets that the file may use. */
function readAs(source: ByteSource, config: ViterbiConfig, bits: number): AsyncIterable<SoftChunk> {
  const codes = config.codes.slice(config.inputCodeSet);
  const mayBeBipolar = config.softBits === 1 && config.inputKind === 'auto';
  return readSoft(source, { codes, softBits: bits, mayBeBipolar });
}

/** A hard bit becomes the surest symbol of its sign. */
async function* readBits(source: ByteSource, config: ViterbiConfig): AsyncGenerator<FileSteps> {
  const surest = 2 ** (config.softBits - 1) - 1;
  for await (const chunk of readAs(source, config, 1)) {
    const { symbols } = chunk;
    for (let index = 0; index < symbols.length; index++) symbols[index]! ^= surest;
    yield chunk;
  }
}

async function* readText(source: ByteSource, config: ViterbiConfig): AsyncGenerator<FileSteps> {
  const { inputAmplitude, inputPositive, inputKind, softBits, codes } = config;
  const isAsWritten = inputAmplitude === undefined && inputPositive === 'zero';
  const table = isAsWritten ? undefined : symbolTable(config, 16);
  const watch = new BitWatch();
  for await (const chunk of readAs(source, config, inputAmplitude === undefined ? softBits : 16)) {
    if (codes[chunk.codeSet ?? 0]!.mode !== 'tcm') watch.see(chunk.symbols);
    if (table === undefined) yield chunk;
    else yield { ...chunk, symbols: chunk.symbols.map((value) => table[value & 0xffff]!) };
  }
  if (inputKind === 'auto') watch.check(source.name);
}

/** The steps of a file of any format, in the core's own soft levels. */
export function readSteps(
  source: ByteSource,
  config: ViterbiConfig,
  note: Note,
): AsyncIterable<FileSteps> {
  const kind = fileKind(source.name);
  const content = contentOf(kind, config);
  checkSettings(kind, content, config);

  const isQuantised =
    content === 'soft' && (kind === '.f32' || config.inputAmplitude !== undefined);
  if (!isQuantised && config.softStep !== defaultSoftStep(config.softBits)) {
    note('softStep has no effect here: it is for .f32 symbols, or others with inputAmplitude');
  }
  if (kind === '.bin') {
    const harm = config.isTailBiting ? ', and would spoil both ends of the block' : '';
    note(`any bits that fill the last byte of ${source.name} count as symbols${harm}`);
  }
  for (const name of ['ebN0Db', 'blocks', 'seed'] as const) {
    if (config[name] !== params[name].default)
      note(`${name} is for test data, and has no effect here`);
  }

  if (content === 'tcm') return readAs(source, config, config.softBits);
  if (content === 'bits') return readBits(source, config);
  if (kind === '.s8' || kind === '.f32') return readRaw(source, kind, config, note);
  return readText(source, config);
}
