// The dot-product section: a row times the conjugate of the pivot's, a word each clock.
import { delayLine } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { oneOf } from '@ip/float';
import { bool, concat, mux, pack, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { negated, sumTree, type Units } from '@ip/matrix';
import type { InvConfig } from '../params.js';
import type { Control } from './control.js';
import { fromReal, split } from './elements.js';
import type { Reads } from './memory.js';
import { layoutOf, READ_CLOCKS, termLatency } from './schedule.js';

/** A real part and, in a complex core, an imaginary one. */
export interface Parts {
  readonly valid: Bool;
  readonly parts: readonly UInt[];
}

/** Whether column `k` of the row that is being read belongs in the sum. */
function isTerm({ dimension }: InvConfig, { phase, pivot, row }: Control, k: UInt): Bool {
  const inverting = k.gt(pivot).and(k.le(row));
  const multiplying = k.ge(row).and(k.le(dimension - 1));
  return mux(phase.isFactoring, k.le(pivot), mux(phase.isInverting, inverting, multiplying));
}

function timesConjugate(m: Builder, units: Units, [a, b]: UInt[], [c, d]: UInt[]): UInt[] {
  const times = (name: string, x: UInt, y: UInt): UInt =>
    units.multiplier.instance(m, name, { a: x, b: y });
  if (b === undefined || d === undefined) return [times('product', a!, c!)];
  return [
    units.adder.instance(m, 'real', { a: times('ac', a!, c!), b: times('bd', b, d) }),
    units.adder.instance(m, 'imaginary', { a: times('bc', b, c!), b: negated(times('ad', a!, d)) }),
  ];
}

/** One more level of the tree, for terms that come one after the other. */
function addPairs(m: Builder, { adder }: Units, { valid, parts }: Parts): Parts {
  const isSecond = m.reg('is_second', bool, { reset: false });
  m.when(valid, () => isSecond.next(isSecond.not()));
  return {
    valid: delayLine(m, 'valid', valid.and(isSecond), { depth: adder.latency, start: 'reset' }),
    parts: parts.map((part, index) => {
      const first = m.reg(`first${index}`, part.type);
      m.when(valid, () => first.next(part));
      return adder.instance(m, `adder${index}`, { a: first, b: part });
    }),
  };
}

export function dotSection(
  m: Builder,
  config: InvConfig,
  units: Units,
  { control, reads }: { control: Control; reads: Reads },
): Parts {
  const { banks, words } = layoutOf(config);
  const toTerms = READ_CLOCKS + termLatency(config);
  const minusOne = fromReal(config, negated(units.neutral.type.of(oneOf(config.format))));

  const terms = range(banks).map((bank) => {
    const lane = m.scope(`lane${bank}`);
    const k = lane.name('column', concat(control.word, uint(clog2(banks)).of(bank)));
    // The element of A lies in the row too, so a weight of -1 takes it from the sum.
    const subtracts = lane.delay('subtracts', control.phase.isFactoring.and(k.eq(control.pivot)));
    const weight = lane.delay('weight', mux(subtracts, minusOne, reads.pivotWord[bank]!));
    const element = lane.delay('element', reads.word[bank]!);
    const product = timesConjugate(lane, units, split(config, element), split(config, weight));

    const counts = delayLine(lane, 'counts', isTerm(config, control, k), { depth: toTerms });
    const term = pack(product.map((part) => mux(counts, part, units.neutral)));
    return split(config, lane.delay('term', term));
  });

  const ofWord: Parts = {
    valid: delayLine(m, 'valid', control.sweeps, {
      depth: toTerms + 1 + clog2(banks) * config.adderLatency,
      start: 'reset',
    }),
    parts: terms[0]!.map((_, part) =>
      sumTree(
        m.scope(`tree${part}`),
        units,
        terms.map((term) => term[part]!),
      ),
    ),
  };
  return range(clog2(words)).reduce(
    (sums, level) => addPairs(m.scope(`pairs${level}`), units, sums),
    ofWord,
  );
}
