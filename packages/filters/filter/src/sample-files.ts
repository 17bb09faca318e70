import { bitsFor, ceilDiv, counted, Refusal, type IntFormat, type SampleBlock } from '@ip/common';
import type { CoreFiles, FileJob, Values } from '@ip/core';
import {
  openSamples,
  sampleCapacity,
  writeSamples,
  type SampleColumn,
  type SampleReader,
} from '@ip/formats';

/** Samples, and optionally for each the bank of coefficients that it selects. */
export interface TaggedBlock extends SampleBlock {
  readonly banks?: ArrayLike<number>;
}

/** What reading and writing sample files needs to know of a configured filter. */
export interface FilterShape {
  readonly channels: number;
  /** Where the output has other channels than the input, such as two parts of each. */
  readonly outputChannels?: number;
  readonly input: IntFormat;
  readonly output: IntFormat;
  readonly interpolation: number;
  readonly decimation: number;
  /** Bits that select a bank. With any, a table may have a column of tags for each channel. */
  readonly bankBits: number;
  /** The signed width that results can really reach, which may be less than the output's. */
  reachableWidth(): number;
  /** The settings that would bring every result within this signed width. */
  settingsToFit(width: number): string;
  /** The settings that would give the input this format. */
  settingsForInput(format: IntFormat): string;
  /** What is wrong with so many columns, and the cure, for a core with no `channels` parameter. */
  explainChannels?(found: number): string;
}

const assumedSampleRate = 48_000;
const outputsAtOnce = 1 << 19;

function sampleColumn(shape: FilterShape, reader: SampleReader): SampleColumn {
  const cure = (value: bigint): string => {
    const signed = shape.input.signed || value < 0n;
    const width = Math.max(bitsFor(value, signed), reader.width ?? 0, shape.input.width);
    if (width > 32) return 'a filter takes at most 32 bits';
    return `set ${shape.settingsForInput({ width, signed })}`;
  };
  return { format: shape.input, cure };
}

function splitTags({ data }: SampleBlock, channels: number): TaggedBlock {
  const isTag = (index: number): boolean => Math.floor(index / channels) % 2 === 1;
  const values = Float64Array.from(data as ArrayLike<number | bigint>, Number);
  return {
    channels,
    data: values.filter((_, index) => !isTag(index)),
    banks: values.filter((_, index) => isTag(index)),
  };
}

async function* readBlocks(
  name: string,
  reader: SampleReader,
  shape: FilterShape,
): AsyncGenerator<TaggedBlock> {
  const { channels, bankBits } = shape;
  const found = reader.channels ?? channels;
  const samples = new Array<SampleColumn>(channels).fill(sampleColumn(shape, reader));
  if (found === channels) {
    yield* reader.blocks(samples);
    return;
  }

  if (bankBits === 0 || found !== 2 * channels || reader.kind === 'wav') {
    const has = counted(found, reader.kind === 'wav' ? 'channel' : 'column');
    const doubt = reader.warning === undefined ? '' : `; ${reader.warning}`;
    const cure = shape.explainChannels?.(found) ?? `channels=${channels}; set channels=${found}`;
    throw new Refusal(`${name} has ${has}, but ${cure}${doubt}`);
  }
  const tags = new Array<SampleColumn>(channels).fill({
    format: { width: bankBits, signed: false },
    cure: () => 'this column selects a bank',
  });
  for await (const block of reader.blocks([...samples, ...tags])) yield splitTags(block, channels);
}

/** Cuts blocks small enough that interpolating one takes no more memory than reading it did. */
async function* inPieces(
  blocks: AsyncIterable<TaggedBlock>,
  { interpolation }: FilterShape,
): AsyncGenerator<TaggedBlock> {
  for await (const { channels, data, banks } of blocks) {
    const size = channels * ceilDiv(outputsAtOnce, channels * interpolation);
    for (let start = 0; start < data.length; start += size) {
      const end = start + size;
      const piece = Array.isArray(data) ? data.slice(start, end) : data.subarray(start, end);
      const tags = banks && Array.prototype.slice.call(banks, start, end);
      yield { channels, data: piece, banks: tags as number[] | undefined };
    }
  }
}

/** What the user may not expect of how the input is taken. */
function inputNotes(reader: SampleReader, { input, channels, bankBits }: FilterShape): string[] {
  const notes = [];
  if (reader.kind === 'wav' && reader.width! < input.width) {
    notes.push(`the input's ${reader.width}-bit samples are not scaled up to ${input.width} bits`);
  }
  if (bankBits > 0 && reader.kind !== 'wav' && reader.channels === 2 * channels) {
    notes.push(`the input's last ${counted(channels, 'column')} will select banks`);
  }
  return notes;
}

function outputRate(
  inputRate: number | undefined,
  shape: FilterShape,
  note: (message: string) => void,
): number {
  if (inputRate === undefined) {
    note(`the input has no sample rate, so ${assumedSampleRate} Hz is assumed for it`);
  }
  const exact = ((inputRate ?? assumedSampleRate) * shape.interpolation) / shape.decimation;
  const rate = Math.max(1, Math.round(exact));
  if (rate !== exact) note(`the output rate is ${exact.toFixed(3)} Hz, but WAV holds only ${rate}`);
  return rate;
}

/** The format to write in. It is refused by what could happen, not after hours of input. */
function formatWithin(name: string, shape: FilterShape): IntFormat {
  const capacity = sampleCapacity(name);
  const { width, signed } = shape.output;
  if (width + (signed ? 0 : 1) <= capacity) return shape.output;

  const reachable = shape.reachableWidth();
  if (reachable <= capacity) return { width: capacity, signed: true };
  throw new Refusal(
    `${name} holds ${capacity} bits, but results can need ${reachable}; ` +
      `set ${shape.settingsToFit(capacity)}, or write .txt or .csv`,
  );
}

/**
 * The files of `ipcore run` for a filter. `impliedBy` gives the parameters that follow from a WAV
 * header, the one format that states both a width and a number of channels.
 */
export function sampleFiles<Config>(options: {
  shapeOf(config: Config): FilterShape;
  impliedBy(wav: { channels: number; width: number }): Values;
}): CoreFiles<Config, TaggedBlock, SampleBlock> {
  return {
    doc: 'Samples as .txt or .csv (a row a sample time, a column a channel), .wav, .npy, .s16 or .s32',

    async open(sources): Promise<FileJob<Config, TaggedBlock, SampleBlock>> {
      const [source] = sources;
      if (source === undefined || sources.length > 1) {
        throw new Refusal(`a filter takes one input file, not ${sources.length}`);
      }
      const reader = await openSamples(source);
      const { kind, channels = 1, width = 16 } = reader;

      return {
        implied: kind === 'wav' ? options.impliedBy({ channels, width }) : {},
        read(config) {
          const shape = options.shapeOf(config);
          return inPieces(readBlocks(source.name, reader, shape), shape);
        },
        write(config, sink, output, note) {
          const shape = options.shapeOf(config);
          const format = formatWithin(sink.name, shape);
          inputNotes(reader, shape).forEach((text) => note(text));
          const isWav = /\.wave?$/i.test(sink.name);
          const sampleRate = isWav ? outputRate(reader.sampleRate, shape, note) : undefined;
          const { outputChannels = shape.channels } = shape;
          return writeSamples(sink, { channels: outputChannels, format, sampleRate }, output);
        },
      };
    },
  };
}
