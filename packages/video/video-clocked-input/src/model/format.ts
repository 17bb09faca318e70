import type { Field } from '@ip/video';
import { nibbles } from '../events.js';
import type { ClockedInputConfig } from '../params.js';
import type { MeasuredFlag, MeasuredNumber } from '../registers.js';

const noFlags: Record<MeasuredFlag, boolean> = {
  hasWidth: false,
  hasF0: false,
  hasTotal: false,
  hasF1: false,
  isInterlaced: false,
  isStable: false,
  hasFormat: false,
};

/** Works out the format from the lines and fields that go by. */
export class FormatDetector {
  readonly numbers: Record<MeasuredNumber, number> = {
    width: 0,
    f0Height: 0,
    f1Height: 0,
    totalSamples: 0,
    f0Lines: 0,
    f1Lines: 0,
  };
  flags = { ...noFlags };
  /** The parity of the field under way, and of the last whole one. */
  current: number | undefined;
  previous: number | undefined;
  private hasHeight = [false, false];
  private lengths: number[] = [];
  private linesInField = 0;

  constructor(
    private readonly config: ClockedInputConfig,
    private readonly raise: (cause: 'format' | 'stable') => void,
  ) {}

  /** What a control packet would say now. */
  control(isF1: boolean): Field {
    const { config, numbers, previous } = this;
    const isField = previous === undefined ? config.interlaced : previous === 1;
    const interlace = isF1 ? nibbles.f1 : isField ? nibbles.f0 : nibbles.frame;
    if (this.flags.hasWidth && this.hasHeight[Number(isF1)]!) {
      return { width: numbers.width, height: numbers[isF1 ? 'f1Height' : 'f0Height'], interlace };
    }
    const height = (isF1 ? config.heightF1 : undefined) ?? config.height;
    return { width: config.width, height, interlace };
  }

  lose(): void {
    this.setStable(false);
    this.flags = { ...noFlags };
    this.current = this.previous = undefined;
    this.hasHeight = [false, false];
    this.lengths = [];
  }

  /** The line before, if all of it was seen, had these samples. */
  startLine(line: { total: number; active: number | undefined } | undefined): void {
    const { flags, current } = this;
    this.linesInField++;
    if (line !== undefined) this.measureLine(line.total, line.active);
    if (current === undefined) return;

    const isInterlaced = current === 1 || this.previous === 1;
    const isNew = !flags.hasFormat || isInterlaced !== flags.isInterlaced;
    flags.isInterlaced = isInterlaced;
    flags.hasFormat = flags.hasF0 && (flags.hasF1 || !isInterlaced);
    if (flags.hasFormat && isNew) this.raise('format');
  }

  startField(isF1: boolean): void {
    const { previous, flags } = this;
    if (previous !== undefined) {
      this.store(previous === 1 ? 'f1Lines' : 'f0Lines', this.linesInField);
      flags[previous === 1 ? 'hasF1' : 'hasF0'] = true;
    }
    if (previous === 0 && !isF1) flags.hasF1 = this.hasHeight[1] = false;
    this.current = Number(isF1);
    this.linesInField = 0;
  }

  endField(rows: number): void {
    const parity = this.current!;
    this.store(parity === 1 ? 'f1Height' : 'f0Height', rows);
    this.hasHeight[parity] = true;
    [this.previous, this.current] = [parity, undefined];
  }

  private measureLine(total: number, active: number | undefined): void {
    const { flags, lengths } = this;
    if (active !== undefined) this.store('width', active);
    flags.hasWidth ||= active !== undefined;
    if (!flags.hasTotal || lengths.includes(total)) this.store('totalSamples', total);
    flags.hasTotal = true;
    this.setStable(new Set([...lengths, total]).size <= lengths.length);
    this.lengths = [...lengths.slice(-1), total];
  }

  private setStable(isStable: boolean): void {
    if (isStable !== this.flags.isStable) this.raise('stable');
    this.flags.isStable = isStable;
  }

  private store(name: MeasuredNumber, value: number): void {
    if (this.flags.hasFormat && value % 0x10000 !== this.numbers[name]) this.raise('format');
    this.numbers[name] = value % 0x10000;
  }
}
