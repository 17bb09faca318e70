import type { Model, ModelOptions } from '@ip/core';
import type { ViterbiConfig } from '../config.js';
import { misuse, type Mark, type ViterbiInput, type ViterbiOutput } from '../data.js';
import type { PacketEnd, PacketStart } from '../data.js';
import { checkInput } from './check-input.js';
import { Decoder, type SearchKind } from './decoder.js';
import { KernelSearch } from './kernel/kernel-search.js';
import { RangeCheck } from './range-check.js';
import { settingsOf } from './settings.js';

/** The decoder as its pins see it: finds the packets among the steps, and notes misuse. */
export class ViterbiModel implements Model<ViterbiInput, ViterbiOutput> {
  private readonly decoder: Decoder;
  private readonly range: RangeCheck;
  /** `dropping` is the rest of a packet that was too long. */
  private phase: 'idle' | 'open' | 'dropping' = 'idle';
  private room = 0;
  private error = 0;

  constructor(
    private readonly config: ViterbiConfig,
    private readonly options: ModelOptions = {},
    Search: SearchKind = KernelSearch,
  ) {
    this.decoder = new Decoder(config, Search);
    const { softBits, hasTcm } = config;
    this.range = new RangeCheck(softBits, hasTcm ? 2 ** softBits - 1 : undefined);
  }

  push(input: ViterbiInput): ViterbiOutput {
    checkInput(this.config, input, this.range);
    if (input.trace === true) this.decoder.startTrace();

    let done = 0;
    for (const mark of input.marks ?? []) {
      this.take(input, done, mark.step);
      this.takeMarked(input, mark);
      done = mark.step + 1;
    }
    this.take(input, done, input.symbols.length / this.config.fields);

    const output = this.decoder.output();
    const bits = this.options.reuseOutput === true ? output.bits : output.bits.slice();
    return { ...output, bits, error: this.error };
  }

  private takeMarked(input: ViterbiInput, { step, start, end, berClear }: Mark): void {
    if (berClear === true) this.decoder.clearCount();
    if (start !== undefined) this.open(start);
    const isLast = end !== undefined && this.config.hasPackets;
    this.take(input, step, step + 1, isLast);
    if (isLast) this.close(end);
  }

  private open(start: PacketStart): void {
    const { config, decoder } = this;
    const settings = settingsOf(config, start);
    if (settings.isMisused) this.error |= misuse.badSetting;
    if (this.phase !== 'idle') {
      if (!config.hasPackets) return decoder.switchTo(settings);
      this.error |= misuse.startInPacket;
      if (this.phase === 'open') decoder.finish(0);
    }
    decoder.start(settings);
    this.phase = 'open';
    this.room = config.holdsBlock ? config.maxBlock : Infinity;
  }

  private take(input: ViterbiInput, from: number, to: number, endsPacket = false): void {
    if (from === to) return;
    if (this.phase === 'idle' && !this.config.hasPackets) this.open({});
    if (this.phase === 'idle') this.error |= misuse.outsidePacket;
    if (this.phase !== 'open') return;

    const count = Math.min(to - from, this.room);
    this.decoder.take(input, from, from + count, endsPacket);
    this.room -= count;
    if (from + count === to) return;
    this.error |= misuse.tooLong;
    this.decoder.finish(0);
    this.phase = 'dropping';
  }

  private close({ state = 0 }: PacketEnd): void {
    const isTerminated = this.config.termination === 'terminated';
    if (this.phase === 'open') this.decoder.finish(isTerminated ? state : 'best');
    this.phase = 'idle';
  }
}
