import type { Harness } from '@ip/bench';
import { Random } from '@ip/common';
import type { LinkFaults, LinkTrial, Outage } from '@ip/core';
import {
  allOf,
  bool,
  mux,
  uint,
  uintUpTo,
  type Bool,
  type Reg,
  type Signal,
  type UInt,
} from '@ip/hdl';
import { entryOf } from '../queue.js';
import type { LinkShape } from '../shape.js';
import { timeBits } from './columns.js';

/** What `ipcore link` adds to the bench that `run` and `verify` use. */
export interface Instruments {
  readonly faults: LinkFaults;
  readonly isPaced: boolean;
  readonly trace: LinkTrial['trace'];
  readonly seed: number;
}

export interface Counter {
  readonly name: string;
  readonly register: string;
}

/** A feed in Verilog has its first row a clock late. Waiting it out makes all engines alike. */
const firstClock = 4;

/** What the parts of a link's harness share: its start, its clocks, its outages and its counters. */
export class Rig {
  readonly faults: LinkFaults;
  readonly random: Random;
  readonly counters: Counter[] = [];
  /** The domain of each tapped wire. */
  readonly taps = new Map<string, string>();
  private readonly started: Reg<Bool>;
  private readonly conditions: Bool[] = [];
  private readonly made = new Map<string, Signal>();

  constructor(
    readonly h: Harness,
    readonly shape: LinkShape,
    readonly firstDomain: string,
    readonly instruments?: Instruments,
  ) {
    this.faults = instruments?.faults ?? {};
    this.random = new Random(instruments?.seed ?? 1);
    this.started = h.m.reg('link_started', bool, { reset: false });
  }

  /** A signal of any clock, as another samples it. Only a simulator may cross like this. */
  sample<S extends Bool | UInt>(domain: string, name: string, signal: S): S {
    return this.once(`${domain}_${name}`, (key) =>
      this.h.m.in(domain).delay(key, signal, { reset: signal.type.zero as S, crossing: 'data' }),
    );
  }

  hasStarted(domain: string): Bool {
    return this.sample(domain, 'started', this.started);
  }

  /** A domain's clocks since reset. */
  now(domain: string): UInt {
    return this.clock(domain, 'now', () => bool.of(true));
  }

  /** A domain's clocks since traffic started. */
  elapsed(domain: string): UInt {
    return this.clock(domain, 'elapsed', () => this.hasStarted(domain));
  }

  startWhen(isUp: Bool): void {
    this.conditions.push(this.sample(this.firstDomain, `is_up${this.conditions.length}`, isUp));
  }

  count(domain: string, name: string, amount: Bool | UInt): void {
    if (this.instruments === undefined) return;
    const register = `link_count${this.counters.length}`;
    const total = this.h.m.in(domain).reg(register, uint(timeBits), { reset: 0 });
    total.next(total.addWrap(amount.bits.extend(timeBits)));
    this.counters.push({ name, register });
  }

  /** High in a domain during an outage, whose occurrences are counted under `name`. */
  during(domain: string, name: string, { at, clocks, every }: Outage): Bool {
    const label = name.replaceAll(' ', '_');
    const isOn = this.once(label, (key) => {
      const { h, firstDomain } = this;
      const hasBegun = this.hasStarted(firstDomain).and(this.elapsed(firstDomain).ge(at));
      const last = every === undefined ? clocks : every - 1;
      const phase = h.m.reg(`${key}_phase`, uintUpTo(Math.max(last, clocks)), { reset: 0 });
      const afterLast = every === undefined ? last : 0;
      h.m.when(hasBegun, () => phase.next(mux(phase.eq(last), afterLast, phase.addWrap(1))));

      const isActive = h.m.name(key, hasBegun.and(phase.lt(clocks)));
      h.mayHoldUp(isActive);
      this.count(firstDomain, name, isActive.and(phase.eq(0)));
      return isActive;
    });
    return this.sample(domain, label, isOn);
  }

  /** Starts the traffic once every condition holds. Call it last. */
  finish(): void {
    const { h, started, shape } = this;
    const patience = firstClock + shape.startClocks;
    const waited = h.m.reg('link_waited', uintUpTo(patience), { reset: 0 });
    const isWaiting = started.not().and(waited.ne(patience));
    h.m.when(isWaiting, () => waited.next(waited.addWrap(1)));
    h.busy(isWaiting);
    h.m.when(allOf([waited.ge(firstClock), ...this.conditions]), () => started.next(true));

    if (this.instruments === undefined) return;
    const upAt = h.m.reg('link_up_at', uint(timeBits), { reset: 0 });
    const now = this.now(this.firstDomain);
    h.m.when(started.not(), () => upAt.next(now));
  }

  /** A signal that several parts may ask for, made for the first that does. */
  once<S extends Signal>(name: string, make: (key: string) => S): S {
    return entryOf(this.made, name, () => make(`link_${name}`)) as S;
  }

  private clock(domain: string, name: string, runs: () => Bool): UInt {
    return this.once(`${domain}_${name}`, (key) => {
      const count = this.h.m.in(domain).reg(key, uint(timeBits), { reset: 0 });
      count.next(mux(runs(), count.addWrap(1), count));
      return count;
    });
  }
}
