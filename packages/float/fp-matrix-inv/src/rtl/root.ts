// The root and divide section, which turns the sums for one pivot into a column of L.
import { delayLine } from '@ip/blocks';
import { divideCircuit, oneOf, sqrtCircuit, widthOf } from '@ip/float';
import { bool, mux, pack, uint, type Builder } from '@ip/hdl';
import { circuitOptions, negated, Unit } from '@ip/matrix';
import type { InvConfig } from '../params.js';
import type { Control } from './control.js';
import type { Parts } from './dot.js';
import { fromReal, split } from './elements.js';

export function rootUnits(config: InvConfig): { root: Unit<'a'>; divider: Unit<'a' | 'b'> } {
  const options = circuitOptions(config);
  const type = uint(widthOf(config.format));
  return {
    root: new Unit({
      name: 'square_root',
      doc: 'A pipelined floating-point square root.',
      operands: ['a'],
      type,
      latency: config.rootLatency,
      circuit: (m, { a }) => sqrtCircuit(m, options, a).bits,
    }),
    divider: new Unit({
      name: 'divider',
      doc: 'A pipelined floating-point divider.',
      operands: ['a', 'b'],
      type,
      latency: config.dividerLatency,
      circuit: (m, { a, b }) =>
        divideCircuit(m, { ...options, architecture: 'digit', optimize: 'area' }, a, b).bits,
    }),
  };
}

/** The first result is the reciprocal of the root, since nothing later needs the root itself. */
export function rootSection(m: Builder, config: InvConfig, control: Control, sums: Parts): Parts {
  const { root, divider } = rootUnits(config);
  const differences = sums.parts.map(negated);
  const newRoot = root.instance(m, 'root', { a: differences[0]! });
  const waiting = delayLine(m, 'waiting', pack(differences), { depth: root.latency, ram: true });
  const isDue = delayLine(m, 'is_due', sums.valid.and(control.phase.isFactoring), {
    depth: root.latency,
    start: 'reset',
  });

  const isFirst = m.reg('is_first', bool);
  const divisor = m.reg('divisor', newRoot.type);
  const dividend = m.reg('dividend', waiting.type);
  const one = fromReal(config, newRoot.type.of(oneOf(config.format)));
  m.when(control.copies.or(isDue), () => isFirst.next(control.copies));
  m.when(isDue, () => {
    dividend.next(mux(isFirst, one, waiting));
    m.when(isFirst, () => divisor.next(newRoot));
  });

  return {
    valid: delayLine(m, 'valid', isDue, { depth: 1 + divider.latency, start: 'reset' }),
    parts: split(config, dividend).map((a, part) =>
      divider.instance(m, `divider${part}`, { a, b: divisor }),
    ),
  };
}
