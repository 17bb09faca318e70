// Where frames and their packets lie in memory.
import { ceilDiv, ParameterRefusal } from '@ip/common';
import type { StreamFormat } from '../format.js';

/** A word holds as many whole beats as fit, the first lowest. */
export const beatsPerWord = (width: number, beatBits: number): number =>
  Math.floor(width / beatBits);

export const wordsFor = (beats: number, perWord: number): number => ceilDiv(beats, perWord);

export const hexAddress = (address: number): string => `0x${address.toString(16)}`;

export interface StoreOptions {
  readonly format: StreamFormat;
  readonly masterWidth: number;
  readonly baseAddress: number;
  /** Each part and packet starts at a multiple of so many words. */
  readonly boundary?: number;
  readonly stores: number;
  /** The beats that each part of a store holds, such as its two fields. */
  readonly partBeats: readonly number[];
  /** Those of a picture that takes all the parts. By default their sum. */
  readonly wholeBeats?: number;
  readonly packetsPerFrame: number;
  /** In symbols, of which the header is one. */
  readonly maxPacketLength: number;
}

export interface StorePlan extends StoreOptions {
  readonly perWord: number;
  readonly wholeBeats: number;
  /** The most beats of a stored packet, with its header. */
  readonly packetBeats: number;
  readonly base: number;
  /** From `base`, with what alignment leaves unused. */
  readonly bytes: number;
  /** The first aligned address after the stores. */
  readonly end: number;
  partAddress(store: number, part: number): number;
  packetAddress(store: number, slot: number): number;
}

/** Each store is its parts, one after another, and then a slot for each packet. */
export function planStores(options: StoreOptions): StorePlan {
  const { format, masterWidth, baseAddress: base, boundary = 1, stores, partBeats } = options;
  const wordBytes = masterWidth / 8;
  if (base % wordBytes !== 0) {
    const word = `the ${wordBytes} bytes of a word`;
    throw new ParameterRefusal('baseAddress', `${hexAddress(base)} is not a multiple of ${word}`);
  }
  const perWord = beatsPerWord(masterWidth, format.bits * format.parallel);
  const aligned = (bytes: number): number =>
    ceilDiv(bytes, boundary * wordBytes) * boundary * wordBytes;
  const bytesOf = (beats: number): number => aligned(wordsFor(beats, perWord) * wordBytes);
  const before = (part: number): number =>
    partBeats.slice(0, part).reduce((sum, beats) => sum + bytesOf(beats), 0);

  const { wholeBeats = partBeats.reduce((sum, beats) => sum + beats) } = options;
  const packetBeats = 1 + ceilDiv(options.maxPacketLength - 1, format.parallel);
  const pictureBytes = Math.max(before(partBeats.length), bytesOf(wholeBeats));
  const storeBytes = pictureBytes + options.packetsPerFrame * bytesOf(packetBeats);
  const storeAddress = (store: number): number => aligned(base) + store * storeBytes;
  const end = storeAddress(stores);
  if (end > 2 ** 32) {
    const needed = `${end - base} bytes from ${hexAddress(base)}`;
    throw new ParameterRefusal('baseAddress', `${needed} reach past the last 32-bit address`);
  }
  return {
    ...options,
    ...{ perWord, wholeBeats, packetBeats, base, end, bytes: end - base },
    partAddress: (store, part) => storeAddress(store) + before(part),
    packetAddress: (store, slot) =>
      storeAddress(store) + pictureBytes + slot * bytesOf(packetBeats),
  };
}
