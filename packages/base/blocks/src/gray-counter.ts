import { range } from '@ip/common';
import { bool, mux, pack, uint, type Bool, type Builder, type UInt, type Value } from '@ip/hdl';
import { linkResets, type LinkedSide } from './linked-reset.js';
import { requireCount } from './require.js';
import { synchronizerChain, type CrossingOptions } from './synchronizers.js';

/** A code in which neighbouring numbers differ in one bit. */
export function toGray(value: UInt): UInt {
  return value.xor(value.shr(1).extend(value.width));
}

export function fromGray(code: UInt): UInt {
  return pack(range(code.width).map((bit) => code.shr(bit).parity()));
}

/** A count as each side knows it. Neither means anything while its side is clearing. */
export interface SharedCount {
  readonly near: UInt;
  readonly far: UInt;
}

/** Counts `step`, which must be low while `near` is clearing, and shows the count to `far`. */
export function shareCount(
  name: string,
  [near, far]: readonly [LinkedSide, LinkedSide],
  { width, step, stages }: { width: number; step: Bool; stages: number | undefined },
): SharedCount {
  const count = near.m.reg(name, uint(width));
  const code = width === 1 ? count : near.m.reg(`${name}_gray`, uint(width));
  const next = near.m.name(`${name}_next`, count.addWrap(1));
  near.m.when(step, () => {
    count.next(next);
    if (code !== count) code.next(toGray(next));
  });
  near.m.when(near.mayWipe, () => {
    count.next(0);
    if (code !== count) code.next(0);
  });

  // A wipe changes many bits at once, and nothing caught of that may outlast the clearing.
  const watcher = far.m.in(far.m.domain.withReset(far.clearing));
  const arrived = synchronizerChain(watcher, name, code as UInt, {
    stages,
    crossing: 'gray',
    reset: 0,
  });
  return { near: count, far: fromGray(arrived) };
}

export interface GrayCounterOptions extends CrossingOptions {
  readonly width: number;
  /** On the sending side. */
  readonly enable?: Value<Bool>;
}

export interface GrayCounter {
  /** On the sending side. */
  readonly value: UInt;
  /** On the receiving side: a value that the count had `stages` clocks ago, or one more. */
  readonly crossed: UInt;
  /** On the sending side: a reset is crossing, and nothing is counted. */
  readonly clearing: Bool;
}

/**
 * A wrapping counter that another clock can read at any time. A reset of either side clears it. It
 * costs `stages + 2` flip-flops a bit, and `4 * stages + 4` to link the resets.
 */
export function grayCounter(m: Builder, name: string, options: GrayCounterOptions): GrayCounter {
  const { width, enable = true, from = m.domain, to = m.domain, stages } = options;
  requireCount(`Gray counter ${name}: width`, width, 1);
  const sides = linkResets(m.in(from).scope(`${name}_from`), m.in(to).scope(`${name}_to`), stages);
  const [{ clearing }, receiver] = sides;
  const step = bool.of(enable).and(clearing.not());
  const { near, far } = shareCount('count', sides, { width, step, stages });
  return { value: mux(clearing, 0, near), crossed: mux(receiver.clearing, 0, far), clearing };
}
