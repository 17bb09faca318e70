import type { Harness } from '@ip/bench';
import { counter } from '@ip/blocks';
import type { Wrapper } from '@ip/core';
import { bool, mux, uintUpTo, type Bool, type Int, type UInt } from '@ip/hdl';
import type { FirDaConfig } from '../config.js';
import { drainClocks, planOf } from '../rtl/plan.js';
import type { FirDaOutside } from '../rtl/ports.js';
import { inputColumns, operations } from './codec.js';

export function quietClocks(config: FirDaConfig): number {
  return 2 * drainClocks(config) + (config.reloadable ? planOf(config).reloadClocks : 0);
}

/** The value when it counts, and its inverse when the core should ignore it. */
const onlyWhen = (counts: Bool, value: Int): Int => mux(counts, value, value.not());

/** High once the results of all samples so far have left, since a reload would drop them. */
function isDrained({ m }: Harness, config: FirDaConfig, takes: Bool): Bool {
  const clocks = drainClocks(config);
  const left = m.reg('drainLeft', uintUpTo(clocks), { reset: 0 });
  m.when(takes, () => left.next(clocks)).elseWhen(left.ne(0), () => left.next(left.subWrap(1)));
  return left.eq(0);
}

function checkChannel(
  { m }: Harness,
  name: string,
  pin: UInt,
  turns: { modulus: number; enable: Bool; clear?: Bool },
): void {
  const channel = counter(m, `${name}_expected`, turns);
  m.when(turns.enable, () => m.assert(pin.eq(channel.value), `${name} names the wrong channel`));
}

function captureOutputs(h: Harness, dut: FirDaOutside): Record<string, Int> {
  const data = (dut.DOUT ?? dut.DOUT_Q)!;
  const row: Record<string, Int> = { ...(dut.DOUT_I && { centre: dut.DOUT_I }), data };
  h.capture('output', dut.RDY, row);
  h.mark('output', dut.RDY);
  return row;
}

function watchOutputs(h: Harness, dut: FirDaOutside, config: FirDaConfig): void {
  const row = captureOutputs(h, dut);
  if (!config.registerOutput) return;

  for (const [name, value] of Object.entries(row)) {
    const isHeld = value.eq(h.m.delay(`${name}_earlier`, value));
    h.m.assert(isHeld.or(dut.RDY), 'the registered output changed without RDY');
  }
}

/** A wrapper times the strobes itself, and starts a reload when its first word comes. */
function connectWrapped(
  h: Harness,
  dut: FirDaOutside,
  config: FirDaConfig,
  wrapper: Wrapper,
): void {
  const rows = h.feed('input', inputColumns(config));
  const { data, operation, word } = rows.payload;
  const offers = (code: number): Bool =>
    rows.valid.and(operation?.eq(code) ?? code === operations.sample);

  dut.ND.set(offers(operations.sample));
  dut.DIN.set(data!);
  const takes = dut.ND.and(dut.RFD);
  h.mark('input', takes);

  dut.COEF_LD?.set(offers(operations.startReload));
  dut.LD_WE?.set(offers(operations.word));
  dut.LD_DIN?.set(word!);
  rows.ready.set(takes.or(dut.COEF_LD?.or(wrapper.send('reload', dut.LD_WE!)) ?? false));

  captureOutputs(h, dut);
  if (!config.hasChannelSelect) return;
  checkChannel(h, 'SEL_O', dut.SEL_O!, { modulus: config.channels, enable: dut.RDY });
}

export function connect(
  h: Harness,
  dut: FirDaOutside,
  config: FirDaConfig,
  wrapper?: Wrapper,
): void {
  if (wrapper !== undefined) return connectWrapped(h, dut, config, wrapper);
  const rows = h.feed('input', inputColumns(config));
  const { data, operation, word } = rows.payload;
  const isIdle = h.m.name('isIdle', h.stall('idle'));
  h.mayHoldUp(isIdle);
  // A core without RST is already running while the harness is in reset.
  const isOffered = rows.valid.and(isIdle.or(h.m.domain.inReset).not());
  const offers = (code: number): Bool =>
    isOffered.and(operation?.eq(code) ?? code === operations.sample);

  // ND does not wait for RFD, so every run also shows that ND alone is ignored.
  dut.ND.set(offers(operations.sample));
  const takes = h.m.name('takes', dut.ND.and(dut.RFD));
  dut.DIN.set(onlyWhen(takes, data!));
  h.mark('input', takes);

  dut.COEF_LD?.set(offers(operations.startReload).and(isDrained(h, config, takes)));
  dut.LD_WE?.set(offers(operations.word));
  dut.LD_DIN?.set(onlyWhen(dut.LD_WE!, word!));
  rows.ready.set(takes.or(dut.COEF_LD?.or(dut.LD_WE!) ?? bool.of(false)));

  watchOutputs(h, dut, config);
  if (config.hasChannelSelect) {
    const turns = { modulus: config.channels, clear: dut.COEF_LD };
    checkChannel(h, 'SEL_I', dut.SEL_I!, { ...turns, enable: takes });
    checkChannel(h, 'SEL_O', dut.SEL_O!, { ...turns, enable: dut.RDY });
  }
}
