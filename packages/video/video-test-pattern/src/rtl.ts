import { serveRegisters } from '@ip/avalon';
import { streamOf } from '@ip/blocks';
import { range } from '@ip/common';
import { anyOf, bool, mux, select, struct, typeOf, uint, uintUpTo, vec } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt } from '@ip/hdl';
import { countUpTo, encodeVideo, isAtMost, rasterCounter, sampleBeatType } from '@ip/video';
import { driveStatus, sizeLimits, stallable, type Raster, type VideoIo } from '@ip/video';
import { blackBar } from './colors.js';
import type { TestPatternConfig } from './params.js';

// The picture is drawn in cells of one colour: a pixel or, where chroma is subsampled, a pair.

/** The symbols of a cell, in the order sent. */
function cellSymbols(
  { colorSpace, format }: TestPatternConfig,
  color: readonly UInt[],
  isOddRow: Bool,
): UInt[] {
  if (colorSpace === 'rgb') return color.toReversed();
  const [luma, cb, cr] = color as [UInt, UInt, UInt];
  if (format === '444') return [cb, cr, luma];
  return format === '422' ? [cb, luma, cr, luma] : [luma, mux(isOddRow, cr, cb), luma];
}

function clampedSize(written: UInt, largest: number, mustBeEven: boolean): UInt {
  const type = uintUpTo(largest);
  const capped = mux(isAtMost(written, largest), written.truncate(type), largest);
  const size = mux(isAtMost(written, sizeLimits.min - 1), sizeLimits.min, capped);
  return mustBeEven ? size.shr(1).shl(1) : size;
}

/** A number, where a counter can then be cheaper. */
const countOf = (size: UInt): UInt | number =>
  size.constant === undefined ? size : Number(size.constant);

function barAt(
  m: Builder,
  at: Raster,
  cells: UInt,
  { clear, step }: Record<'clear' | 'step', Bool>,
): UInt {
  const exact = cells.subWrap(2).shr(3);
  const barCells = exact.constant === undefined ? m.delay('bar_cells', exact) : exact;
  const restarts = clear.or(at.x.eq(0));
  const advances = step.and(at.endsPattern);
  const inBar = countUpTo(m, 'in_bar', countOf(barCells), { clear: restarts, step: advances });
  const bar = m.reg('bar', uintUpTo(blackBar));
  m.when(restarts, () => bar.next(0)).elseWhen(
    advances.and(inBar.isLast).and(bar.ne(blackBar)),
    () => bar.next(bar.addWrap(1)),
  );
  return bar;
}

function isInBorder(
  m: Builder,
  config: TestPatternConfig,
  at: Raster,
  { rows, isF1 }: { rows: UInt; isF1: Bool },
): Bool {
  const isInterlaced = config.fields.length > 1;
  const thickness = config.format === '420' ? 1 : 0;
  const isTop = at.y.shr(thickness).eq(0);
  const isBottom = thickness === 0 ? at.isLastRow : at.y.shr(1).eq(rows.shr(1).subWrap(1));
  const edges = [isTop.and(isF1.not()), isBottom.and(isF1.or(!isInterlaced))];
  return m.name('is_border', anyOf([at.x.eq(0), at.isLastColumn, ...edges]));
}

export function rtl(m: Builder, io: VideoIo, config: TestPatternConfig): void {
  const output = io.outputs[0]!;
  const { bits, parallel } = output.format;
  const registers = config.map && serveRegisters(m, 'control', io.buses[0]!, config.map);
  const { isIdle, isSending } = m.wires({ isIdle: bool, isSending: bool });
  const isInterlaced = config.fields.length > 1;

  const isSecondField = m.reg('is_second_field', bool, { reset: false });
  const startsFrame = m.name(
    'starts_frame',
    isIdle.and(isSecondField.not()).and(registers?.control.go ?? true),
  );
  const latch = <S extends Signal>(name: string, value: S): S => {
    const copy = m.reg(name, typeOf(value));
    m.when(startsFrame, () => copy.next(value));
    return copy;
  };
  const [width, height] = (['width', 'height'] as const).map((side) =>
    registers === undefined
      ? uintUpTo(config[side]).of(config[side])
      : latch(side, clampedSize(registers[side].value, config[side], config.needsEven[side])),
  ) as [UInt, UInt];
  const interlace = mux(isSecondField, uint(4).of(config.fields.at(-1)!), config.fields[0]!);
  const [cells, rows] = [
    width.shr(Number(config.format !== '444')),
    height.shr(Number(isInterlaced)),
  ];

  const isDrawn = m.reg('is_drawn', bool, { reset: false });
  const step = m.wire('step', bool);
  const pace = { clear: isSending.not(), step };
  const sequence = (config.format === '422' ? 4 : 3) / parallel;
  const at = rasterCounter(
    m,
    'at',
    { width: countOf(cells), height: countOf(rows), sequence },
    pace,
  );
  const inner = config.pattern === 'bars' ? barAt(m, at, cells, pace) : uintUpTo(blackBar).zero;
  const isF1 = isInterlaced ? interlace.bit(2) : bool.of(false);
  const cell = struct({ bar: inner.type, beat: at.beat.type, isOddRow: bool, isLast: bool }).of({
    bar: mux(isInBorder(m, config, at, { rows, isF1 }), blackBar, inner),
    beat: at.beat,
    isOddRow: at.y.bit(0),
    isLast: at.endsFrame,
  });
  const input = streamOf(m, 'cells', { valid: isSending.and(isDrawn.not()), payload: cell });
  step.set(input.fire);
  isDrawn.next(isSending.and(isDrawn.or(step.and(at.endsFrame))));

  const colorType = vec(uint(bits), 3);
  const colorOf = (bar: UInt): readonly UInt[] => {
    const bars = config.bars.map((color) => colorType.of(color));
    if (config.pattern === 'bars') return select(bar, bars).items;
    const written = registers?.color.map(({ value }) => value);
    const uniform =
      written === undefined ? colorType.of(config.color) : latch('color', colorType.of(written));
    return mux(bar.msb, bars[blackBar]!, uniform).items;
  };
  const samples = stallable(m, 'paint', { input, latency: 1 }, (stages, next) =>
    stages.delay('cell', next),
  ).map(({ bar, beat, isOddRow, isLast }) => {
    const all = cellSymbols(config, colorOf(bar), isOddRow);
    const symbols = range(parallel).map((lane) =>
      select(
        beat,
        all.filter((_, index) => index % parallel === lane),
      ),
    );
    return sampleBeatType(output.format).of({ symbols, isLast });
  });

  const start = startsFrame.or(isIdle.and(isSecondField));
  const encoder = encodeVideo(m, output, {
    start,
    field: { width, height: rows, interlace },
    samples,
  });
  isIdle.set(encoder.isIdle);
  isSending.set(encoder.isSending);
  m.when(samples.fire.and(samples.payload.isLast), () =>
    isSecondField.next(isSecondField.not().and(isInterlaced)),
  );
  if (registers !== undefined) driveStatus(m, registers, isIdle.not().or(isSecondField));
}
