import { range } from '@ip/common';
import {
  bool,
  mux,
  pack,
  typeOf,
  uintUpTo,
  type Bool,
  type Builder,
  type Signal,
  type UInt,
  type Value,
} from '@ip/hdl';
import type { RamStyle } from './attributes.js';
import { successor } from './counter.js';
import { simpleRam } from './ram.js';
import { requireCount } from './require.js';

export interface DelayLineOptions {
  readonly depth: number;
  readonly enable?: Value<Bool>;
  /** Keeps the values in RAM, from a depth of 3 up. */
  readonly ram?: boolean;
  /** The style of that RAM. */
  readonly style?: RamStyle;
  /** What comes out first: `junk` (the default), `zero` from power-up, or zero after `reset`. */
  readonly start?: 'junk' | 'zero' | 'reset';
}

/** Below this, a RAM's read register and address counter outnumber the registers that it saves. */
const leastRamDepth = 3;
const wordWidth = 32;

/**
 * Behaves like `depth` registers in a row, which move when `enable` is high, for each of `values`.
 * In RAM, narrow values share a word and all share one address counter, and starting from `reset`
 * costs a gate a bit.
 */
export function delayLines<S extends Signal>(
  m: Builder,
  name: string,
  values: readonly S[],
  options: DelayLineOptions,
): S[] {
  const { depth, enable = true, ram = false } = options;
  requireCount(`delay line ${name}: depth`, depth, 0);
  const moving = m.in(m.domain.withEnable(bool.of(enable)));
  if (ram && depth >= leastRamDepth) return inRam(moving.scope(name), values, options);

  return values.map((value, index) =>
    inRegisters(moving.scope(values.length === 1 ? name : `${name}${index}`), value, options),
  );
}

/** {@link delayLines} for one value. */
export function delayLine<S extends Signal>(
  m: Builder,
  name: string,
  value: S,
  options: DelayLineOptions,
): S {
  return delayLines(m, name, [value], options)[0]!;
}

function inRegisters<S extends Signal>(m: Builder, value: S, options: DelayLineOptions): S {
  const { zero } = typeOf(value);
  const initial = options.start === 'zero' ? zero : undefined;
  const reset = options.start === 'reset' ? zero : undefined;
  return range(options.depth).reduce(
    (earlier, stage) => m.delay(`d${stage + 1}`, earlier, { initial, reset }),
    value,
  );
}

function inRam<S extends Signal>(m: Builder, values: readonly S[], options: DelayLineOptions): S[] {
  const { depth, style, start } = options;
  // Any starting address will do, and without a reset the contents stay in order through one.
  const first = start === 'reset' ? { reset: 0 } : { initial: 0 };
  const newest = m.reg('newest', uintUpTo(depth - 1), first);
  // Reading one word ahead of the write means that the two never collide.
  const oldest = m.name('oldest', successor(newest, depth));
  newest.next(oldest);
  const filled = start === 'reset' ? hasWrapped(m, newest.eq(depth - 1)) : bool.of(true);

  return intoWords(values).flatMap((group, index) => {
    const word = simpleRam(m, `ram${index}`, {
      depth,
      write: { address: newest, data: pack(group), enable: true },
      read: { address: oldest, initial: start === 'zero' ? 0 : undefined },
      initial: start === 'zero' ? [] : undefined,
      style,
    });
    return unpack(mux(filled, word, 0), group);
  });
}

function hasWrapped(m: Builder, isLast: Bool): Bool {
  const filled = m.reg('filled', bool, { reset: false });
  m.when(isLast, () => filled.next(true));
  return filled;
}

/** Neighbours that fit in a word together. A wider value has a word to itself. */
function intoWords<S extends Signal>(values: readonly S[]): S[][] {
  const words: S[][] = [];
  let used = Infinity;
  for (const value of values) {
    if (used + value.type.width > wordWidth) {
      words.push([]);
      used = 0;
    }
    words.at(-1)!.push(value);
    used += value.type.width;
  }
  return words;
}

function unpack<S extends Signal>(word: UInt, like: readonly S[]): S[] {
  let end = 0;
  return like.map((value) => {
    const low = end;
    end += value.type.width;
    return word.slice(end - 1, low).as(typeOf(value));
  });
}
