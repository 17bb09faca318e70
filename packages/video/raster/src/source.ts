import { range, Refusal } from '@ip/common';
import type { Planes } from '@ip/video';
import { blankLine, clocksPerSample, drawSamples, lumaLane } from './line.js';
import type { Line, Wiring } from './line.js';
import { blankingIndex, f1Index, lineShape, totalLines, type VideoTiming } from './timing.js';

export interface SourceField {
  /** Without it the picture is blank. */
  readonly planes?: Planes;
  readonly isF1?: boolean;
  /** Words for the blanking before the picture, from its ancillary line on. */
  readonly ancillary?: readonly number[];
}

/** Stands for an SDI or DVI receiver: it draws the lines of a mode, on the input core's pins. */
export class RasterSource {
  private wasVSync = false;

  constructor(
    readonly wiring: Wiring,
    readonly timing: VideoTiming,
  ) {}

  /** The blanking before a field. A last call lets a receiver see the end of the field before. */
  blanking({ isF1 = false, ancillary = [] }: SourceField = {}): Line[] {
    const { timing, wiring } = this;
    const step = clocksPerSample(wiring);
    const [first, end] = isF1
      ? [timing.height, f1Index(timing)]
      : [blankingIndex(timing), totalLines(timing)];
    const words = [...ancillary];
    const lines = range(end - first).map((offset) => {
      const line = this.draw(first + offset);
      if (!lineShape(timing, first + offset).takesAncillary) return line;
      line.lanes[lumaLane(wiring)]!.set(
        words.splice(0, timing.width * step),
        timing.hBlanking * step,
      );
      return line;
    });
    if (words.length === 0) return lines;
    throw new Refusal(`${words.length} ancillary words do not fit the vertical blanking`);
  }

  /** A field's picture, after the blanking before it. */
  field(field: SourceField): Line[] {
    const { timing, wiring } = this;
    const { planes, isF1 = false } = field;
    if (isF1 && !timing.interlaced) throw new Refusal('a progressive mode has no F1');
    const step = clocksPerSample(wiring);
    const [clocks, to] = [timing.width * step, timing.hBlanking * step];
    const [first, rows] = isF1 ? [f1Index(timing), timing.heightF1] : [0, timing.height];
    const lines = this.blanking(field);
    for (const row of range(rows)) {
      const line = this.draw(first + row);
      if (planes !== undefined)
        drawSamples(wiring, line, planes, { from: row * clocks, to, clocks });
      lines.push(line);
    }
    return lines;
  }

  private draw(index: number): Line {
    const { wiring, timing, wasVSync } = this;
    const shape = lineShape(timing, index);
    this.wasVSync = shape.vSync;
    return { ...blankLine(wiring, timing, shape, { wasVSync }), isSequential: wiring.isSequential };
  }
}
