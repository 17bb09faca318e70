import { Refusal } from '@ip/common';
import {
  allOf,
  anyOf,
  bool,
  defineModule,
  domainSpecsOf,
  elaborate,
  inDomain,
  output,
  uint,
  uintUpTo,
  type Bool,
  type Builder,
  type Design,
  type Domain,
  type DomainSpecs,
  type ModuleDefinition,
  type Outside,
  type PortSpecs,
} from '@ip/hdl';
import { Harness, HarnessParts } from './harness.js';
import type { Queue } from './queues.js';

export interface Traffic {
  /** The chance of an idle or a stall on each clock. */
  readonly stall?: number;
  readonly seed?: number;
}

export const maxStall = 0.99;

export interface HarnessOptions<Params, Ports extends PortSpecs> extends Traffic {
  /** The design under test. */
  readonly dut: ModuleDefinition<Params, Ports>;
  readonly params: Params;
  /** Connects drivers, monitors and checkers to its ports. */
  connect(h: Harness, dut: Outside<Ports>): void;
  /** The most clocks of its first domain for which it may work without moving a beat. */
  readonly quietClocks: number;
  /** Clocks that only the harness has, such as those of a link's far end. */
  readonly domains?: readonly string[];
  /** Clock periods by domain, in whole time units; 10 where not given. */
  readonly periods?: Readonly<Record<string, number>>;
}

/** A design under test inside its harness. The top's outputs are `pause`, `done` and `hung`. */
export interface BuiltHarness {
  /** The name of the design under test, which starts the name of every module. */
  readonly name: string;
  readonly design: Design;
  readonly feeds: readonly Queue[];
  readonly captures: readonly Queue[];
  /** By clock port. */
  readonly periods: Readonly<Record<string, number>>;
  readonly quietClocks: number;
  readonly stall: number;
  readonly seed: number;
}

/** Whether `signal`, of any domain, has lately been high. A count survives a slower clock. */
function seenFrom(m: Builder, name: string, domain: Domain, signal: Bool): Bool {
  if (domain.sharesClockWith(m.domain)) return signal;
  const count = m.in(domain).reg(`${name}_count`, uint(16), { reset: 0 });
  m.when(signal, () => count.next(count.addWrap(1)));
  const sampled = m.delay(`${name}_sampled`, count, { reset: 0, crossing: 'data' });
  return sampled.ne(m.delay(`${name}_earlier`, sampled, { reset: 0 }));
}

function watchForEnd(
  m: Builder,
  parts: HarnessParts,
  quietClocks: number,
): { done: Bool; hung: Bool } {
  const activity = parts.activity.map(({ domain, signal }, index) =>
    seenFrom(m, `activity${index}`, domain, signal),
  );
  const endings = parts.endings.map(({ signal }, index) =>
    m.delay(`ended${index}`, signal, { reset: false, crossing: 'data' }),
  );
  const holdUps = parts.holdUps.map(({ signal }, index) =>
    m.delay(`held_up${index}`, signal, { reset: false, crossing: 'data' }),
  );

  // The margin covers the registers through which an end is seen.
  const limit = quietClocks + 8;
  const quiet = m.reg('quiet', uintUpTo(limit), { reset: 0 });
  const { isOver } = m.named({ isOver: quiet.eq(limit) });
  m.when(anyOf([isOver, ...holdUps]).not(), () => quiet.next(quiet.addWrap(1)));
  m.when(anyOf(activity), () => quiet.next(0));

  // A run stops before the edge that follows `done`, so these are checked a clock sooner.
  const isEnding = quiet.eq(limit - 1).and(anyOf(activity).not());
  parts.endRules.forEach(({ holds, message }, index) => {
    const held = m.delay(`end_rule${index}`, holds, { reset: true, crossing: 'data' });
    m.assert(held.or(isEnding.not()), message);
  });
  return { done: isOver.and(allOf(endings)), hung: isOver.and(allOf(endings).not()) };
}

/** The design's domains. Where one has no reset, the harness still needs one for itself. */
function withResets(domains: DomainSpecs): DomainSpecs {
  const entries = Object.entries(domains).map(([name, pins]) => {
    if (pins === 'inherited' || pins.reset !== undefined) return [name, pins] as const;
    return [name, { ...pins, reset: { name: `${name}_bench_reset` } }] as const;
  });
  return Object.fromEntries(entries);
}

function withOwnDomains(domains: DomainSpecs, names: readonly string[]): DomainSpecs {
  const own = names.map((name) => {
    if (name in domains) throw new Error(`the design already has a domain called ${name}`);
    return [name, { clock: `${name}_bench_clk`, reset: { name: `${name}_bench_reset` } }] as const;
  });
  return { ...domains, ...Object.fromEntries(own) };
}

export function checkTraffic({ stall = 0, seed = 1 }: Traffic): Required<Traffic> {
  if (!(stall >= 0 && stall <= maxStall)) {
    throw new Refusal(`the chance of a stall is ${stall}; it must be from 0 to ${maxStall}`);
  }
  if (!Number.isInteger(seed) || seed < 0 || seed > 0xffff_ffff) {
    throw new Refusal(`the seed is ${seed}; it must be a whole number from 0 to ${0xffff_ffff}`);
  }
  return { stall, seed };
}

export function buildHarness<Params, Ports extends PortSpecs>(
  options: HarnessOptions<Params, Ports>,
): BuiltHarness {
  const { dut, params, quietClocks } = options;
  const { stall, seed } = checkTraffic(options);
  let parts!: HarnessParts;
  const designDomains = withResets(domainSpecsOf(dut, params));
  const domains = withOwnDomains(designDomains, options.domains ?? []);
  const periods: Record<string, number> = {};

  const top = defineModule({
    name: `${dut.name}_bench`,
    doc: `Drives ${dut.name} and checks the rules of its ports. It is not for synthesis.`,
    domains: () => domains,
    ports: () => ({ pause: inDomain(null, output(bool)), done: output(bool), hung: output(bool) }),
    rtl(m, io) {
      parts = new HarnessParts(dut.name, stall, seed);
      const domainsByName = Object.keys(domains).map((name) => [name, m.in(name).domain] as const);
      for (const [name, { clocking }] of domainsByName) {
        periods[clocking.root] = options.periods?.[name] ?? 10;
      }

      // As a black box, it is the very Verilog that users get, not a copy written for the bench.
      const box = { ...dut, blackBox: () => ({ parameters: {} }) };
      const dutReset = m.wire('reset_of_dut', bool);
      const ports = m.instance('dut', box, params, {
        ...Object.fromEntries(domainsByName.filter(([name]) => name in designDomains)),
        [domainsByName[0]![0]]: m.domain.withReset(dutReset),
      });
      options.connect(new Harness(m, parts), ports);
      dutReset.set(anyOf([m.domain.inReset, ...parts.designResets]));

      const { done, hung } = watchForEnd(m, parts, quietClocks);
      io.done.set(done);
      io.hung.set(hung);
      io.pause.set(anyOf([...parts.pauses, done, hung]));
    },
  });

  const design = elaborate(top);
  const { feeds, captures } = parts;
  return { name: dut.name, design, feeds, captures, periods, quietClocks, stall, seed };
}
