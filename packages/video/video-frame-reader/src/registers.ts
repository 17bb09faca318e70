import { defineRegisterMap, type RegisterMap } from '@ip/avalon';
import { goAndStatus, interlaceCodes, type Field } from '@ip/video';

/** What software tells the core of a frame. */
export interface Descriptor extends Field {
  /** In bytes. */
  readonly base: number;
  readonly words: number;
  /** Beats. */
  readonly patterns: number;
}

/** In words. Those of a descriptor are for frame 0. */
export const offsets = {
  control: 0,
  interrupt: 2,
  select: 3,
  base: 4,
  words: 5,
  patterns: 6,
  width: 8,
  height: 9,
  interlace: 10,
} as const;

export const descriptorStride = 7;

interface DescriptorRegister {
  readonly offset: number;
  readonly count: 2;
  readonly stride: number;
  readonly doc: string;
  readonly fields: {
    readonly value: { width: number; access: 'readWrite'; reset: number; doc: string };
  };
}

const common = {
  control: {
    ...goAndStatus.control,
    fields: {
      ...goAndStatus.control.fields,
      interruptEnable: { offset: 1, access: 'readWrite', doc: 'The end of a frame interrupts' },
    },
  },
  status: goAndStatus.status,
  interrupt: {
    offset: offsets.interrupt,
    doc: 'The cause of an interrupt',
    fields: { frameEnd: { offset: 1, access: 'writeOneToClear', doc: 'A video packet has ended' } },
  },
  select: {
    offset: offsets.select,
    doc: 'Chooses a descriptor',
    fields: { frame: { access: 'readWrite', doc: 'The one that the next frame uses' } },
  },
} as const;

export type FrameReaderMap = RegisterMap<
  typeof common & Record<keyof Descriptor, DescriptorRegister>
>;

/** Both descriptors start as `largest`, and their counts have `countBits`. */
export function registerMap(
  largest: Omit<Descriptor, 'base' | 'interlace'>,
  countBits: number,
): FrameReaderMap {
  const resets = { ...largest, base: 0, interlace: interlaceCodes.progressive };
  const register = (name: keyof Descriptor, width: number, doc: string): DescriptorRegister => ({
    offset: offsets[name],
    count: 2,
    stride: descriptorStride,
    doc,
    fields: {
      value: { width, access: 'readWrite', reset: resets[name], doc: 'From the next frame' },
    },
  });
  return defineRegisterMap({
    name: 'control',
    dataWidth: 32,
    registers: {
      ...common,
      base: register('base', 32, 'The byte address of the first word'),
      words: register('words', countBits, 'Words to read'),
      patterns: register('patterns', countBits, 'Beats to send'),
      width: register('width', 16, 'The width in the control packet'),
      height: register('height', 16, 'The height in the control packet'),
      interlace: register('interlace', 4, 'The interlace nibble in the control packet'),
    },
  });
}
