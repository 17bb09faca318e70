import type { Fields, FieldTypes } from '../language/aggregates.js';
import type { Builder } from '../language/builder.js';
import { concat, mux } from '../language/combinators.js';
import { currentDraft } from '../language/draft.js';
import { local } from '../language/nodes.js';
import { bool, uint, type Bool, type Signal, type Type } from '../language/signal.js';
import { build } from './build.js';
import { Planner, type Plan } from './plan.js';
import { trace, traceAlone, type Logic, type LogicBody } from './trace.js';

export interface PipelineOptions<In extends Fields> {
  readonly inputs: In;
  /** The registers on every path. The last one drives the outputs. */
  readonly latency: number;
  /** Whether a reset makes the outputs zero until the first result of inputs that follow it. */
  readonly clears?: boolean;
}

export function stageCountOf(latency: number): number {
  if (Number.isInteger(latency) && latency >= 0) return Math.max(latency, 1);
  throw new RangeError(`a latency is a whole number, 0 or more, not ${latency}`);
}

/** High from `clocks` enabled clocks after a reset. */
function isFilled(m: Builder, clocks: number): Bool {
  if (clocks === 0) return bool.of(true);
  const filled = m.reg('filled', uint(clocks), { reset: 0 });
  filled.next(concat(filled, bool.of(true)).truncate(clocks));
  return filled.msb;
}

/** Clearing only the last stage leaves the others free to go into DSP blocks and RAM. */
function outputRegisters(
  m: Builder,
  { latency, clears = false }: PipelineOptions<Fields>,
): (name: string, value: Signal) => Signal {
  if (latency === 0) return (_, value) => value;
  const last = m.scope(`s${latency}`);
  if (!clears) {
    return (name, value) => (value.constant === undefined ? last.delay(name, value) : value);
  }
  const filled = isFilled(m, latency - 1);
  return (name, value) => {
    const { zero } = value.type;
    return value.constant === 0n
      ? value
      : last.delay(name, mux(filled, value, zero), { reset: zero });
  };
}

function outputsOf<Out>(logic: Logic, valueOf: (index: number) => Signal): Out {
  return Object.fromEntries(logic.outputs.map(({ name }, index) => [name, valueOf(index)])) as Out;
}

/**
 * Builds logic that is described without registers, cut into exactly `latency` stages that take
 * about equal time. Of the places where a cut may go, it takes the one with the fewest bits.
 */
export function pipeline<In extends Fields, Out extends Fields>(
  m: Builder,
  name: string,
  options: PipelineOptions<In>,
  body: LogicBody<In, Out>,
): Out {
  const count = stageCountOf(options.latency);
  const { path, faults } = currentDraft();
  const types = Object.entries(options.inputs).map(([key, { type }]) => [key, type]);

  const earlierFaults = faults.length;
  const logic = trace(`${path}.${name}`, Object.fromEntries(types) as FieldTypes<In>, body, faults);
  if (faults.length > earlierFaults) {
    return outputsOf(logic, (index) => logic.outputs[index]!.type.zero);
  }
  return buildPlanned(m.scope(name), new Planner(logic).plan(count), options);
}

/** Like `pipeline`, for logic that is built many times: its cuts are worked out once, here. */
export function planPipeline<In extends Fields, Out extends Fields>(
  types: FieldTypes<In>,
  options: Omit<PipelineOptions<In>, 'inputs'>,
  body: LogicBody<In, Out>,
): (m: Builder, name: string, inputs: In) => Out {
  const plan = new Planner(traceAlone(types, body)).plan(stageCountOf(options.latency));

  return (m, name, given) => {
    const checked = Object.entries<Type>(types).map(([key, type]) => [key, type.of(given[key]!)]);
    const inputs = Object.fromEntries(checked) as In;
    return buildPlanned(m.scope(name), plan, { ...options, inputs });
  };
}

function buildPlanned<Out>(scope: Builder, plan: Plan, options: PipelineOptions<Fields>): Out {
  const { logic } = plan;
  const inputs = [...logic.inputs].map(
    ([key, node]) => [node, local(options.inputs[key]!.node)] as const,
  );
  const results = build(scope, plan, stageCountOf(options.latency), new Map(inputs));
  const register = outputRegisters(scope, options);
  return outputsOf(logic, (index) => {
    const { name: key, type } = logic.outputs[index]!;
    return register(key, type.signalOf(results[index]!));
  });
}
