import { defineRegisterMap, type AvalonMmOptions, type RegisterMap } from '@ip/avalon';
import type { Random } from '@ip/common';
import { flag, int, type ParamsOf } from '@ip/core';
import { filterLinks, goAndStatus, nominalSizeParams, planeLayout } from '@ip/video';
import { randomSize, streamFormat, type Links } from '@ip/video';

export const params = {
  ...nominalSizeParams,
  bitsPerSample: int({ min: 4, max: 16, default: 8, doc: 'Bits in a sample' }),
  planes: int({ min: 1, max: 4, default: 3, doc: 'Samples in a pixel; 4:2:2 has 2' }),
  planeLayout,
  triggerOnWidth: flag({ default: true, doc: 'Writes before a frame whose width has changed' }),
  triggerOnHeight: flag({ default: true, doc: 'Writes before a frame whose height has changed' }),
  triggerOnStart: flag({ default: false, doc: 'Writes before every frame' }),
  requireRearm: flag({
    default: false,
    doc: 'Each trigger disables the next, until it is rearmed',
  }),
  entries: int({ min: 1, max: 10, default: 3, doc: 'The most writes that a trigger makes' }),
};

export type ControlSyncParams = ParamsOf<typeof params>;

export const syncAddresses = { interrupt: 2, disable: 3, count: 4, firstEntry: 5 } as const;

const registersOf = (entries: number) =>
  ({
    control: {
      ...goAndStatus.control,
      fields: {
        ...goAndStatus.control.fields,
        interrupts: { offset: 1, access: 'readWrite', doc: 'Enables the interrupt' },
      },
    },
    status: goAndStatus.status,
    interrupt: {
      offset: syncAddresses.interrupt,
      doc: 'What has raised the interrupt',
      fields: {
        written: { offset: 1, access: 'writeOneToClear', doc: "A trigger's writes are done" },
      },
    },
    trigger: {
      offset: syncAddresses.disable,
      doc: 'Disables the trigger',
      fields: { disabled: { access: 'readWrite', doc: 'While it is 1, nothing is written' } },
    },
    count: {
      offset: syncAddresses.count,
      doc: 'The number of writes',
      fields: { value: { width: 32, access: 'readWrite', doc: `Above ${entries}, all are made` } },
    },
    address: {
      offset: syncAddresses.firstEntry,
      count: entries,
      stride: 2,
      doc: 'Where a write goes, in bytes',
      fields: { word: { offset: 2, width: 30, access: 'readWrite', doc: 'The address in words' } },
    },
    data: {
      offset: syncAddresses.firstEntry + 1,
      count: entries,
      stride: 2,
      doc: 'What is written there',
      fields: { value: { width: 32, access: 'readWrite', doc: 'The word' } },
    },
  }) as const;

export interface ControlSyncConfig extends ControlSyncParams {
  readonly map: RegisterMap<ReturnType<typeof registersOf>>;
  readonly links: Links;
}

export const interruptPin = 'status_update_int_w';

export const masterOptions: AvalonMmOptions = {
  addressWidth: 32,
  addressUnits: 'symbols',
  dataWidth: 32,
  read: false,
  waitRequest: true,
};

export function derive(p: ControlSyncParams): ControlSyncConfig {
  const registers = registersOf(p.entries);
  const map = defineRegisterMap({ name: 'control', dataWidth: 32, registers });
  const buses = [{ name: 'slave_av', map, signals: { readWait: 2 }, interrupt: interruptPin }];
  return { ...p, map, links: { ...filterLinks(streamFormat(p)), buses } };
}

export function randomParams(random: Random): Partial<ControlSyncParams> {
  return {
    ...randomSize(random),
    bitsPerSample: random.int(4, 16),
    planes: random.int(1, 4),
    planeLayout: random.pick(['parallel', 'sequential']),
    triggerOnWidth: random.chance(0.6),
    triggerOnHeight: random.chance(0.6),
    triggerOnStart: random.chance(0.4),
    requireRearm: random.chance(0.4),
    entries: random.int(1, 10),
  };
}
