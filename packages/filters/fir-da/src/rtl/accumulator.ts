import {
  bool,
  concat,
  mux,
  sint,
  uint,
  type Bool,
  type Builder,
  type Int,
  type UInt,
} from '@ip/hdl';
import { addWithCarry } from './fold.js';
import type { Plan } from './plan.js';
import { delayed, invertedIf, sumOf, type Term } from './terms.js';

/** The digits of the clocks of a pass before this one, the earliest lowest. */
export function earlierDigits(m: Builder, name: string, plan: Plan, digit: UInt): UInt {
  const digits = m.reg(name, uint((plan.config.clocksPerSample - 1) * plan.lanes));
  digits.next(concat(digit, digits).shr(plan.lanes));
  return digits;
}

/**
 * The sum of all tables over all lanes. For the sign bit it is inverted, and so is one too low.
 * Inverting before a register lets the gate share the LUTs of the adder that feeds it.
 */
function digitSum(m: Builder, plan: Plan, tables: readonly Term[][], isEnding: Bool): Term {
  const { stages, lanes, hasSignBit } = plan;
  const laneSums = tables[0]!.map((_, lane) => {
    const name = `lane${lane}_sum`;
    const terms = tables.map((copies) => copies[lane]!);
    const sum = sumOf(m, `${name}_`, terms, stages.tree);
    return delayed(m, name, hasSignBit && lane === lanes - 1 ? invertedIf(isEnding, sum) : sum);
  });
  if (lanes === 1) return laneSums[0]!;
  return delayed(m, 'digitSum', sumOf(m, 'digitSum_', laneSums, stages.lanes));
}

/**
 * One arm's result, on the clock that its last digit arrives. `endings` has the serialiser's
 * flag at each stage of the pipeline.
 */
export function accumulate(
  m: Builder,
  plan: Plan,
  tables: readonly Term[][],
  endings: readonly Bool[],
): Int {
  const { stages, lanes, hasSignBit, config } = plan;
  const { value } = digitSum(m, plan, tables, endings[stages.fold + stages.tree]!);
  const isEnding = endings[stages.total]!;
  const type = sint(Math.max(value.toSigned().width + 1, lanes + 1));

  // Clearing it after a word, not selecting zero before one, uses the flip-flops' own reset.
  const upper =
    config.clocksPerSample > 1 ? m.reg('accumulator', sint(type.width - lanes)) : undefined;
  const carry = hasSignBit ? isEnding : bool.of(false);
  const earlier = upper?.extend(type) ?? type.zero;
  const sum = m.name('total', addWithCarry(earlier.bits, value.extend(type).bits, carry).as(type));
  upper?.next(mux(isEnding, 0, sum.shr(lanes)));

  return concat(sum, earlierDigits(m, 'lowDigits', plan, sum.bits.truncate(lanes))).asSigned();
}
