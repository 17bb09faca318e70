import { synchronize } from '@ip/blocks';
import { anyOf, bool, type Bool, type Builder } from '@ip/hdl';
import type { Config } from '../params.js';
import { stateTimer } from './delays.js';
import { analogSettings, type Pins } from './ports.js';

const steps = ['reset', 'txPll', 'settling', 'gxbPll', 'frequency', 'recovering', 'ready'] as const;

/** Brings the transceiver out of reset. The transmitter never waits for the receiver's lock. */
export function sequenceResets(
  m: Builder,
  io: Pins,
  c: Config,
): Record<'isTransmitterReady' | 'isReceiverReady', Bool> {
  const lock = (name: string, pin: Bool | undefined): Bool =>
    pin === undefined ? bool.of(true) : synchronize(m, name, pin, { reset: false });
  const txPll = lock('tx_pll', io.txpll_lock);
  const gxbPll = lock('gxb_pll', io.gxbpll_lock);
  const frequency = lock('frequency', io.rx_freqlocked);

  const state = m.fsm('step', steps);
  const isPast = (step: (typeof steps)[number]): Bool =>
    anyOf(steps.slice(steps.indexOf(step) + 1).map((later) => state.eq(later)));
  const passed = stateTimer(m, c, ['pll', 'recovery'], {
    state,
    restarts: bool.of(false),
    isShortened: io.simulation_speedup,
  });
  m.switch(state, {
    reset: () => state.next('txPll'),
    txPll: () => m.when(txPll, () => state.next('settling')),
    settling: () => m.when(passed.pll, () => state.next('gxbPll')),
    gxbPll: () => m.when(gxbPll, () => state.next('frequency')),
    frequency: () => m.when(frequency, () => state.next('recovering')),
    recovering: () => m.when(passed.recovery, () => state.next('ready')),
  });
  m.when(isPast('frequency').and(frequency.not()), () => state.next('frequency'));
  const losesPll = isPast('txPll').and(txPll.not()).or(isPast('gxbPll').and(gxbPll.not()));
  m.when(losesPll, () => state.next('reset'));

  const until = (step: (typeof steps)[number]): Bool =>
    m.delay(`holds_${step}`, isPast(step).not(), { reset: true });
  const [holdsTransmitter, holdsReceiver] = [until('gxbPll'), until('recovering')];
  io.txpll_areset?.set(until('reset'));
  io.gxbpll_areset.set(until('settling'));
  io.txdigitalreset.set(holdsTransmitter);
  io.rxanalogreset.set(holdsTransmitter);
  io.rxdigitalreset.set(holdsReceiver);
  io.txpll_locked?.set(txPll);
  io.gxbpll_locked.set(gxbPll);
  for (const [given, passedOn] of analogSettings) io[passedOn].set(io[given]);
  return { isTransmitterReady: holdsTransmitter.not(), isReceiverReady: holdsReceiver.not() };
}
