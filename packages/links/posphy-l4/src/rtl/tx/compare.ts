import { atLeast } from '@ip/atlantic';
import type { Bool, UInt } from '@ip/hdl';

/** `value >= bound`, with no carry chain where the bound is a constant. */
export const reaches = (value: UInt, bound: UInt): Bool =>
  bound.constant === undefined ? value.ge(bound) : atLeast(value, Number(bound.constant));

/** A constant in as few bits as it needs, so that a count up to it is no wider. A pin stays as it is. */
export const trimmed = (value: UInt): UInt =>
  value.constant === undefined
    ? value
    : value.truncate(Math.max(1, value.constant.toString(2).length));
