import type { Harness } from '@ip/bench';
import { counter } from '@ip/blocks';
import { uintUpTo } from '@ip/hdl';
import type { SerialFirConfig } from '../config.js';
import type { SerialFirOutside } from '../rtl/ports.js';

/** Fails the simulation when either side breaks a rule of the pins. */
export function checkPins(h: Harness, dut: SerialFirOutside, config: SerialFirConfig): void {
  const m = h.m.scope('rule');
  const { inputPeriod } = config;

  const sinceInput = m.reg('sinceInput', uintUpTo(inputPeriod), { reset: inputPeriod });
  const isDue = sinceInput.eq(inputPeriod);
  m.when(dut.irdy, () => {
    m.assert(isDue, `irdy came less than ${inputPeriod} clocks after the last, and is ignored`);
    sinceInput.next(1);
  }).elseWhen(isDue.not(), () => sinceInput.next(sinceInput.addWrap(1)));

  const wasReady = m.delay('wasReady', dut.ordy, { reset: false });
  const earlier = m.delay('earlier', dut.dout, { reset: 0 });
  m.assert(dut.ordy.and(wasReady).not(), 'ordy was high for more than one clock');
  m.assert(dut.ordy.or(dut.dout.eq(earlier)), 'dout changed without ordy');
  m.assert(dut.ordy.or(dut.real_out?.not() ?? true), 'real_out was high without ordy');
}

export function checkParts(h: Harness, dut: SerialFirOutside): void {
  if (dut.real_out === undefined) return;
  const m = h.m.scope('rule');
  const part = counter(m, 'part', { modulus: 2, enable: dut.ordy });
  const isMarked = dut.real_out.eq(part.isLast.not());
  m.assert(isMarked.or(dut.ordy.not()), 'real_out does not mark a real part');
}
