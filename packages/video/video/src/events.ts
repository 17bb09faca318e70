// What the models of video cores take and give.
import { ceilDiv, range } from '@ip/common';
import type { PictureFormat } from '@ip/pictures';
import { interlaceCodes, type Field, type Planes, type Size } from './format.js';

export const packetTypes = { video: 0, ancillary: 13, control: 15 } as const;

interface OnPort {
  /** Which of the core's inputs, outputs or buses. By default the first. */
  readonly port?: number;
}

interface Framed extends OnPort {
  /** It has no end of packet: the next packet's start ends it. */
  readonly isCut?: boolean;
  /** The bits of its first beat that are not the type are ones. */
  readonly hasNoisyHeader?: boolean;
}

export interface ControlPacket extends Framed, Field {
  readonly kind: 'control';
}

/** A user, ancillary or reserved packet, or a control packet of any but the plain form. */
export interface OtherPacket extends Framed {
  readonly kind: 'other';
  readonly type: number;
  /** After the first beat. Zeros fill the last one. */
  readonly symbols: readonly number[];
}

export interface VideoPacket extends Framed {
  readonly kind: 'video';
  readonly planes: Planes;
  /** What it was in a file, for the preview. No core reads it. */
  readonly picture?: PictureFormat;
  /** Bus accesses that come when `after` beats of samples have been sent, but not all. */
  readonly during?: { readonly after: number; readonly accesses: readonly Access[] };
}

export type Packet = ControlPacket | OtherPacket | VideoPacket;

/** Beats outside any packet. */
export interface Stray extends OnPort {
  readonly kind: 'stray';
  readonly symbols: readonly number[];
}

export interface Write extends OnPort {
  readonly kind: 'write';
  /** In words. */
  readonly address: number;
  /** A negative number is written in two's complement. */
  readonly data: number;
  /** Only on a bus with byte enables. By default all. */
  readonly byteEnable?: number;
}

export interface Read extends OnPort {
  readonly kind: 'read';
  readonly address: number;
}

/** It happens once the core has done all that it can with the events before it. */
export type Access = Write | Read;

export interface Reply extends OnPort {
  readonly kind: 'reply';
  readonly data: number;
  /** On a bus with an interrupt pin: its level. */
  readonly interrupt?: boolean;
}

/** Puts bytes in the memory that a core reads, as an access is made. Zeros fill the last word. */
export interface Load {
  readonly kind: 'load';
  /** In bytes, of a whole word. */
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** For a paced core, or one with no input: takes its packets up to the end of the next video packet. */
export interface Take {
  readonly kind: 'take';
}

/** Ends the run once the first output has given so many more beats of samples. */
export interface Stop {
  readonly kind: 'stop';
  readonly beats: number;
}

/**
 * Keeps a testbench small. From here on, each sample of the first output is mixed with a checksum
 * of those before it. Of the next video packet only every 1024th beat is given, and the last.
 */
export interface StartDigest {
  readonly kind: 'digest';
}

export type VideoEvent = Packet | Stray | Access | Load | Take | Stop | StartDigest;
export type VideoResult = Packet | Reply;

export function controlPacket(
  { width, height }: Size,
  interlace: number = interlaceCodes.progressive,
): ControlPacket {
  return { kind: 'control', width, height, interlace };
}

export function videoPacket(planes: Planes): VideoPacket {
  return { kind: 'video', planes };
}

export function writeRegister(address: number, data: number, port = 0): Write {
  return { kind: 'write', address, data, port };
}

export function readRegister(address: number, port = 0): Read {
  return { kind: 'read', address, port };
}

export const setGo = (go: boolean): Write => writeRegister(0, Number(go));

export const controlNibbles = 9;

/** A packet that is not video, as its type and the symbols of whole beats. */
export function symbolsOf(
  packet: ControlPacket | OtherPacket,
  parallel: number,
): { type: number; symbols: number[] } {
  const nibblesOf = (value: number): number[] => [12, 8, 4, 0].map((low) => (value >> low) & 15);
  const { type, symbols } =
    packet.kind === 'other'
      ? packet
      : {
          type: packetTypes.control,
          symbols: [...nibblesOf(packet.width), ...nibblesOf(packet.height), packet.interlace],
        };
  const length = ceilDiv(symbols.length, parallel) * parallel;
  return { type, symbols: range(length).map((index) => symbols[index] ?? 0) };
}

/** What a packet says, if it is a control packet and long enough. */
export function fieldOf(packet: ControlPacket | OtherPacket, parallel: number): Field | undefined {
  const { type, symbols } = symbolsOf(packet, parallel);
  if (type !== packetTypes.control || symbols.length < controlNibbles) return undefined;
  const number = (from: number, to: number): number =>
    symbols.slice(from, to).reduce((value, symbol) => 16 * value + (symbol & 15), 0);
  return { width: number(0, 4), height: number(4, 8), interlace: number(8, 9) };
}

/** The packet with these symbols, which fill whole beats: a `control` one, if that says it all. */
export function packetOf(
  type: number,
  symbols: readonly number[],
  parallel: number,
): ControlPacket | OtherPacket {
  const other: OtherPacket = { kind: 'other', type, symbols };
  const field = fieldOf(other, parallel);
  if (field === undefined) return other;
  const control = controlPacket(field, field.interlace);
  return symbolsOf(control, parallel).symbols.join() === symbols.join() ? control : other;
}
