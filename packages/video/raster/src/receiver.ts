import { range } from '@ip/common';
import { newSamples, type Samples, type Size } from '@ip/video';
import { clocksPerSample, codeLength, lumaLane, pin, type Line, type Wiring } from './line.js';

export interface ReceivedField extends Size {
  readonly isF1: boolean;
  readonly planes: Samples[];
  /** The Y channel of each line of the blanking before it, between embedded sync codes. */
  readonly blankingLines: Samples[];
}

/** Stands for a display: it reads fields from the output core's lines, by their pins alone. */
export class RasterReceiver {
  private rows: Samples[][] = [];
  private blankingLines: Samples[] = [];
  private isF1 = false;

  constructor(private readonly wiring: Wiring) {}

  /** The field that this line is the first to follow, if any. */
  add(line: Line): ReceivedField | undefined {
    const { start, f, v } = this.read(line);
    if (!v) {
      this.rows.push(line.lanes.map((lane) => lane.subarray(start)));
      this.isF1 = f;
      return undefined;
    }
    const field = this.end();
    if (this.wiring.isEmbedded) {
      this.blankingLines.push(line.lanes[lumaLane(this.wiring)]!.subarray(start));
    }
    return field;
  }

  /** The field that is under way, if any. */
  end(): ReceivedField | undefined {
    const { rows, blankingLines, isF1, wiring } = this;
    if (rows.length === 0) return undefined;
    [this.rows, this.blankingLines] = [[], []];

    const step = clocksPerSample(wiring);
    const width = rows[0]![0]!.length / step;
    const planes = range(wiring.planes).map((index) => {
      const plane = newSamples(wiring.bits, width * rows.length);
      rows.forEach((lanes, row) => {
        if (!wiring.isSequential) return plane.set(lanes[index]!, row * width);
        for (let x = 0; x < width; x++) plane[row * width + x] = lanes[0]![x * step + index]!;
      });
      return plane;
    });
    return { width, height: rows.length, isF1, planes, blankingLines };
  }

  private read({ lanes, pins }: Line): { start: number; f: boolean; v: boolean } {
    if (!this.wiring.isEmbedded) {
      const start = pins.findIndex((levels) => (levels & pin.h) === 0);
      return { start, f: (pins[start]! & pin.f) !== 0, v: (pins[start]! & pin.datavalid) === 0 };
    }
    const start = pins.findIndex((levels, at) => at > 0 && (levels & pin.trs) !== 0) + codeLength;
    const word = lanes[0]![start - 1]! >> (this.wiring.bits - 8);
    return { start, f: (word & 0x40) !== 0, v: (word & 0x20) !== 0 };
  }
}
