import { widthOf } from '@ip/float';
import { pack, type UInt } from '@ip/hdl';
import { negated } from '@ip/matrix';
import type { InvConfig } from '../params.js';

/** The real part and, in a complex core, the imaginary one. */
export function split({ format, complex }: InvConfig, element: UInt): UInt[] {
  const width = widthOf(format);
  return complex ? [element.truncate(width), element.shr(width)] : [element];
}

export function conjugated({ complex }: InvConfig, element: UInt): UInt {
  return complex ? negated(element) : element;
}

export function fromReal({ complex }: InvConfig, real: UInt): UInt {
  return complex ? pack([real, real.type.zero]) : real;
}
