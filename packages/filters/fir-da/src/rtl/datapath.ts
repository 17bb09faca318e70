import { delayLine } from '@ip/blocks';
import { range } from '@ip/common';
import { concat, type Bool, type Builder, type Int, type UInt } from '@ip/hdl';
import { accumulate, earlierDigits } from './accumulator.js';
import { flagPipeline } from './control.js';
import { foldedDigit } from './fold.js';
import { history } from './history.js';
import type { Plan } from './plan.js';
import { typeFor } from './ports.js';
import type { Builders, SerialWords } from './serialiser.js';
import { lookUp, type TableWrite } from './tables.js';

/** What one pass gives, on the one clock that `isValid` is high. */
export interface Results {
  readonly isValid: Bool;
  /** One for each arm. */
  readonly sums: readonly Int[];
  /** The sample at the centre of a Hilbert filter. */
  readonly centre: Int | undefined;
}

function wholeSample(m: Builder, plan: Plan, digit: UInt): Int {
  const type = typeFor(plan.config.input);
  const late = delayLine(m, 'digit', digit, { depth: plan.stages.total });
  return concat(late, earlierDigits(m, 'lowDigits', plan, late))
    .truncate(type)
    .as(type);
}

/** From digits to results. It runs on every clock, and only the history stops between words. */
export function datapath(
  m: Builders,
  plan: Plan,
  words: SerialWords,
  writes: readonly TableWrite[] | undefined,
): Results {
  const { config, arms, stages } = plan;
  const centreAge = config.filterType === 'hilbert' ? (config.taps - 1) / 2 : undefined;
  const ages = arms.flat(2).flatMap(({ age, mirrorAge }) => [age, mirrorAge]);
  const digits = history(
    m.history,
    plan,
    words,
    [...ages, centreAge].filter((age) => age !== undefined),
  );

  const { isEnding } = words;
  const endings = [isEnding];
  for (const stage of range(stages.total)) {
    const isFixed = isEnding.constant !== undefined;
    endings.push(isFixed ? isEnding : m.data.delay(`isEnding${stage + 1}`, endings[stage]!));
  }

  const type = typeFor(config.output);
  const sums = arms.map((tables, phase) => {
    if (tables.length === 0) return type.zero;
    const arm = arms.length === 1 ? m.data : m.data.scope(`arm${phase}`);
    const first = arms.slice(0, phase).flat().length;
    const partials = tables.map((table, index) => {
      const inputs = table.map((input) => foldedDigit(arm, plan, input, { digits, isEnding }));
      return lookUp(arm.scope(`table${index}`), plan, table, inputs, writes?.[first + index]);
    });
    return arm.name('result', accumulate(arm, plan, partials, endings).resize(type).as(type));
  });

  const centre = centreAge === undefined ? undefined : digits.get(centreAge);
  return {
    isValid: flagPipeline(m.control, 'isComplete', words.isComplete, stages.total).at(-1)!,
    sums,
    centre: centre && wholeSample(m.data.scope('centre'), plan, centre),
  };
}
