import { serveRegisters, type AvalonSlave } from '@ip/avalon';
import { simpleRam, synchronize } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { anyOf, bool, concat, mux, uint } from '@ip/hdl';
import type { Bool, Builder, Reg, UInt, Wire } from '@ip/hdl';
import type { Config } from '../../config.js';
import { lastIndex, type Calendar } from './calendar.js';
import { calendarMap } from './register-map.js';

type PlainRegister = { value: Reg<UInt>; isAddressed: Bool; isWritten: Bool };
type ControlRegister = Partial<Record<string, Wire<Bool>>>;

/** All on the clock of the status channel's logic. */
export interface CalendarRegisters {
  readonly calendar: Calendar;
  /** Frames have a select word. */
  readonly isHitless: Bool;
  readonly rsfrm: Bool;
  /** A receiver's request for the second calendar. */
  readonly wantsSecond: Bool;
  /** Call it once, with what the status bits show. Only a transmitter has `sync`. */
  show(state: { isDisabled: Bool; isSecond: Bool; sync?: Bool }): void;
}

/** Clocks from a slot's address to its port in the data register. */
const readWait = 2;

function calendarRam(
  bus: Builder,
  core: Builder,
  { maxCalendarLength }: Config,
  { slot, data, writeData }: { slot: UInt; data: PlainRegister[]; writeData: UInt },
): Calendar['lookUp'] {
  const addressOf = (select: Bool, index: UInt): UInt =>
    concat(select.bits.truncate(data.length - 1), index.truncate(clog2(maxCalendarLength)));
  const exists = slot.shr(clog2(maxCalendarLength)).eq(0);
  const address = addressOf(data.at(-1)!.isAddressed, slot);
  const depth = data.length * maxCalendarLength;
  const enable = anyOf(data.map(({ isWritten }) => isWritten)).and(exists);
  const write = { address, enable, data: writeData.truncate(8), domain: bus.domain };

  // Each clock reads a copy of its own, since few devices have a RAM with a third port.
  const stored = simpleRam(bus, 'readback', { depth, write, read: { address } });
  for (const { value } of data) value.next(mux(exists, stored, 0));
  return (select, index) =>
    simpleRam(core, 'slots', { depth, write, read: { address: addressOf(select, index) } });
}

/** The Avalon-MM slave on `bus`, with its calendars and settings brought over to `core`. */
export function calendarRegisters(
  bus: Builder,
  core: Builder,
  port: AvalonSlave,
  c: Config,
): CalendarRegisters {
  const waited = bus.reg('waited', uint(2), { reset: 0 });
  // The reset ends later on this clock than on its pin, and no command may be lost meanwhile.
  const isAwake = bus.delay('is_awake', bool.of(true), { reset: false });
  const wait = isAwake.not().or(port.command.read.and(waited.ne(readWait)));
  waited.next(mux(wait.and(isAwake), waited.addWrap(1), 0));
  const registers = serveRegisters(bus, 'csr', port, calendarMap(c), { wait });
  const plain = registers as unknown as Record<string, PlainRegister>;
  const control = registers.control as unknown as ControlRegister;
  const calendars = range(c.hitless ? 2 : 1);

  // A calendar is changed only while it is not in use, so its bits need not cross together.
  const lastOf = (name: string, most: number): ((select: Bool) => UInt) => {
    const lasts = calendars.map((n) => {
      const count = synchronize<UInt>(core, `${name}${n}`, plain[`${name}${n}`]!.value, {
        reset: 1,
      });
      return core.delay(`${name}${n}_last`, lastIndex(count, most));
    });
    return (select) => mux(select, lasts.at(-1)!, lasts[0]!);
  };
  // The longer chains let whatever was written earlier arrive first.
  const setting = (name: string, stages: number, reset = false): Bool => {
    const bit = control[name];
    return bit === undefined
      ? bool.of(false)
      : synchronize<Bool>(core, name, bit, { stages, reset });
  };
  const showBit = (name: string, bit: Bool | undefined, reset: boolean): void => {
    if (bit === undefined) return;
    const steady = core.delay(`shown_${name}`, bit, { reset });
    control[name]!.set(synchronize(bus, name, steady, { reset }));
  };

  const lookUp = calendarRam(bus, core, c, {
    slot: plain.calmemAdr!.value,
    data: calendars.map((n) => plain[`calmemDat${n}`]!),
    writeData: port.command.writeData,
  });
  return {
    calendar: {
      lastSlot: lastOf('callen', c.maxCalendarLength),
      lastRound: lastOf('calm', 256),
      lookUp,
    },
    isHitless: setting('hbwrEn', 2),
    rsfrm: setting('rsfrm', 4, true),
    wantsSecond: setting('calselReq', 4),
    show({ isDisabled, isSecond, sync }) {
      showBit('disabled', isDisabled, true);
      showBit('calselAct', isSecond, false);
      showBit('sync', sync, false);
    },
  };
}
