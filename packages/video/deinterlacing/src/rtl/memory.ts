// Fields and motion, into memory and out of it.
import type { Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { select, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { pieceOf, placeType, readBeats, sampleBeatType, symbolsType, writeBeats } from '@ip/video';
import type { Place, SampleBeat, StorePlan, VideoMaster } from '@ip/video';
import { slotAddress, slotsOf } from '../layout.js';
import type { FieldSource } from './column.js';

export function addressOfSlot(plan: StorePlan, slot: UInt): UInt {
  return select(
    slot,
    range(slotsOf(plan)).map((each) => uint(32).of(slotAddress(plan, each))),
  );
}

interface Transfer {
  readonly plan: StorePlan;
  /** Only while the master is idle. The slot is read with it. */
  readonly start: Bool;
  readonly slot: UInt;
}

export function readSlot(
  m: Builder,
  master: VideoMaster,
  { plan, start, slot, last }: Transfer & { last: Place },
): { isIdle: Bool; samples: Stream<SampleBeat> } {
  const { format } = plan;
  const address = addressOfSlot(plan, slot);
  const beatBits = format.bits * format.parallel;
  const { isIdle, beats } = readBeats(m, master, { start, address, last, beatBits });
  const samples = beats.map(({ data, isLast }) =>
    sampleBeatType(format).of({ symbols: data.as(symbolsType(format)), isLast }),
  );
  return { isIdle, samples };
}

export function writeSlot(
  m: Builder,
  master: VideoMaster,
  { plan, start, slot, samples }: Transfer & { samples: Stream<SampleBeat> },
): { isIdle: Bool; place: Place } {
  const beats = samples.map(({ symbols, isLast }) => pieceOf(symbols.bits, isLast));
  const address = addressOfSlot(plan, slot);
  return writeBeats(m, master, { start, address, maxBeats: plan.partBeats[0]!, beats });
}

export interface MotionMemoryOptions {
  readonly plan: StorePlan;
  readonly masters: { readonly read: VideoMaster; readonly write: VideoMaster };
  /** Begins a frame, only while idle. The other three are read with it. */
  readonly start: Bool;
  readonly isF1: Bool;
  /** Motion was written for such a field, and no field of another size has come since. */
  readonly reads: Bool;
  readonly writes: Bool;
}

/** Motion is rewritten in place, behind its reading. `build` turns the old into the new. */
export function keepMotion<R extends { motion: Stream<SampleBeat> | undefined }>(
  m: Builder,
  { plan, masters, start, isF1, reads, writes }: MotionMemoryOptions,
  build: (stored: FieldSource) => R,
): R & { isIdle: Bool } {
  const slot = isF1.bits;
  const last = m.wire('last', placeType(plan.partBeats[0]!, plan.perWord));
  const reader = readSlot(m, masters.read, { plan, start: start.and(reads), slot, last });
  const isPresent = m.in(m.domain.withEnable(start)).delay('is_present', reads);
  const result = build({ samples: reader.samples, isPresent });
  const samples = result.motion!;
  const writer = writeSlot(m, masters.write, { plan, start: start.and(writes), slot, samples });
  last.set(writer.place);
  return { ...result, isIdle: reader.isIdle.and(writer.isIdle) };
}
