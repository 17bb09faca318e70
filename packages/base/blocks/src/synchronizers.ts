import { range } from '@ip/common';
import {
  bool,
  type Bool,
  type Builder,
  type Domain,
  type RegOptions,
  type Signal,
  type Value,
} from '@ip/hdl';
import { synchronizerAttributes as attributes } from './attributes.js';
import { requireCount } from './require.js';

export interface SynchronizerOptions {
  /** Flip-flops in a row on the receiving side: 2 or more, and by default 2. */
  readonly stages?: number;
}

/** The two ends of a crossing. Each is by default the builder's domain. */
export interface CrossingOptions extends SynchronizerOptions {
  readonly from?: Domain;
  readonly to?: Domain;
}

export interface LevelOptions<S extends Signal> extends SynchronizerOptions {
  /** The value of the stages in reset. */
  readonly reset?: Value<S>;
  /** Their value at power-up. */
  readonly initial?: Value<S>;
}

/** The stages of a synchronizer, of which the first is the crossing. */
export function synchronizerChain<S extends Signal>(
  m: Builder,
  name: string,
  value: S,
  { stages = 2, crossing, reset, initial }: RegOptions<S> & SynchronizerOptions,
): S {
  requireCount(`synchronizer ${name}: stages`, stages, 2);
  const chain = m.scope(name);
  return range(stages).reduce((earlier, stage) => {
    const options = { reset, initial, attributes, crossing: stage === 0 ? crossing : undefined };
    return chain.delay(`sync${stage}`, earlier, options);
  }, value);
}

/**
 * Brings a level into the domain of `m`, `stages` clocks later or one more. It must come straight
 * from a register or a pin. Each bit crosses alone, so bits that change together may arrive apart.
 */
export function synchronize<S extends Signal>(
  m: Builder,
  name: string,
  level: S,
  options: NoInfer<LevelOptions<S>> = {},
): S {
  return synchronizerChain(m, name, level, { ...options, crossing: 'level' });
}

/**
 * A reset for the domain of `m`, from an active-high one on any clock or none. It rises at once,
 * and falls after `stages` clocks or one more, enabled or not. It is also high from power-up. Use
 * it as `domain.withReset(result, { async: true })`.
 */
export function synchronizeReset(
  m: Builder,
  name: string,
  reset: Bool,
  { stages = 2 }: SynchronizerOptions = {},
): Bool {
  requireCount(`synchronizer ${name}: stages`, stages, 2);
  const chain = m.in(m.domain.withoutEnable().withReset(reset, { async: true })).scope(name);
  const options = { reset: true, initial: true, crossing: 'reset', attributes } as const;
  return range(stages).reduce(
    (earlier, stage) => chain.delay(`sync${stage}`, earlier, options),
    bool.of(false),
  );
}

export interface CrossedPulse {
  /** On the receiving side: high for one clock for each pulse. */
  readonly pulse: Bool;
  /** On the sending side: every pulse so far has arrived. It costs `stages` flip-flops if used. */
  readonly ready: Bool;
}

/**
 * Carries one-clock pulses to another clock, where each shows after `stages` clocks or one more.
 * Pulses must be more than two receiving clocks apart, or wait for `ready`. It costs `stages + 2`
 * flip-flops, which start from power-up values: a reset on one side would itself look like a pulse.
 */
export function synchronizePulse(
  m: Builder,
  name: string,
  pulse: Bool,
  { from = m.domain, to = m.domain, stages }: CrossingOptions,
): CrossedPulse {
  const [sender, receiver] = [m.in(from).scope(name), m.in(to).scope(name)];
  const initial = false;

  // The logic behind a pulse holds junk until a synchronous reset has had its first clock.
  const isMeant = from.clocking.reset?.async === true || from.inReset.not();
  const toggle = sender.reg('toggle', bool, { initial });
  sender.when(pulse.and(isMeant), () => toggle.next(toggle.not()));

  const arrived = synchronize(receiver, 'toggle', toggle, { stages, initial });
  const seen = receiver.delay('seen', arrived, { initial });
  const echo = synchronize(sender, 'echo', arrived, { stages, initial });
  return m.scope(name).named({ pulse: arrived.xor(seen), ready: echo.eq(toggle) });
}
