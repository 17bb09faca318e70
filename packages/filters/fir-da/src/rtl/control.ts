// The core may have no reset at all, so its control starts from power-up values.
import { successor, type Counter } from '@ip/blocks';
import { range } from '@ip/common';
import {
  bool,
  mux,
  uintUpTo,
  type Bool,
  type Builder,
  type Reg,
  type Signal,
  type Type,
  type Value,
} from '@ip/hdl';

/** A builder whose registers are reset by `restart`, if that can ever be high. */
export function restartedBy(m: Builder, restart: Bool): Builder {
  const never = restart.constant === 0n;
  return m.in(never ? m.domain.withoutReset() : m.domain.withReset(restart));
}

/** A register that has this value at power-up, and after any reset that its domain has. */
export function stateReg<S extends Signal>(
  m: Builder,
  name: string,
  type: Type<S>,
  initial: NoInfer<Value<S>>,
): Reg<S> {
  return m.reg(name, type, { initial, reset: m.domain.hasReset ? initial : undefined });
}

/** A flag at each stage of a pipeline, from the flag itself to `stages` clocks later. */
export function flagPipeline(m: Builder, name: string, flag: Bool, stages: number): Bool[] {
  const flags = [flag];
  for (const stage of range(stages)) {
    const later = stateReg(m, `${name}${stage + 1}`, bool, false);
    later.next(flags[stage]!);
    flags.push(later);
  }
  return flags;
}

/** Counts the clocks on which `enable` is high, modulo `modulus`. */
export function cycleCounter(m: Builder, name: string, modulus: number, enable: Bool): Counter {
  const value = stateReg(m, name, uintUpTo(modulus - 1), 0);
  m.when(enable, () => value.next(successor(value, modulus)));
  return { value, isLast: value.eq(modulus - 1) };
}

/** Low for `clocks - 1` clocks after `start`, which may come only while it is high. */
export function timer(m: Builder, name: string, clocks: number, start: Bool): Bool {
  if (clocks === 1) return bool.of(true);
  const isOver = stateReg(m, `${name}IsOver`, bool, true);
  const count = m.reg(`${name}Count`, uintUpTo(clocks - 2), { initial: 0 });
  if (clocks > 2) count.next(mux(isOver, 0, count.addWrap(1)));
  // Counting up, the first value to have all these bits set is the last one.
  const isLast = count.and(clocks - 2).eq(clocks - 2);
  isOver.next(mux(isOver, start.not(), isLast));
  return isOver;
}
