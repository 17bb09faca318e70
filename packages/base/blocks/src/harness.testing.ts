import { Random } from '@ip/common';
import {
  bool,
  defineModule,
  elaborate,
  input,
  type Builder,
  type Design,
  type DomainPorts,
  type Inside,
  type PortSpecs,
} from '@ip/hdl';
import type { Simulator } from '@ip/sim';

/** The kinds of domain that every block must work in. */
export const flavours = ['plain', 'asyncLow', 'enabled'] as const;
export type Flavour = (typeof flavours)[number];

export function pins(flavour: Flavour, prefix = ''): DomainPorts {
  const isOdd = flavour === 'asyncLow';
  return { clock: `${prefix}clk`, reset: { name: `${prefix}rst`, async: isOdd, activeLow: isOdd } };
}

export function setReset(sim: Simulator, flavour: Flavour, active: boolean, prefix = ''): void {
  sim.poke(`${prefix}rst`, active !== (flavour === 'asyncLow'));
}

/** A design on one clock. Its `ce` input is the clock enable of the `enabled` flavour. */
export function oneClock<P extends PortSpecs>(
  flavour: Flavour,
  ports: P,
  rtl: (m: Builder, io: Inside<P>) => void,
): Design {
  return elaborate(
    defineModule({
      name: 'dut',
      domains: () => ({ main: pins(flavour) }),
      ports: () => ({ ...ports, ce: input(bool) }),
      rtl: (m, io) => rtl(flavour === 'enabled' ? m.in(m.domain.withEnable(io.ce)) : m, io),
    }),
  );
}

/** A design on `a_clk` and `b_clk`. */
export function twoClocks<P extends PortSpecs>(
  flavour: Flavour,
  ports: P,
  rtl: (a: Builder, b: Builder, io: Inside<P>) => void,
): Design {
  return elaborate(
    defineModule({
      name: 'dut',
      domains: () => ({ a: pins(flavour, 'a_'), b: pins(flavour, 'b_') }),
      ports: () => ports,
      rtl: (m, io) => rtl(m.in('a'), m.in('b'), io),
    }),
  );
}

/** Equal, nearly equal and far apart, each way round. */
export const clockPairs = [
  { a_clk: 10, b_clk: 10 },
  { a_clk: 100, b_clk: 101 },
  { a_clk: 101, b_clk: 100 },
  { a_clk: 7, b_clk: 17 },
  { a_clk: 3, b_clk: 47 },
  { a_clk: 47, b_clk: 3 },
];

/** Draws the clock enable for the coming edge, and says whether the design will move. */
export function drawEnable(sim: Simulator, flavour: Flavour, random: Random): boolean {
  const moves = flavour !== 'enabled' || random.chance(0.7);
  sim.poke('ce', moves);
  return moves;
}

/** Yes or no, at a rate that changes now and then. */
export function changingRate(random: Random): () => boolean {
  let rate = 1;
  return () => {
    if (random.chance(0.03)) rate = random.pick([0.05, 0.3, 0.6, 0.9, 1, 1]);
    return random.chance(rate);
  };
}

/** Drives the stream `push` and drains `pop` at random, and checks them against a queue. */
export class Traffic {
  queue: bigint[] = [];
  delivered = 0;
  /** Set while a reset is under way, which may take back a stalled beat. */
  mayWithdraw = false;
  offers: () => boolean;
  accepts: () => boolean;
  private offered: bigint | undefined;
  private stalled: bigint | undefined;
  private serial = 0n;
  private readonly random: Random;

  constructor(
    private readonly sim: Simulator,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.offers = changingRate(this.random);
    this.accepts = changingRate(this.random);
  }

  /** Sets the inputs of the sides whose clocks rise next, and books the beats that will move. */
  beforeEdge(sides = { push: true, pop: true }): void {
    if (sides.push) this.offer();
    if (sides.pop) this.sim.poke('pop_ready', this.accepts());
    if (sides.push && this.offered !== undefined && this.sim.peek('push_ready') === 1n) {
      this.queue.push(this.offered);
      this.offered = undefined;
    }
    if (sides.pop) this.take();
  }

  /** For a reset, which drops what is inside. */
  forget(): void {
    this.queue = [];
    this.stalled = undefined;
  }

  private offer(): void {
    // An odd step makes every 16-bit payload differ, so a stale beat cannot pass for a new one.
    if (this.offered === undefined && this.offers()) {
      this.offered = BigInt.asUintN(16, ++this.serial * 40503n);
    }
    const data = this.offered ?? this.random.bits(16);
    this.sim.poke({ push_valid: this.offered !== undefined, push_data: data });
  }

  private take(): void {
    const { sim } = this;
    const shown = sim.peek('pop_valid') === 1n ? sim.peek('pop_data') : undefined;
    if (shown === undefined && this.mayWithdraw) return;
    if (this.stalled !== undefined && shown !== this.stalled) {
      throw new Error(`at ${sim.time}, the stalled beat ${this.stalled} became ${shown}`);
    }
    if (shown === undefined) return;
    if (shown !== this.queue[0]) {
      throw new Error(`at ${sim.time}, ${shown} came out in place of ${this.queue[0]}`);
    }
    this.stalled = sim.peek('pop_ready') === 1n ? undefined : shown;
    if (this.stalled !== undefined) return;
    this.queue.shift();
    this.delivered++;
  }
}
