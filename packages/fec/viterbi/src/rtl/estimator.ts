// Counts the received symbols that disagree with the decoded bits, encoded again.
import { counter, simpleRam } from '@ip/blocks';
import { concat, mux, pack, reduceTree, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import { byCode, encodedWord, isTcm } from './code-sets.js';
import type { Output } from './output.js';
import type { Plan } from './plan.js';
import { stepType, type Flow, type Step } from './step.js';

type Note = Struct<Record<'signs' | 'counts' | 'code' | 'start', UInt>>;

/** What the estimator needs of each step, kept in the ring until its bit leaves. */
export function noteType(plan: Plan): Note['type'] {
  const { tag, start } = stepType(plan).zero;
  const lanes = uint(plan.lanes);
  return struct({ signs: lanes, counts: lanes, code: tag.code.type, start: start.state.type });
}

function recall(m: Builder, plan: Plan, steps: Flow<Step>, { fetch }: Output): Note {
  const { tag, received, start } = steps.payload;
  const data = noteType(plan).of({
    signs: pack(received.symbols.items.slice(0, plan.lanes).map((symbol) => symbol.msb)),
    counts: mux(isTcm(plan, tag.code), 0, received.erased.not()),
    code: tag.code,
    start: start.state,
  });
  const enable = steps.valid.and(tag.isStored);
  const address = counter(m, 'address', { modulus: plan.ring, enable }).value;
  return simpleRam(m, 'received', {
    depth: plan.ring,
    write: { address, data, enable },
    read: fetch,
    style: 'block',
  });
}

export function estimator(
  m: Builder,
  plan: Plan,
  { steps, output, clear }: { steps: Flow<Step>; output: Output; clear: Bool },
): UInt {
  const { leaving } = output;
  const recalled = recall(m, plan, steps, output);

  // On the clock of `source_val`, the step is in these registers and the encoder is in `state`.
  const state = m.reg('state', uint(plan.stateBits));
  const isValid = m.delay('is_valid', leaving.valid, { reset: false });
  const opens = m.delay('opens', leaving.valid.and(leaving.sop), { reset: false });
  const bit = m.delay('bit', leaving.bit);
  const { signs, counts, code } = m.delay('step', recalled);
  const registerOf = (length: number): UInt => concat(bit, state.truncate(length - 1));
  m.when(isValid, () =>
    state.next(byCode(plan, code, (set) => registerOf(set.constraintLength).shr(1).extend(state))),
  );
  m.when(leaving.valid.and(leaving.sop), () =>
    state.next((plan.isTailBiting ? leaving.endState : recalled.start).extend(state)),
  );

  const sent = byCode(plan, code, (set) =>
    encodedWord(plan, set, registerOf(set.constraintLength)),
  );
  const wrong = m.name('wrong', mux(isValid, sent.xor(signs).and(counts), 0));
  const total = reduceTree(
    wrong.toBools().map((lane) => lane.bits),
    (a, b) => a.add(b),
  );
  const errors = m.delay('errors', total.resize(uintUpTo(plan.lanes)), { reset: 0 });
  const restarts = m.delay('restarts', opens, { reset: false });

  const count = m.reg('count', uint(plan.errorCountBits), { reset: 0 });
  count.next(mux(restarts, errors.extend(count), count.add(errors).saturate(count)));
  m.when(clear, () => count.next(0));
  return count;
}
