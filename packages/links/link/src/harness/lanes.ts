// The hardware that offers packets to a link and takes them from it.
import { withIdles } from '@ip/bench';
import { streamOf, type Stream } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { allOf, bool, concat, mux, sint, struct, uint } from '@ip/hdl';
import type { Bool, Reg, Signal, Struct, UInt } from '@ip/hdl';
import {
  addressBits,
  dataColumns,
  entryName,
  sinkName,
  sourceColumns,
  sourceName,
} from './columns.js';
import type { Rig } from './rig.js';

/** A word of a packet, first byte on top. `mty` counts the unused low bytes of the last word. */
export type Word = Struct<{ dat: UInt; sop: Bool; eop: Bool; err: Bool; mty: UInt; adr: UInt }>;

/** What a sink shows. A stream has only `dat`. */
export interface ReceivedWord {
  readonly dat: UInt;
  readonly sop?: Bool | undefined;
  readonly eop?: Bool | undefined;
  /** On any word, it flags the packet. */
  readonly err?: Bool | undefined;
  readonly mty?: UInt | undefined;
  readonly adr?: UInt | undefined;
}

/** Keeps the sources within two rounds of each other. */
export class Rounds {
  private readonly passed: readonly Reg<UInt>[];
  private readonly allowed: UInt;

  constructor(private readonly rig: Rig) {
    const { h, shape, firstDomain } = rig;
    this.passed = shape.sources.map(({ domain }, index) =>
      h.m.in(domain).reg(`${sourceName(index)}_round`, uint(1), { reset: 0 }),
    );
    const allowed = h.m.reg('link_round', uint(1), { reset: 1 });
    const seen = this.passed.map((round, index) => rig.sample(firstDomain, `round${index}`, round));
    h.m.when(allOf(seen.map((round) => round.eq(allowed))), () => allowed.next(allowed.not()));
    this.allowed = allowed;
  }

  /** High when a source that is at the end of a round goes on to the next. */
  pass(index: number, isAtEnd: Bool): Bool {
    const { rig } = this;
    const round = this.passed[index]!;
    const allowed = rig.sample(rig.shape.sources[index]!.domain, 'round_allowed', this.allowed);
    const passes = isAtEnd.and(round.ne(allowed));
    round.next(mux(passes, allowed, round));
    return passes;
  }
}

export function source(rig: Rig, index: number, rounds: Rounds | undefined): Stream<Word> {
  const { shape, instruments } = rig;
  const lane = shape.sources[index]!;
  const [h, name] = [rig.h.in(lane.domain), sourceName(index)];
  const rows = h.feed(name, sourceColumns(shape, lane, instruments?.isPaced ?? false));
  const row = rows.payload;

  const isWaiting = rows.valid.and(rig.hasStarted(lane.domain));
  const isDue = row.due?.le(rig.elapsed(lane.domain)) ?? bool.of(true);
  const endsRound = row.ends_round?.bit(0) ?? bool.of(false);
  const isOffered = h.m.name(`${name}_is_due`, isWaiting.and(isDue).and(endsRound.not()));
  h.busy(isWaiting.and(isDue.not()));

  const data = concat(...dataColumns(lane).map((column) => row[column]!));
  const fields = {
    dat: data.slice(data.width - 1, data.width - 8 * lane.bytes),
    sop: row.sop!.bit(0),
    eop: row.eop!.bit(0),
    err: row.err!.bit(0),
    mty: row.mty!.bits.truncate(clog2(lane.bytes)),
    adr: row.adr!.bits,
  };
  const type = struct({
    dat: fields.dat.type,
    sop: bool,
    eop: bool,
    err: bool,
    mty: fields.mty.type,
    adr: uint(addressBits(shape)),
  });
  const words = streamOf(h.m, `${name}_due`, { valid: isOffered, payload: type.of(fields) });
  rows.ready.set(words.fire.or(rounds?.pass(index, isWaiting.and(endsRound)) ?? false));

  if (instruments !== undefined) {
    h.capture(entryName(index), words.fire.and(fields.sop), { time: rig.now(lane.domain) });
  }
  return withIdles(h, name, words);
}

export function mayRead(rig: Rig, index: number): Bool {
  const { domain, port } = rig.shape.sinks[index]!;
  const h = rig.h.in(domain);
  const stalls = h.stall(`${sinkName(index)}_stall`);
  // All sinks stall as often, and with many there would hardly be a clock on which none does.
  if (index === 0) h.mayHoldUp(stalls);

  const fault = rig.faults.stalledReader;
  if (fault === undefined || (port ?? fault.port) !== (fault.port ?? port)) return stalls.not();
  return stalls.or(rig.during(domain, 'reader stalls', fault)).not();
}

export function sink(rig: Rig, index: number, isNew: Bool, word: ReceivedWord): void {
  const lane = rig.shape.sinks[index]!;
  if (word.dat.width !== 8 * lane.bytes) {
    throw new Error(`sink ${index} is of ${lane.bytes} bytes, but is given ${word.dat.width} bits`);
  }
  const { sop, eop = bool.of(false), err, adr } = word;
  const mty = word.mty !== undefined && word.mty.width > 0 ? mux(eop, word.mty, 0) : undefined;

  // Unused bytes may hold anything, even X.
  const byteAt = (place: number): UInt => {
    const below = lane.bytes - 1 - place;
    if (below < 0) return uint(8).zero;
    const byte = word.dat.slice(8 * below + 7, 8 * below);
    return mty === undefined ? byte : mux(mty.gt(below), 0, byte);
  };
  const data = dataColumns(lane).map((name, column) => {
    const bytes = range(4).map((byte) => byteAt(4 * column + byte));
    return [name, concat(...bytes).as(sint(32))] as const;
  });

  const time = rig.instruments && rig.now(lane.domain);
  const row: Record<string, Signal> = {};
  for (const [name, value] of Object.entries({ sop, eop: word.eop, err, mty, adr, time })) {
    if (value !== undefined && value.type.width > 0) row[name] = value;
  }
  rig.h.in(lane.domain).capture(sinkName(index), isNew, { ...row, ...Object.fromEntries(data) });
}
