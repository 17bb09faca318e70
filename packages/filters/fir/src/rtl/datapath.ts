import { range } from '@ip/common';
import { sint, uint, type Builder, type Int, type SInt, type UInt } from '@ip/hdl';
import { coefficientStage, product, result } from './arithmetic.js';
import { ChannelMap } from './channels.js';
import type { BusWrite } from './coefficient-bus.js';
import { coefficient } from './coefficients.js';
import { history, type Read } from './history.js';
import type { Intake } from './intake.js';
import type { Plan } from './plan.js';
import type { Term } from './schedule.js';
import type { Sequencer } from './sequencer.js';
import type { StoreContext } from './store.js';
import { mapTable, valuesIn, type Table } from './tables.js';

/** What one multiplier does, the same in every output group. */
interface Duty {
  readonly words: Table<number>;
  readonly near: Read | undefined;
  readonly far: Read | undefined;
}

function dutyOf(terms: Table<Term>): Duty {
  const read = (side: 'near' | 'far'): Read | undefined => {
    const ages = mapTable(terms, (term) => term?.[side]);
    if (valuesIn(ages).length === 0) return undefined;
    // A resting multiplier has a coefficient of zero, so its operands may be anything.
    return { ages, zeroes: mapTable(terms, (term) => term && term[side] === undefined) };
  };
  return { words: mapTable(terms, (term) => term?.word), near: read('near'), far: read('far') };
}

/** For each output group and lane, the bank that the newest sample in its sum came with. */
function banksInUse(m: Builder, context: StoreContext, intake: Intake): UInt[][] {
  const { config, schedule } = context.plan;
  const lanes = range(config.source.lanes);
  if (config.bankBits === 0) return context.channelMaps.map(() => lanes.map(() => uint(0).zero));

  const reads = lanes.map((lane) => ({
    ages: schedule.tabulate(({ round }) => schedule.laneAge(lane, round)),
    zeroes: schedule.tabulate(() => false),
  }));
  const tags = history(m.scope('tags'), context, intake.banks, reads);
  return tags.map((group) => group.map((tag) => tag.bits));
}

/** From the input beats to the value of each output wire, at the last pipeline stage. */
export function datapath(
  m: Builder,
  plan: Plan,
  { intake, sequencer, bus }: { intake: Intake; sequencer: Sequencer; bus: BusWrite | undefined },
): SInt[] {
  const { config, schedule } = plan;
  const { groups, lanes } = config.source;
  const channelMaps = range(groups).map((group) => new ChannelMap(config, group));
  const context = { plan, sequencer, arrivals: intake, channelMaps };

  const duties = range(lanes).map((lane) =>
    range(schedule.multipliers).map((multiplier) =>
      dutyOf(schedule.tabulate((moment) => schedule.term(lane, multiplier, moment))),
    ),
  );
  const reads = duties.flat().flatMap(({ near, far }) => [near ?? [], far ?? []].flat());
  // Every tap that meets a kept output can be a declared zero.
  if (reads.length === 0) return range(groups * lanes).map(() => sint(config.output.width).zero);

  const samples = history(m.scope('history'), context, intake.samples, reads);
  const banks = banksInUse(m, context, intake);
  const at = sequencer.issues[coefficientStage(plan)]!;
  // With one bank, every group needs the same coefficient at the same time.
  const shared = new Map<Duty, SInt>();

  return range(groups).flatMap((group) => {
    const operands = new Map<Read | undefined, Int>(
      reads.map((read, index) => [read, samples[group]![index]!]),
    );
    return duties.map((multipliers, lane) => {
      const wire = groups * lanes === 1 ? m : m.scope(`wire${group * lanes + lane}`);
      const products = multipliers.map((duty, index) => {
        if ((duty.near ?? duty.far) === undefined) return sint(1).zero;
        const scope = wire.scope(`mult${index}`);
        const request = { words: duty.words, at, bank: banks[group]![lane]! };
        const tap = shared.get(duty) ?? coefficient(scope, plan, request, bus);
        if (config.bankBits === 0) shared.set(duty, tap);
        const pair = { near: operands.get(duty.near), far: operands.get(duty.far) };
        return product(scope, plan, pair, tap);
      });
      return result(wire, plan, sequencer.issues, products);
    });
  });
}
