import { concat, mux, uint, uintUpTo, type Bool, type Builder, type UInt } from '@ip/hdl';
import { boundedSize, isAtMost, type FieldSignals, type Size } from '@ip/video';
import { largestField } from '../layout.js';

/** What a control packet announces, in no more bits than the largest frame needs. */
export interface Picture {
  readonly width: UInt;
  readonly height: UInt;
  readonly isField: Bool;
  readonly isF1: Bool;
  readonly fits: Bool;
  /** The interlace nibble of the frame that is made of it. */
  readonly outputCode: UInt;
}

export function pictureOf(m: Builder, field: FieldSignals, largestFrame: Size): Picture {
  const { width, height, fits } = boundedSize(m, field, largestFrame);
  const { interlace } = field;
  const isField = interlace.msb;
  const isF1 = interlace.bit(2);
  const isLow = isAtMost(height, largestField(largestFrame).height);
  return {
    ...{ width, height, isField, isF1 },
    fits: m.name('picture_fits', fits.and(isLow.or(isField.not()))),
    outputCode: mux(isField, concat(uint(3).zero, isF1), interlace),
  };
}

/** The control packet of the frame that is made of a picture. */
export function frameOf(
  { width, height, isField, outputCode }: Omit<Picture, 'fits' | 'isF1'>,
  largestFrame: Size,
): FieldSignals {
  const type = uintUpTo(2 * largestField(largestFrame).height);
  const rows = mux(isField, height.shl(1).resize(type), height.resize(type));
  return { width, height: rows, interlace: outputCode };
}

/** Whether a picture is as large as the last one at which `keeps` was high, and of its type. */
export function comparedWithLast(
  m: Builder,
  { width, height, isF1 }: Picture,
  keeps: Bool,
): { isSameSize: Bool; isSameType: Bool } {
  const last = m.in(m.domain.withEnable(keeps));
  const size = concat(width, height);
  return m.named({
    isSameSize: size.eq(last.delay('last_size', size)),
    isSameType: isF1.eq(last.delay('was_f1', isF1)),
  });
}
