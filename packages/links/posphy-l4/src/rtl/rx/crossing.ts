import { synchronize } from '@ip/blocks';
import type { Bool, Builder } from '@ip/hdl';

/** A level from a register of `from`. */
export const seenFrom = (m: Builder, name: string, from: Builder, level: Bool): Bool =>
  m.domain.sharesClockWith(from.domain) ? level : synchronize(m, name, level, { reset: false });
