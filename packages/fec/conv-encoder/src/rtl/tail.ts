import { streamOf, type Stream } from '@ip/blocks';
import { mux, reg, uintUpTo, type Builder } from '@ip/hdl';
import type { EncoderConfig } from '../params.js';
import { byCode, stepType, type Step } from './types.js';

/** Adds the zero steps that bring each block back to state 0. The input waits meanwhile. */
export function withTail(m: Builder, input: Stream<Step>, config: EncoderConfig): Stream<Step> {
  const step = input.payload;
  const { left, blockCode } = m.regs({
    left: reg(uintUpTo(config.maxConstraintLength - 1), { reset: 0 }),
    blockCode: reg(step.codeSet.type),
  });
  const { flushing } = m.named({ flushing: left.ne(0) });
  const steps = streamOf(m, 'steps', {
    valid: flushing.or(input.valid),
    payload: stepType(config).of({
      data: mux(flushing, 0, step.data),
      first: flushing.not().and(step.first),
      last: left.eq(1),
      codeSet: mux(flushing, blockCode, step.codeSet),
      start: 0,
    }),
  });
  input.ready.set(steps.ready.and(flushing.not()));

  m.when(flushing.and(steps.ready), () => left.next(left.subWrap(1)));
  m.when(input.fire.and(step.last), () => {
    left.next(byCode(config, step.codeSet, (code) => left.type.of(code.constraintLength - 1)));
    blockCode.next(step.codeSet);
  });
  return steps;
}
