import { synchronize, synchronizeReset } from '@ip/blocks';
import { bool, concat, defineModule, type Bool, type Builder, type UInt } from '@ip/hdl';
import { addresses, AirBus, linkLayer, pulseOf, type TransmitSide } from '@ip/rapidio';
import type { Config } from '../params.js';
import { initialize, type Mode } from './initialization.js';
import { domains, ports, type Pins } from './ports.js';
import { receiveLanes } from './rx/index.js';
import { sequenceResets } from './sequencer.js';
import { transmitLanes } from './tx/index.js';

const { PCTRL0 } = addresses;

/** Declares what software writes to PCTRL0. A new override restarts the port. */
function portControl(bus: AirBus, link: TransmitSide): { override: UInt; overrides: Bool } {
  const override = bus.field('override', PCTRL0, 24, 3, 0);
  link.isDisabled.set(bus.flag('port_is_disabled', PCTRL0, 23, false));
  link.isOutputEnabled.set(bus.flag('output_is_enabled', PCTRL0, 22, true));
  link.isInputEnabled.set(bus.flag('input_is_enabled', PCTRL0, 21, true));
  link.skipsChecks.set(bus.flag('skips_checks', PCTRL0, 20, false));
  bus.flag('takes_multicast', PCTRL0, 19, false);
  return { override, overrides: bus.writes(PCTRL0).and(bus.data.slice(26, 24).ne(override)) };
}

function showWidths(bus: AirBus, c: Config, { isInitialized, isNarrow, usesLane2 }: Mode): void {
  bus.show(PCTRL0, 30, bool.of(c.lanes === 4));
  bus.show(PCTRL0, 27, concat(isInitialized.and(isNarrow.not()), usesLane2));
  bus.show(PCTRL0, 0, bool.of(true));
}

export function rtl(m: Builder, io: Pins, c: Config): void {
  const unreset = m.in('rx');
  const rxReset = synchronizeReset(unreset, 'rx_reset', m.domain.inReset);
  const rx = unreset.in(unreset.domain.withReset(rxReset, { async: true }));
  const crossing =
    (to: Builder) =>
    (name: string, level: Bool): Bool =>
      level.constant === undefined ? synchronize(to, name, level, { reset: false }) : level;
  const [toTx, toRx] = [crossing(m.scope('from_rx')), crossing(rx.scope('from_tx'))];

  const bus = new AirBus(m, io);
  const link = linkLayer(m, io, c, { bus, rx });
  const { override, overrides } = portControl(bus, link.tx);
  const { isTransmitterReady, isReceiverReady } = sequenceResets(m.scope('sequencer'), io, c);

  const seen = m.wires({ sync0: bool, sync2: bool, isAligned: bool });
  const mode = initialize(m.scope('init'), c, {
    hasSync: [seen.sync0, seen.sync2],
    isAligned: seen.isAligned,
    override,
    restarts: overrides.or(isTransmitterReady.not()),
    isShortened: io.simulation_speedup,
  });
  const isListening = pulseOf(m, 'is_listening', isReceiverReady.and(mode.isSilent.not()));
  const isActive = pulseOf(m, 'is_active', mode.isInitialized.and(link.tx.isDisabled.not()));
  const status = receiveLanes(rx.scope('rx'), io, c, {
    link: link.rx,
    mode: {
      isListening: toRx('is_listening', isListening),
      mayReceive: toRx('is_active', isActive),
      isNarrow: toRx('is_narrow', mode.isNarrow),
      usesLane2: toRx('uses_lane2', mode.usesLane2),
    },
  });

  // The receive clock may stop with its lock, and leave these as they were.
  const trusted = (name: string, level: Bool = bool.of(false)): Bool =>
    toTx(name, level).and(isListening);
  seen.sync0.set(trusted('sync0', status.hasSync[0]));
  seen.sync2.set(trusted('sync2', status.hasSync[2]));
  seen.isAligned.set(trusted('is_aligned', status.isAligned));
  transmitLanes(m.scope('tx'), io, c, {
    link: link.tx,
    mode,
    maySend: isActive.and(mode.isInitialized),
    heardOne: toTx('heard_one', status.heardOne),
    heardSeven: toTx('heard_seven', status.heardSeven),
  });

  link.tx.isUninitialized.set(link.tx.isUp.not());
  link.tx.isPresent.set(false);
  io.port_initialized.set(mode.isInitialized);
  showWidths(bus, c, mode);
  bus.finish();
}

export const portModule = defineModule({ name: 'rapidio_serial_port', domains, ports, rtl });
