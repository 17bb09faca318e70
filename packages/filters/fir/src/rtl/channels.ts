import { range } from '@ip/common';
import { bool, mux, typeOf, uintUpTo, type Signal, type UInt } from '@ip/hdl';
import type { FirConfig } from '../config.js';
import { pick } from './tables.js';

/** Finds the channels of one output group among the input wires, for each of its slots. */
export class ChannelMap {
  /** The groups of input wires that it draws on. */
  readonly inputGroups: readonly number[];
  /** Undefined for a spare slot. */
  private readonly places: readonly ({ group: number; slot: number } | undefined)[];

  constructor(
    private readonly config: FirConfig,
    outputGroup: number,
  ) {
    const { channels, sink, source } = config;
    this.places = range(source.perWire)
      .map((slot) => outputGroup * source.perWire + slot)
      .map((channel) =>
        channel < channels
          ? { group: Math.floor(channel / sink.perWire), slot: channel % sink.perWire }
          : undefined,
      );
    this.inputGroups = [...new Set(this.places.flatMap((place) => place?.group ?? []))];
  }

  /** The input slot of the channel in this output slot. */
  inputSlot(slot: UInt): UInt {
    const type = uintUpTo(this.config.sink.perWire - 1);
    const slots = this.places.map((place) => place?.slot);
    const isSame = slots.every((input, output) => input === undefined || input === output);
    return isSame ? slot.resize(type) : pick(slot, slots, (input) => type.of(input));
  }

  /** What `valueOf` gives for the input group of the channel in this output slot. */
  fromInputGroup<S extends Signal>(slot: UInt, valueOf: (group: number) => S): S {
    const groups = this.places.map((place) => place?.group);
    return pick(slot, groups, valueOf);
  }

  /** The value, or zero in a spare slot. */
  unlessSpare<S extends Signal>(slot: UInt, value: S): S {
    const isUsed = this.places.map((place) => place !== undefined);
    const inUse = pick(slot, isUsed, (flag) => bool.of(flag));
    return mux(inUse, value, typeOf(value).zero);
  }
}
