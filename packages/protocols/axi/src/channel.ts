// What the five channels of AXI4-Lite and the one of AXI4-Stream have in common.
import { checkStream } from '@ip/bench';
import { bool, type Bool, type Builder, type Signal } from '@ip/hdl';

export interface ChannelLines {
  readonly valid: Bool;
  readonly ready: Bool;
  readonly payload: Signal;
}

/** Valid is low on the first clock after reset, and a beat is not withdrawn or changed. */
export function checkChannel(m: Builder, name: string, lines: ChannelLines): void {
  const wasInReset = m.delay(`${name}_was_in_reset`, bool.of(false), { reset: true });
  m.assert(wasInReset.and(lines.valid).not(), `${name}: valid was high as reset ended`);
  checkStream(m, name, lines);
}
