import type { Bool, UInt } from '@ip/hdl';
import type { Place } from '../method.js';
import type { Pixel } from './numbers.js';
import type { Tag } from './scan.js';
import type { History } from './steps.js';

/** What the arithmetic sees of a pixel. Values of the same number of steps belong together. */
export interface Surround {
  readonly tag: History<Tag>;
  readonly at: (place: Place) => History<Pixel>;
  /** The pixel is not estimated, but is `fixed`. */
  readonly isFixed: History<Bool>;
  /** The previous field's pixel or, with `isFixed`, the output. */
  readonly fixed: History<Pixel>;
}

/** A value, and the steps by which it is behind the `Surround`. */
export interface Late<S> {
  readonly value: S;
  readonly steps: number;
}

/** Takes the place of the motion. */
export interface Override {
  readonly isOn: Bool;
  readonly amount: UInt;
}
