import { synchronize, synchronizePulse } from '@ip/blocks';
import { anyOf, bool, defineModule, type Bool, type Builder, type Inside } from '@ip/hdl';
import { AirBus, linkLayer, pulseOf } from '@ip/rapidio';
import type { Config } from '../config.js';
import { alignChannels } from './aligner.js';
import { splitChannels, wordsOf } from './channels.js';
import { classifyWords, type Classified } from './classify.js';
import { trainInput, type InputTraining, type TrainingInputs } from './input-training.js';
import { domains, ports, type Ports } from './ports.js';
import { isClockPresent } from './presence.js';
import { extractSymbols, portControl } from './registers.js';
import { pace } from './throttle.js';
import { transmitter } from './transmitter.js';

type Receiver = InputTraining & { readonly words: Classified[]; readonly isAligned: Bool };

function receiver(
  m: Builder,
  io: Inside<Ports>,
  c: Config,
  inputs: Omit<TrainingInputs, 'isAligned'> & { isHeld: Bool },
): Receiver {
  const areLocked = io.lvdsLocked?.all() ?? bool.of(true);
  const isUnlocked = anyOf([
    synchronize(m, 'pll_is_locked', io.pllLocked, { reset: false }).not(),
    synchronize(m, 'pll_is_reset', io.lvds_rx_pll_areset, { reset: true }),
    pulseOf(m, 'channels_are_locked', areLocked).not(),
  ]);
  const { isPattern, restarts } = m.wires({ isPattern: bool, restarts: bool });
  const channels = splitChannels(io.rxBits);
  const aligner = alignChannels(m.scope('aligner'), c, { channels, isPattern, restarts });
  const { isAligned } = aligner;
  const words = classifyWords(m, wordsOf(aligner.channels));
  const training = trainInput(m.scope('training'), words, { ...inputs, isAligned });
  isPattern.set(training.isPattern);
  restarts.set(anyOf([isUnlocked, inputs.isHeld, training.loses]));

  io.bitSlip.set(aligner.bitSlip);
  io.bitSlipReset?.set(aligner.bitSlipReset);
  io.rxdpa_locked?.set(isAligned);
  io.rxlvds_ch_locked?.set(areLocked);
  io.pllReset.set(io.lvds_rx_pll_areset);
  io.rxpll_locked.set(io.pllLocked.and(io.lvds_rx_pll_areset.not()));
  return { ...training, words, isAligned };
}

/** Events that come while one is crossing merge with it. */
function crossEvent(from: Builder, to: Builder, name: string, event: Bool): Bool {
  const goes = from.wire(`${name}_goes`, bool);
  const { pulse, ready } = synchronizePulse(from, name, goes, { to: to.domain });
  goes.set(event.and(ready));
  return pulse;
}

export function rtl(m: Builder, io: Inside<Ports>, c: Config): void {
  const rx = m.in('rx');
  const scoped = (name: string): Record<'rx' | 'tx', Builder> => ({
    rx: rx.scope(name),
    tx: m.scope(name),
  });
  const bus = new AirBus(m, io);
  const link = linkLayer(m, io, c, { bus, rx });
  portControl(m, bus, link.tx);

  const isPresent = isClockPresent(scoped('presence'));
  const mustRealign = m.reg('must_realign', bool, { reset: false });
  const isDeaf = m.name('is_deaf', anyOf([isPresent.not(), link.tx.isDisabled, mustRealign]));
  const { isUp, asks } = m.wires({ isUp: bool, asks: bool });
  const input = receiver(rx.scope('rx'), io, c, {
    isUp: synchronize(rx, 'output_is_up', isUp, { reset: false }),
    asks: crossEvent(m, rx, 'asks', asks),
    isHeld: synchronize(rx, 'input_is_held', pulseOf(m, 'holds_input', isDeaf), { reset: false }),
  });
  link.rx.isOn.set(input.isOn);
  link.rx.columns.forEach((column, n) => column.set(input.columns[n]!));
  extractSymbols(scoped('extraction'), bus, input.words, input.isOn);

  const wasAligned = synchronize(m, 'is_aligned', input.isAligned, { reset: false });
  mustRealign.next(wasAligned.and(mustRealign.or(link.tx.missesResponse)));
  // The input says so only some clocks later, or with no receive clock never.
  const isAligned = wasAligned.and(isDeaf.not());
  const hasIdle = synchronize(m, 'has_idle', input.hasIdle, { reset: false }).and(isAligned);
  const output = transmitter(m.scope('tx'), c, {
    link: link.tx,
    bus,
    isAligned,
    hasIdle,
    wantsBurst: crossEvent(rx, m, 'wants_burst', input.wantsBurst),
    isPacing: pace(scoped('throttle'), c, input.words, { isOn: input.isOn, hasIdle }),
  });
  isUp.set(output.isUp);
  asks.set(output.asks);
  link.tx.isUninitialized.set(isAligned.not());
  link.tx.isPresent.set(isPresent);
  io.txBits.set(output.bits);
  io.train_done.set(pulseOf(m, 'train_done', isUp.and(pulseOf(m, 'was_up', isUp).not())));
  bus.finish();
}

/** The port as a module, for a far end. */
export const portModule = defineModule({ name: 'rapidio_parallel', domains, ports, rtl });
