import { checkAvalonMm, type AvalonMaster } from '@ip/avalon';
import { range } from '@ip/common';
import { mux, select, uint, uintUpTo, type Builder, type UInt } from '@ip/hdl';
import type { Config } from '../config.js';
import { calendarWrites, registerOffsets } from '../rtl/shared/register-map.js';

/** The ports in order, and with two calendars also in reverse. */
export function benchCalendars(c: Config): number[][] {
  const ports = range(c.asymmetricPorts ? Math.min(c.numPorts, c.maxCalendarLength) : c.numPorts);
  return c.hitless ? [ports, ports.toReversed()] : [ports];
}

const [hbwrEn, calselReq] = [1, 4];

/** Loads the calendars. A receiver with two is then switched between them again and again. */
export function programCalendars(m: Builder, c: Config, bus: AvalonMaster): void {
  const loads = calendarWrites(benchCalendars(c), c.calendarMultiplier);
  const age = m.reg('age', uint(7), { reset: 0 });
  const index = m.reg('index', uintUpTo(loads.length), { reset: 0 });
  age.next(age.addWrap(1));
  const isLoaded = m.name('is_loaded', index.eq(loads.length));
  m.when(bus.writes.and(isLoaded.not()), () => index.next(index.addWrap(1)));

  const column = (width: number, at: 0 | 1): UInt[] =>
    loads.map((load) => uint(width).of(load[at]));
  const switches = c.hitless && c.direction === 'rx';
  const control = mux(age.msb, uint(16).of(hbwrEn | calselReq), hbwrEn);
  bus.drive({
    read: false,
    write: mux(isLoaded, age.truncate(6).eq(0).and(switches), true),
    address: select(index, [...column(4, 0), uint(4).of(registerOffsets.control)]),
    writeData: select(index, [...column(16, 1), control]),
  });
  checkAvalonMm(m, 'bus', bus);
}
