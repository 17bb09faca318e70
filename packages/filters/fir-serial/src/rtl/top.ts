import { bool, concat, type Bool, type Builder } from '@ip/hdl';
import type { SerialFirConfig } from '../config.js';
import { coefficientRegisters } from './coefficient-registers.js';
import { collector } from './collector.js';
import { datapath, partScope } from './datapath.js';
import { intake } from './intake.js';
import { planOf, type Plan } from './plan.js';
import type { SerialFirInside } from './ports.js';
import { sequencer, type Marks } from './sequencer.js';
import { tapArray } from './tap-array.js';

function driveOutputs(
  m: Builder,
  io: SerialFirInside,
  plan: Plan,
  { sums, stages }: { sums: readonly Bool[]; stages: readonly Marks[] },
): void {
  const [now, before] = [stages[plan.sumStage]!, stages[plan.sumStage + 1]!];
  const passEnded = now.isGap.and(before.isGap.not());
  const sumEnded = m.name('sumEnded', passEnded.and(before.isLast));

  const held = sums.map((bit, part) => {
    const scope = partScope(m.scope('out'), part, sums.length);
    const result = collector(scope, plan, { ...now, passEnded, sumEnded }, bit);
    const register = scope.reg('result', result.type, { reset: 0 });
    m.when(sumEnded, () => register.next(result));
    return register.extend(plan.config.outputWidth);
  });
  io.dout.set(concat(...held).as(io.dout.type));
  io.ordy.set(m.delay('out_is_new', sumEnded, { reset: false }));
  io.real_out?.set(
    m.delay('out_is_real', sumEnded.and(before.isImaginary.not()), { reset: false }),
  );
}

export function rtl(m: Builder, io: SerialFirInside, config: SerialFirConfig): void {
  const plan = planOf(config);
  const isFree = m.wire('isFree', bool);
  const { start, sample } = intake(m.scope('in'), io, config, isFree);
  const control = sequencer(m, plan, start);
  isFree.set(control.isFree);

  const bits = sample.map((value, part) =>
    tapArray(partScope(m, part, config.parts), plan, control, { start, value }),
  );
  const coefficients = coefficientRegisters(m, io, config);
  const sums = datapath(m, plan, control, { bits, coefficients });
  driveOutputs(m, io, plan, { sums, stages: control.stages });
}
