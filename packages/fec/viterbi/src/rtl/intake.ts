// From the sink's pins to steps that carry their packet's settings.
import { range } from '@ip/common';
import { anyOf, bool, mux, pack, select, uint, vec } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt } from '@ip/hdl';
import { minTraceback } from '../params.js';
import { byCode, isTcm } from './code-sets.js';
import { framer, type Word } from './framer.js';
import type { Plan } from './plan.js';
import type { InputField, Inputs } from './ports.js';
import { sample, stepType, type Flow, type Received, type Step } from './step.js';

/** Clocks from a word on the pins to its step. */
export const intakeLatency = 2;

/** A setting as it is used, and whether it had to be replaced. */
interface Checked {
  readonly value: UInt;
  readonly isBad: Bool;
}

/** `value < limit` as a table, which is smaller and faster than a carry chain for few bits. */
function isBelow(value: UInt, limit: number): Bool {
  if (limit >= 2 ** value.width) return bool.of(true);
  return value.toBools().reduce((below, bit, place) => {
    return (limit >> place) % 2 === 1 ? bit.not().or(below) : bit.not().and(below);
  }, bool.of(false));
}

function checkedCode(plan: Plan, asked: UInt, width: number): Checked {
  const isBad = isBelow(asked, plan.codes.length).not();
  return { value: mux(isBad, 0, asked.truncate(width)), isBad };
}

function checkedDepth(plan: Plan, asked: UInt): Checked {
  const [isShort, isLong] = [
    isBelow(asked, minTraceback),
    isBelow(asked, plan.traceback + 1).not(),
  ];
  const value = mux(isShort, minTraceback, mux(isLong, plan.traceback, asked));
  return { value, isBad: isShort.or(isLong) };
}

function checkedRotation(plan: Plan, asked: UInt, code: UInt): Checked {
  const isBad = byCode(plan, code, ({ polynomials }) => isBelow(asked, polynomials.length).not());
  const isUsed = isTcm(plan, code).not();
  return { value: mux(isUsed.and(isBad.not()), asked, 0), isBad: isUsed.and(isBad) };
}

function clampedMetric(asked: UInt): UInt {
  return asked.width === 0 ? asked : mux(asked.msb, 2 ** (asked.width - 1), asked);
}

/** Rotates a code set's lanes for node synchronisation, and erases those that it lacks. */
function arrange(plan: Plan, received: Received, code: UInt, rotation: UInt): Received {
  const turned = <S extends Signal>(items: readonly S[], count: number): S[] =>
    items.map((item, lane) => {
      if (lane >= count || rotation.width === 0) return item;
      return select(
        rotation,
        range(count).map((by) => items[(lane + by) % count]!),
      );
    });
  return byCode(plan, code, ({ polynomials: { length } }) => {
    const erased = turned(received.erased.toBools(), length);
    return received.with({
      symbols: turned(received.symbols.items, length),
      erased: pack(erased.map((flag, lane) => (lane < length ? flag : bool.of(true)))),
    });
  });
}

export interface Intake {
  readonly steps: Flow<Step>;
  readonly error: UInt;
}

export function intake(m: Builder, plan: Plan, arriving: Word, pins: Inputs): Intake {
  const type = stepType(plan);
  const blank = type.zero;
  const held = (field: InputField): UInt => m.delay(field, pins[field]);
  const word = {
    valid: m.delay('word_valid', arriving.valid, { reset: false }),
    sop: m.delay('sop', arriving.sop),
    eop: m.delay('eop', arriving.eop),
  };
  const { isTaken, first, last, restarts, faults } = framer(m, plan, word);

  const opens = m.name('opens', word.valid.and(restarts));
  const code = checkedCode(plan, held('sel_code'), blank.tag.code.width);
  const rotation = checkedRotation(plan, held('state_node_sync'), code.value);
  const depth = plan.isContinuous ? undefined : checkedDepth(plan, held('tb_length'));
  const isMisset = anyOf([code.isBad, rotation.isBad, depth?.isBad ?? bool.of(false)]);
  const error = m.reg('misuse', uint(faults.length + 1), { reset: 0 });
  error.next(error.or(pack([...faults, opens.and(isMisset)])));

  const endsAtGiven = word.eop.and(held('tb_type').any());
  const endState = mux(endsAtGiven, held('tr_init_state').extend(plan.stateBits), 0);
  const tag = blank.tag.with({
    first: m.delay('first', first),
    last: plan.isContinuous ? false : m.delay('last', last),
    restarts: m.delay('restarts', restarts),
    isStored: true,
    code: sample(m, 'code', opens, code.value),
    depth: depth === undefined ? plan.traceback : sample(m, 'depth', opens, depth.value),
    endState: m.delay('end_state', endState),
  });
  const received = blank.received.with({
    symbols: m.delay('symbols', held('rr')).as(vec(uint(plan.softBits), plan.fields)),
    erased: m.delay('erased', held('eras_sym')),
  });
  const payload = type.of({
    tag,
    received: arrange(plan, received, tag.code, sample(m, 'rotation', opens, rotation.value)),
    start: {
      state: sample(m, 'start_state', opens, held('bm_init_state')),
      metric: sample(m, 'start_metric', opens, clampedMetric(held('bm_init_value'))),
    },
  });
  const valid = m.delay('step_valid', isTaken, { reset: false });
  return { steps: { valid, payload: m.name('step', payload) }, error };
}
