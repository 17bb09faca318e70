import { Mismatch, rowCount, type Rows, type Tables } from '@ip/bench';
import type { Codec } from '@ip/core';
import { countOnes, type BitChunk } from '@ip/trellis';
import { chunksOf, type CodedChunk, type EncoderInput, type EncoderOutput } from '../data.js';
import { allowsLength, type EncoderConfig } from '../params.js';

/** A block on its way into the core. */
interface SentBlock {
  readonly codeSet: number;
  readonly selected: number;
  steps: number;
  isEnded: boolean;
}

/** Makes the rows of the sink. The newest is held back, as it may yet turn out to end its block. */
class Feeder {
  /** Those that should come out, oldest first. */
  readonly blocks: SentBlock[] = [];
  private open: SentBlock | undefined;
  private rows: Record<'dat' | 'sop' | 'eop' | 'sel_code', number>[] = [];

  constructor(private readonly config: EncoderConfig) {}

  add({ bits, last, codeSet: selected = 0 }: BitChunk): void {
    const { config } = this;
    for (const bit of bits) {
      if (this.open === undefined) {
        const codeSet = selected < config.codes.length ? selected : 0;
        this.blocks.push((this.open = { codeSet, selected, steps: 0, isEnded: false }));
      }
      const sop = Number(this.open.steps++ === 0);
      const dat = bit % 2 ** config.inputWidth;
      this.rows.push({ dat, sop, eop: 0, sel_code: this.open.selected });
    }
    if (!last || this.open === undefined) return;
    this.rows.at(-1)!.eop = 1;
    this.open.isEnded = true;
    if (!allowsLength(config, config.codes[this.open.codeSet]!, this.open.steps)) this.blocks.pop();
    this.open = undefined;
  }

  take(isFinal: boolean): Tables {
    const ready = this.rows;
    this.rows = isFinal || this.open === undefined ? [] : ready.splice(-1);
    const columns = (['dat', 'sop', 'eop', 'sel_code'] as const).map(
      (name) => [name, Int16Array.from(ready, (row) => row[name])] as const,
    );
    return { input: Object.fromEntries(columns) };
  }
}

export class EncoderCodec implements Codec<EncoderInput, EncoderOutput> {
  private readonly feeder: Feeder;
  private error = 0;
  /** Of the block that is coming out. */
  private stepsDone = 0;
  /** In serial mode, the step that is being put together and the places that it has so far. */
  private partial = { word: 0, filled: 0 };

  constructor(private readonly config: EncoderConfig) {
    this.feeder = new Feeder(config);
  }

  encode(input: EncoderInput): Tables {
    for (const chunk of chunksOf(this.config, input)) this.feeder.add(chunk);
    return this.feeder.take(false);
  }

  flush(): Tables {
    return this.feeder.take(true);
  }

  decode({ output, errors }: Tables): EncoderOutput {
    this.error = Number(errors?.error?.at(-1) ?? this.error);
    const chunks: CodedChunk[] = [];
    const count = rowCount(output);
    for (let [start, row] = [0, 0]; row < count; row++) {
      if (Number(output!.eop![row]) === 0 && row < count - 1) continue;
      chunks.push(this.chunkOf(output!, start, row + 1));
      start = row + 1;
    }
    return { chunks, error: this.error };
  }

  finish(): void {
    const isStored = this.config.termination === 'tailBiting';
    const isOwed = ({ isEnded, steps }: SentBlock): boolean =>
      isEnded || (!isStored && steps !== this.stepsDone);
    if (this.feeder.blocks.some(isOwed)) throw new Mismatch('a block did not come out whole');
  }

  private chunkOf(rows: Rows, start: number, end: number): CodedChunk {
    const codeSet = this.feeder.blocks[0]?.codeSet;
    if (codeSet === undefined) throw new Mismatch('a block came out that did not go in');
    const { mode, keep: columns } = this.config.codes[codeSet]!;

    const steps: { word: number; keep: number; point: number }[] = [];
    for (let row = start; row < end; row++) {
      const expected = mode === 'tcm' ? 0b111 : columns[this.stepsDone % columns.length]!;
      const keep = Number(rows.keep?.[row] ?? expected);
      const data = Number(rows.dat![row]);
      const word = rows.keep === undefined ? this.assemble(data, keep) : data;
      if (word === undefined) continue;
      steps.push({ word, keep, point: Number(rows.point?.[row] ?? 0) });
      this.stepsDone++;
    }

    const last = Number(rows.eop![end - 1]) === 1;
    if (last) this.endBlock();
    return {
      codeSet,
      last,
      words: Uint8Array.from(steps, ({ word }) => word),
      keep: Uint8Array.from(steps, ({ keep }) => keep),
      ...(mode === 'tcm' ? { points: Uint8Array.from(steps, ({ point }) => point) } : {}),
      ...(last ? { endState: Number(rows.end_state![end - 1]) } : {}),
    };
  }

  /** Puts a serial bit in its place, and gives the word once it is whole. */
  private assemble(bit: number, keep: number): number | undefined {
    const place = 31 - Math.clz32(keep & ~this.partial.filled);
    const word = this.partial.word | (bit << place);
    const filled = this.partial.filled | (1 << place);
    this.partial = filled === keep ? { word: 0, filled: 0 } : { word, filled };
    return filled === keep ? word : undefined;
  }

  private endBlock(): void {
    const extra = countOnes(this.partial.filled);
    if (extra > 0) throw new Mismatch(`a block ended ${extra} bits into a step`);
    this.feeder.blocks.shift();
    this.stepsDone = 0;
  }
}
