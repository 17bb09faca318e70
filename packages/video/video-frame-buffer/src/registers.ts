import { controlMap } from '@ip/video';

export const registerBits = 16;

interface WordRegister<Access> {
  readonly offset: number;
  readonly doc: string;
  readonly fields: { readonly value: { width: number; access: Access; doc: string } };
}

const count = (offset: number, doc: string): WordRegister<'readOnly'> => ({
  offset,
  doc,
  fields: { value: { width: registerBits, access: 'readOnly', doc: 'Since reset; it wraps' } },
});

const rate = (offset: number, doc: string): WordRegister<'writeOnly'> => ({
  offset,
  doc,
  fields: {
    value: { width: registerBits, access: 'writeOnly', doc: 'With 0, rates are not locked' },
  },
});

const writerCounts = {
  frames: count(2, 'Frames that were passed to the reader'),
  drops: count(3, 'Frames that were dropped'),
};

export const writerMap = controlMap(registerBits, writerCounts);

export const lockedWriterMap = controlMap(registerBits, {
  ...writerCounts,
  conversion: {
    offset: 4,
    doc: 'Chooses what decides on drops and repeats',
    fields: {
      locked: { access: 'readWrite', doc: 'The ratio of the two rates, and not the flow' },
    },
  },
  inputRate: rate(5, 'Frames that come in a unit of time'),
  outputRate: rate(6, 'Frames that leave in that time'),
});

export const readerMap = controlMap(registerBits, {
  frames: count(2, 'New frames that were begun'),
  repeats: count(3, 'Repeats that were begun'),
});
