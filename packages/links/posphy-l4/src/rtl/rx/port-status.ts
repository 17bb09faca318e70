// What the status channel says of each port.
import { atLeast } from '@ip/atlantic';
import { clog2, range } from '@ip/common';
import { concat, mux, select, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { statusWords } from '../shared/calendar.js';
import type { RxIo, RxSetting } from './ports.js';

const satisfied = uint(2).of(statusWords.satisfied);

/** Whether a level, in words, is more than a threshold in bytes; or with `orAt`, no less. */
export function isAbove(c: Config, level: UInt, bytes: UInt, orAt = false): Bool {
  if (bytes.constant === undefined) {
    const filled = level.shl(clog2(c.atlanticBytes));
    return orAt ? filled.ge(bytes) : filled.gt(bytes);
  }
  return atLeast(level, Math.ceil((Number(bytes.constant) + Number(!orAt)) / c.atlanticBytes));
}

/** Of the ports' own values; any other port is satisfied. */
function ofPort(port: UInt, values: readonly UInt[]): UInt {
  const value = select(port.truncate(clog2(values.length)), values);
  return mux(atLeast(port, values.length), satisfied, value);
}

const statusOf = (isSatisfied: Bool, isHungry: Bool): UInt =>
  concat(isSatisfied, isHungry.and(isSatisfied.not()));

const fullerOf = (a: UInt, b: UInt): UInt => statusOf(a.or(b).msb, a.or(b).bit(0));

function usersStatus(m: Builder, io: RxIo, c: Config, port: UInt): UInt {
  const written = statusOf(io.ctl_ry_extstat.msb, io.ctl_ry_extstat.bit(0));
  const table = range(c.numPorts).map((index): UInt => {
    const status = m.reg(`users${index}`, uint(2), { reset: satisfied });
    m.when(io.ctl_ry_extstat_val.and(io.ctl_ry_extstat_adr.eq(index)), () => status.next(written));
    return status;
  });
  return ofPort(port, table);
}

export interface Fill {
  /** In words, for each buffer. */
  readonly levels: readonly UInt[];
  readonly hasOverflowed: Bool;
}

export function portStatus(
  m: Builder,
  io: RxIo,
  c: Config,
  {
    settings,
    port,
    levels,
    hasOverflowed,
  }: Fill & { settings: Record<RxSetting, UInt>; port: UInt },
): UInt {
  const fills = levels.map((level, index) =>
    m.delay(
      `fill${index}`,
      statusOf(isAbove(c, level, settings.ctl_ry_af), isAbove(c, level, settings.ctl_ry_ae)),
    ),
  );
  let status = c.isShared ? fills[0]! : ofPort(port, fills);
  if (c.statusSource === 'user') {
    const users = usersStatus(m, io, c, port);
    const chosen = c.safeExternalStatus ? fullerOf(users, status) : users;
    status = mux(settings.ctl_ry_fifostatoverride.bit(0), chosen, status);
  }
  return mux(m.delay('has_overflowed', hasOverflowed), satisfied, status);
}
