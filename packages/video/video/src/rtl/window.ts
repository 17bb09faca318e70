import { delayLines, streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { anyOf, bool, mux, reg, struct, typeOf, uint, uintUpTo, vec } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt } from '@ip/hdl';
import type { Size } from '../format.js';
import type { SampleBeat } from './beats.js';
import { isAtMost } from './decoder.js';
import type { Frames } from './overlap.js';
import { delayed } from './pipeline.js';
import { rasterCounter } from './raster.js';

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

/** Where the middle one of the lines is. Its frame need not be the one that is arriving. */
interface Scan {
  readonly isFirst: Bool;
  readonly isLive: Bool;
  readonly isLast: Bool;
  /** Also high between frames. */
  readonly startsRow: Bool;
  /** Whether the row that is arriving, and each before it, is part of that frame. */
  readonly rowIsInside: readonly Bool[];
}

function scan(stages: Builder, shape: WindowShape, startsFrame: Bool): Scan {
  const { width, height, sequence, kernelSize } = shape;
  const reach = kernelSize >> 1;
  const distance = reach * width * sequence;
  const { toGo, goesOn } = stages.regs({
    toGo: reg(uintUpTo(distance), { reset: 0 }),
    goesOn: reg(bool, { reset: false }),
  });
  const isFirst = stages.name('is_first', toGo.eq(1));
  const isLive = stages.name('is_live', isFirst.or(goesOn));
  const at = rasterCounter(stages, 'at', shape, { clear: isLive.not(), step: isLive });
  stages
    .when(startsFrame, () => toGo.next(distance))
    .elseWhen(toGo.ne(0), () => toGo.next(toGo.subWrap(1)));
  goesOn.next(isLive.and(at.endsFrame.not()));

  const rowIsInside = range(kernelSize).map((age) =>
    age > reach ? isAtMost(at.y, age - reach - 1).not() : isAtMost(at.y, height - 1 - reach + age),
  );
  return { isFirst, isLive, isLast: at.endsFrame, startsRow: at.x.eq(0), rowIsInside };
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
 * Filters frames of fixed size through square windows, each plane alone, with zeros outside the
 * picture. It takes a beat a clock, and stores `kernelSize - 1` lines. A frame's last results are
 * pushed out by the next frame's samples, or by empty steps until those come. `opensFrame` is high
 * on the step that brings a frame's first window to the filter.
 */
export function filterWindows<S extends Signal>(
  m: Builder,
  name: string,
  { frames, shape }: { frames: Frames; shape: WindowShape },
  makeFilter: (stages: Builder, opensFrame: Bool) => WindowFilter<S>,
): Stream<SampleBeat> {
  const scope = m.scope(name);
  const beats = frames.samples;
  const { isInFrame, isFull } = scope.regs({
    isInFrame: reg(bool, { reset: false }),
    isFull: reg(bool, { reset: false }),
  });
  const hasRoom = scope.wire('has_room', bool);
  const flushes = frames.isBusy.and(isInFrame.not());
  const step = scope.name('step', hasRoom.and(beats.valid.or(flushes)));
  beats.ready.set(hasRoom);
  m.when(beats.fire, () => isInFrame.next(beats.payload.isLast.not()));

  const stages = scope.in(m.domain.withEnable(step));
  const at = scan(stages, shape, beats.valid.and(isInFrame.not()));
  const toWindow = (shape.kernelSize >> 1) * shape.sequence + 1 + shape.columnLatency;
  const toResult = toWindow + shape.windowLatency;
  const filter = makeFilter(stages, delayed(stages, 'opens_frame', at.isFirst, toWindow));

  const arriving = beats.payload.symbols.items.map((symbol) => symbol.truncate(shape.bits));
  const lines = lineBuffers(stages, 'line', vec(uint(shape.bits), arriving.length).of(arriving), {
    lines: shape.kernelSize - 1,
    length: shape.width * shape.sequence,
  });
  const isOutside = outsideColumns(stages, at.startsRow, shape);
  const symbols = arriving.map((_, index) => {
    const lane = stages.scope(`lane${index}`);
    const samples = lines.map((line, age) =>
      lane.delay(`above${age}`, mux(at.rowIsInside[age]!, line.at(index), 0)),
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

  const givesResult = range(toResult).reduce(
    (earlier, stage) => stages.delay(`valid${stage + 1}`, earlier, { reset: false }),
    at.isLive,
  );
  const isLast = delayed(stages, 'is_last', at.isLast, toResult + 1);
  const type = struct({ symbols: vec(uint(symbols[0]!.width), symbols.length), isLast: bool });
  const results = streamOf(m, name, { valid: isFull, payload: type.of({ symbols, isLast }) });
  hasRoom.set(isFull.not().or(results.ready));
  isFull.next(mux(step, givesResult, isFull.and(results.ready.not())));
  return results;
}
