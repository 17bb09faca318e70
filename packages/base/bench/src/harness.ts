import { Stream } from '@ip/blocks';
import { Random } from '@ip/common';
import {
  bool,
  Int,
  IntType,
  legalName,
  struct,
  uint,
  type Bool,
  type Builder,
  type Domain,
  type Signal,
  type Struct,
} from '@ip/hdl';
import { captureBox, feedBox, type CaptureFiles, type Queue } from './queues.js';
import type { Columns } from './rows.js';

/** What the parts of one harness have declared between them. */
export class HarnessParts {
  readonly feeds: Queue[] = [];
  readonly captures: Queue[] = [];
  /** High while the host must serve a queue before the next clock edge. */
  readonly pauses: Bool[] = [];
  readonly activity: { domain: Domain; signal: Bool }[] = [];
  readonly holdUps: { domain: Domain; signal: Bool }[] = [];
  readonly endings: { domain: Domain; signal: Bool }[] = [];
  readonly endRules: { holds: Bool; message: string }[] = [];
  readonly designResets: Bool[] = [];
  readonly random: Random;

  constructor(
    readonly top: string,
    readonly stall: number,
    seed: number,
  ) {
    this.random = new Random(seed);
  }
}

/**
 * Builds the hardware round a design under test. Drivers, monitors and checkers are written on
 * it once, in the HDL, and so behave alike in every simulator and in the emitted testbench.
 */
export class Harness {
  constructor(
    readonly m: Builder,
    private readonly parts: HarnessParts,
  ) {}

  /** The harness in another of the design's domains, or in one of its own. */
  in(domain: string): Harness {
    return new Harness(this.m.in(domain), this.parts);
  }

  /** Rows from outside, as a stream that is valid for as long as there are any. */
  feed<C extends Columns>(name: string, columns: C): Stream<Struct<Record<keyof C & string, Int>>> {
    const queue = { name, columns, instance: legalName(`${name}_feed`) };
    const box = this.m.instance(queue.instance, feedBox(this.parts.top, queue), undefined);
    this.parts.feeds.push(queue);
    this.parts.pauses.push(box.valid.not().and(box.ended.not()));
    this.parts.endings.push({ domain: this.m.domain, signal: box.ended });

    const types = Object.entries(columns).map(([column, { width, signed }]) => [
      column,
      new IntType(width, signed),
    ]);
    const row = struct(Object.fromEntries(types) as Record<string, IntType>).of(box.row);
    const rows = new Stream(box.valid, box.ready, row as Struct<Record<keyof C & string, Int>>);
    this.busy(rows.fire);
    return rows;
  }

  /** Hands a row to the outside on each clock that `valid` is high. An X in it is a failure. */
  capture(
    name: string,
    valid: Bool,
    row: Readonly<Record<string, Signal>>,
    files: CaptureFiles = {},
  ): void {
    const values = Object.entries(row).map(
      ([column, signal]) => [column, signal instanceof Int ? signal : signal.bits] as const,
    );
    const columns = Object.fromEntries(values.map(([column, { type }]) => [column, type]));
    const queue = { ...files, name, columns, instance: legalName(`${name}_capture`) };
    const box = this.m.instance(queue.instance, captureBox(this.parts.top, queue), undefined);

    box.valid.set(valid);
    for (const [column, value] of values) box.row[column]!.set(value);
    this.parts.captures.push(queue);
    this.parts.pauses.push(box.full);
    this.busy(valid);
  }

  /** High at random, with the run's chance of an idle or a stall. */
  stall(name: string): Bool {
    if (this.parts.stall === 0) return bool.of(false);
    return this.noise(name)
      .slice(15, 0)
      .lt(Math.round(this.parts.stall * 0xffff));
  }

  /** The same harness, but that its `stall` is never high. */
  withoutStalls(): Harness {
    const calmed = Object.create(this) as Harness;
    calmed.in = (domain) => this.in(domain).withoutStalls();
    calmed.stall = () => bool.of(false);
    return calmed;
  }

  /** 32 new random bits on each clock, from the run's seed. */
  noise(name: string): Int<false> {
    const seed = this.parts.random.int(1, 0xffff_ffff);
    const state = this.m.reg(`${name}_noise`, uint(32), { reset: seed });
    // Marsaglia's xorshift, which visits every value but zero.
    const first = state.xor(state.shl(13).truncate(32));
    const second = first.xor(first.shr(17).extend(32));
    state.next(second.xor(second.shl(5).truncate(32)));
    return state;
  }

  /** Says that the harness is itself holding things up, so that silence is no sign of the end. */
  busy(signal: Bool): void {
    this.parts.activity.push({ domain: this.m.domain, signal });
  }

  /** Leaves clocks out of the count of quiet ones: for stalls that hide whether work is waiting. */
  mayHoldUp(signal: Bool): void {
    this.parts.holdUps.push({ domain: this.m.domain, signal });
  }

  /** Resets the design's first domain, but not the harness. Drive it straight from a register. */
  resetDesign(active: Bool): void {
    this.parts.designResets.push(active);
  }

  /** Fails the simulation if `holds` is low when the design has fallen quiet. */
  assertAtEnd(holds: Bool, message: string): void {
    this.parts.endRules.push({ holds, message });
  }

  /** Names the clocks on which a beat enters or leaves, for measuring latency and throughput. */
  mark(event: 'input' | 'output', moves: Bool): void {
    this.m.wire(`mark_${event}`, bool).set(moves);
  }
}
