import { delayLines, streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, concat, mux, reg, struct, typeOf, uint, vec } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt } from '@ip/hdl';
import type { Size } from '../format.js';
import type { SampleBeat } from './beats.js';
import type { Frame } from './frames.js';
import { delayed } from './pipeline.js';
import { padWithZeros, rasterCounter } from './raster.js';

/**
 * `value`, then what it was 1, 2, ... `lines` lines of `length` enabled clocks ago. The lines are
 * in RAM behind one address counter, and hold junk at first.
 */
export function lineBuffers<S extends Signal>(
  m: Builder,
  name: string,
  value: S,
  { lines, length }: { lines: number; length: number },
): S[] {
  const earlier = range(lines).map((line) => m.wire(`${name}${line + 1}`, typeOf(value)));
  const rows = [value, ...earlier];
  const stored = delayLines(m, name, rows.slice(0, -1), { depth: length, ram: true });
  earlier.forEach((wire, line) => wire.set(stored[line]!));
  return rows;
}

export interface WindowShape extends Size {
  /** Odd. */
  readonly kernelSize: number;
  /** Beats in a pixel. */
  readonly sequence: number;
  /** The low bits of a sample that are kept. */
  readonly bits: number;
  /** The registers that `column` and `window` put on every path. */
  readonly columnLatency: number;
  readonly windowLatency: number;
}

/** What a filter does in one lane. Its builders move once for each beat. */
export interface WindowFilter<S extends Signal> {
  /** Work that all windows with this column share, top sample first. Zeros must give zeros. */
  column(stages: Builder, samples: readonly UInt[]): readonly S[];
  /** The output sample, from what `column` gave, left column first. */
  window(stages: Builder, columns: readonly (readonly S[])[]): UInt;
}

/** Beats, and so unstalled clocks, from a sample to the result of the window around it. */
export function windowLatency(shape: WindowShape): number {
  const reach = shape.kernelSize >> 1;
  const maskRegisters = 2;
  const registers = maskRegisters + shape.columnLatency + shape.windowLatency;
  return reach * (shape.width + 1) * shape.sequence + registers;
}

interface Scan {
  readonly startsRow: Bool;
  /** Whether the row that is arriving, and each before it, is part of the picture. */
  readonly rowIsInside: UInt;
  /** This step puts the first result in the last register, or a later result. */
  readonly givesResult: Bool;
  readonly givesLast: Bool;
}

/** Follows the input through the frame, and on through the rows that push the last results out. */
function scan(
  m: Builder,
  shape: WindowShape,
  { clear, step }: Record<'clear' | 'step', Bool>,
): Scan {
  const { width, height, sequence, kernelSize } = shape;
  const rowBeats = width * sequence;
  const first = windowLatency(shape) - 1;
  const last = first + rowBeats * height - 1;
  const rows = Math.floor(last / rowBeats) + 1;
  const at = rasterCounter(m, 'at', { width, height: rows, sequence }, { clear, step });
  const isAt = (beat: number): Bool =>
    allOf([
      at.beat.eq(beat % sequence),
      at.x.eq(Math.floor(beat / sequence) % width),
      at.y.eq(Math.floor(beat / rowBeats)),
    ]);

  const { rowIsInside, isPrimed } = m.regs({
    rowIsInside: reg(uint(kernelSize)),
    isPrimed: reg(bool),
  });
  const givesResult = m.name('gives_result', isPrimed.or(isAt(first)));
  const nextIsInside = rowIsInside.bit(0).and(at.y.ne(height - 1));
  m.when(step, () => isPrimed.next(givesResult));
  m.when(step.and(at.endsRow), () =>
    rowIsInside.next(concat(rowIsInside, nextIsInside).truncate(kernelSize)),
  );
  m.when(clear, () => {
    rowIsInside.next(1);
    isPrimed.next(false);
  });
  return { startsRow: at.x.eq(0), rowIsInside, givesResult, givesLast: isAt(last) };
}

/** `value` now, and at each of the pixels before. */
function lastPixels<S extends Signal>(m: Builder, name: string, value: S, shape: WindowShape): S[] {
  const values = [value];
  for (let age = 1; age < shape.kernelSize; age++) {
    values.push(delayed(m, `${name}_age${age}_`, values.at(-1)!, shape.sequence));
  }
  return values;
}

/** For each column, newest first: whether the start of a row lies between it and the centre. */
function outsideColumns(stages: Builder, startsRow: Bool, shape: WindowShape): Bool[] {
  const centre = shape.kernelSize >> 1;
  const newest = delayed(stages, 'starts_row', startsRow, 1 + shape.columnLatency);
  const starts = lastPixels(stages, 'starts_row', newest, shape);
  return starts.map((_, age) => anyOf(starts.slice(Math.min(age, centre), Math.max(age, centre))));
}

/**
 * Filters a frame of fixed size through square windows, each plane alone, with zeros outside the
 * picture. A short frame is padded and surplus is left. It takes a beat a clock, also from one row
 * to the next, and stores `kernelSize - 1` lines.
 */
export function filterWindows<S extends Signal>(
  m: Builder,
  name: string,
  { frame, shape }: { frame: Frame; shape: WindowShape },
  filter: WindowFilter<S>,
): Stream<SampleBeat> {
  const scope = m.scope(name);
  const beats = padWithZeros(scope, 'padded', frame);
  const step = scope.name('step', beats.fire);
  const stages = scope.in(m.domain.withEnable(step));
  const at = scan(scope, shape, { clear: frame.isActive.not(), step });

  const arriving = beats.payload.symbols.items.map((symbol) => symbol.truncate(shape.bits));
  const lines = lineBuffers(stages, 'line', vec(uint(shape.bits), arriving.length).of(arriving), {
    lines: shape.kernelSize - 1,
    length: shape.width * shape.sequence,
  });
  const isOutside = outsideColumns(stages, at.startsRow, shape);
  const symbols = arriving.map((_, index) => {
    const lane = stages.scope(`lane${index}`);
    const samples = lines.map((line, age) =>
      lane.delay(`above${age}`, mux(at.rowIsInside.bit(age), line.at(index), 0)),
    );
    const rows = filter
      .column(lane.scope('column'), samples.reverse())
      .map((value, row) => lastPixels(lane, `row${row}`, value, shape));
    const columns = isOutside.map((isCleared, age) =>
      rows.map((values, row) => {
        const value = values[age]!;
        return lane.delay(`cell${row}_${age}`, mux<S>(isCleared, typeOf(value).zero, value));
      }),
    );
    return filter.window(lane.scope('window'), columns.reverse());
  });

  const { isFull, isLast } = scope.regs({ isFull: reg(bool, { reset: false }), isLast: reg(bool) });
  const type = struct({ symbols: vec(uint(symbols[0]!.width), symbols.length), isLast: bool });
  const results = streamOf(m, name, { valid: isFull, payload: type.of({ symbols, isLast }) });
  beats.ready.set(isLast.not().and(isFull.not().or(results.ready)));
  isFull.next(mux(step, at.givesResult, isFull.and(results.ready.not())));
  isLast.next(frame.isActive.and(isLast.or(step.and(at.givesLast))));
  return results;
}
