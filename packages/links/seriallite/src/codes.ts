// Every code of the wire format, for the model and the hardware alike.
import { crc16, crc32, K, type CrcSpec } from '@ip/line-coding';

export const codes = {
  comma: K.k28_5,
  idle: K.k28_3,
  compensation: K.k28_0,
  regular: K.k28_2,
  priority: K.k28_4,
  goodEnd: K.k29_7,
  badEnd: K.k30_7,
  message: K.k27_7,
  pad: K.k23_7,
  training: 0x4a,
  invertedTraining: 0xb5,
} as const;

export const messageTypes = { ack: 1, nack: 2, pause: 3 } as const;

/** The bits of a training sequence's status byte. The oldest packet's number is in the top four. */
export const statusBits = { isReady: 0, isFresh: 1, heardFresh: 2, holds: 3 } as const;

export const packetCrcs: Readonly<Record<number, CrcSpec | undefined>> = { 16: crc16, 32: crc32 };

export type PortName = 'regular' | 'priority';
