import { range } from '@ip/common';
import { anyOf, bool, mux, type Bool, type Builder, type UInt } from '@ip/hdl';

/** What follows a packet's header: a beat, the end of the packet, or neither. */
export interface Content {
  readonly valid: Bool;
  readonly closes: Bool;
  readonly data: UInt;
}

/**
 * Delays content by the `clocks` that a heading takes. The first gap that empties the delay, which
 * is the next horizontal blanking, takes it out again.
 */
export function waitForHeading(
  m: Builder,
  content: Content,
  heading: { begins: Bool; isOn: Bool; clocks: number },
): Content {
  const isDelayed = m.reg('is_delayed', bool, { reset: false });
  const { valid, closes, data } = content;
  const stages = [{ valid: valid.and(isDelayed), closes: closes.and(isDelayed), data }];
  for (const stage of range(heading.clocks)) {
    const earlier = stages[stage]!;
    stages.push({
      valid: m.delay(`valid${stage}`, earlier.valid, { reset: false }),
      closes: m.delay(`closes${stage}`, earlier.closes, { reset: false }),
      data: m.delay(`data${stage}`, earlier.data),
    });
  }
  const late = stages.pop()!;
  const inside = stages.flatMap((stage) => [stage.valid, stage.closes]);
  isDelayed.next(anyOf([heading.begins, heading.isOn, ...inside]));
  return m.named({
    valid: mux(isDelayed, late.valid, valid),
    closes: mux(isDelayed, late.closes, closes),
    data: mux(isDelayed, late.data, data),
  });
}
