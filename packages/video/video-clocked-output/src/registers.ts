import { defineRegisterMap, type RegisterMap } from '@ip/avalon';
import { range } from '@ip/common';
import { bitField as bit, numberRegister as number } from '@ip/raster';
import { modeBank, modeDocs, modeNumbers, type Mode, type ModeNumber } from './mode.js';

const common = {
  control: {
    offset: 0,
    doc: 'Starts and stops the core',
    fields: {
      go: bit(0, 'readWrite', 'While it is 0, no new field is begun'),
      modeInterrupt: bit(1, 'readWrite', 'Enables the interrupt for a change of mode'),
      lockInterrupt: bit(2, 'readWrite', 'Enables the interrupt for frame lock'),
      syncOutputs: bit(3, 'readWrite', 'Enables vid_sof, vid_sof_locked and vcoclk_div'),
      frameLock: bit(4, 'readWrite', 'With the bit before, aligns vid_sof to sof'),
    },
  },
  status: {
    offset: 1,
    doc: 'What the core is doing',
    fields: {
      running: bit(0, 'readOnly', 'The raster runs'),
      underflow: bit(2, 'writeOneToClear', 'A sample was not there in time'),
      locked: bit(3, 'readOnly', 'vid_sof is aligned to sof'),
    },
  },
  interrupt: {
    offset: 2,
    doc: 'Why status_update_int is high',
    fields: {
      mode: bit(1, 'writeOneToClear', 'A mode has been selected'),
      lock: bit(2, 'writeOneToClear', 'Frames have become locked'),
    },
  },
  usedWords: number(3, 'readOnly', 'Words in the FIFO: samples, ancillary words and headers'),
  modeMatch: number(4, 'readOnly', 'A bit for each mode, set for the selected one'),
} as const;

type Setting = Readonly<{ offset: number; access: 'writeOnly'; reset: number[]; doc: string }>;

/** One register of every mode. */
type Banked<Fields> = Readonly<
  Record<'offset' | 'count' | 'stride', number> & { doc: string; fields: Fields }
>;

type Numbers = Record<ModeNumber, Banked<{ value: Setting & { width: number } }>>;

export type OutputRegisters = RegisterMap<
  typeof common &
    Numbers & {
      modeControl: Banked<Record<'interlaced' | 'sequential', Setting>>;
      modeValid: Banked<{ value: Setting }>;
    }
>;

/** The first mode is `first` after reset, and valid. The others are 0. */
export function registersOf(count: number, first: Mode): OutputRegisters {
  const banked = <Fields>(index: number, doc: string, fields: Fields): Banked<Fields> => {
    return { offset: modeBank.first + index, count, stride: modeBank.stride, doc, fields };
  };
  const setting = (value: number | boolean, doc: string, offset = 0): Setting => {
    const reset = range(count).map((mode) => (mode === 0 ? Number(value) : 0));
    return { offset, access: 'writeOnly', reset, doc };
  };
  const numbers = modeNumbers.map((name, index) => {
    const value = { ...setting(first[name], modeDocs[name]), width: 16 };
    return [name, banked(1 + index, modeDocs[name], { value })] as const;
  });
  return defineRegisterMap({
    name: 'control',
    dataWidth: 16,
    registers: {
      ...common,
      modeControl: banked(0, 'The kind of each mode', {
        interlaced: setting(first.interlaced, 'It has two fields'),
        sequential: setting(false, 'With layoutSwitching, its planes take turns', 1),
      }),
      ...(Object.fromEntries(numbers) as Numbers),
      modeValid: banked(modeBank.stride - 1, 'Whether each mode can be selected', {
        value: setting(true, 'While it is 1, the mode ignores writes'),
      }),
    },
  });
}
