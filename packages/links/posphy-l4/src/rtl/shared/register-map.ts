import { defineRegisterMap } from '@ip/avalon';
import type { AvalonMmOptions, FieldSpec, RegisterMap, RegisterSpec } from '@ip/avalon';
import { range } from '@ip/common';
import type { Config } from '../../config.js';

/** The release, as the `info_aot` pins and the first register give it. */
export const aotId = 1;

export const registerBus: AvalonMmOptions = {
  addressWidth: 4,
  dataWidth: 16,
  chipSelect: true,
  keepsRead: true,
  waitRequest: true,
};

/** Those of the second calendar each follow the first's. */
export const registerOffsets = { id: 0, control: 1, calm: 2, callen: 4, address: 6, data: 7 };

function controlFields({ direction, hitless }: Config): Record<string, FieldSpec> {
  const setting = (offset: number, doc: string): FieldSpec => ({
    offset,
    access: 'readWrite',
    doc,
  });
  const status = (offset: number, doc: string): FieldSpec => ({ offset, access: 'readOnly', doc });
  return {
    ...(hitless && { hbwrEn: setting(0, 'Status frames have a calendar select word') }),
    rsfrm: { ...setting(1, 'Stops the status channel at the end of the frame'), reset: 1 },
    ...(hitless && direction === 'rx' && { calselReq: setting(2, 'The calendar to change to') }),
    calselAct: status(3, 'The calendar in use'),
    ...(direction === 'tx' && { sync: status(4, 'The status channel is in sync') }),
    disabled: status(5, 'The status channel is stopped'),
  };
}

/** The registers of a core with asymmetric ports. */
export function calendarMap(c: Config): RegisterMap {
  const slotBits = c.maxCalendarLength > 1024 ? 11 : 10;
  const plain = (offset: number, width: number, reset: number, doc: string): RegisterSpec => ({
    offset,
    doc,
    fields: { value: { width, access: 'readWrite', reset, doc } },
  });
  const { id, control, calm, callen, address, data } = registerOffsets;
  const ofCalendars = range(c.hitless ? 2 : 1).flatMap((n): [string, RegisterSpec][] => [
    [`calm${n}`, plain(calm + n, 8, 1, `Times that a frame repeats calendar ${n}; 0 means 256`)],
    [`callen${n}`, plain(callen + n, slotBits, 1, `Slots in calendar ${n}; 0 means the most`)],
    [`calmemDat${n}`, plain(data + n, 8, 0, `The port in the addressed slot of calendar ${n}`)],
  ]);
  const blockId = c.direction === 'rx' ? 1 : 2;

  return defineRegisterMap({
    name: 'calendar',
    dataWidth: 16,
    registers: {
      id: {
        offset: id,
        doc: 'What this core is',
        fields: {
          aotId: { width: 13, access: 'constant', reset: aotId, doc: 'The release' },
          blockId: {
            offset: 13,
            width: 3,
            access: 'constant',
            reset: blockId,
            doc: '1 for a receiver, 2 for a transmitter',
          },
        },
      },
      control: { offset: control, doc: 'The status channel', fields: controlFields(c) },
      calmemAdr: plain(address, slotBits, 0, 'The slot that the data registers reach'),
      ...Object.fromEntries(ofCalendars),
    },
  });
}

/** The writes, as address and data, that load calendars and start the status channel. */
export function calendarWrites(
  calendars: readonly (readonly number[])[],
  multiplier = 1,
): [number, number][] {
  const { control, calm, callen, address, data } = registerOffsets;
  const [hbwrEn, rsfrm] = [calendars.length > 1 ? 1 : 0, 2];
  const loads = calendars.flatMap((ports, n): [number, number][] => [
    [calm + n, multiplier % 256],
    [callen + n, ports.length],
    ...ports.flatMap((port, slot): [number, number][] => [
      [address, slot],
      [data + n, port],
    ]),
  ]);
  return [[control, hbwrEn | rsfrm], ...loads, [control, hbwrEn]];
}
