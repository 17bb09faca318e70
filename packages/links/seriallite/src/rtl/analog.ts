// Settings that only the transceiver uses: constants, or buses that pass through.
import { range } from '@ip/common';
import { input, output, pack, uint } from '@ip/hdl';
import type { Inside, PortSpec, UInt, Wire } from '@ip/hdl';
import type { Config } from '../config.js';
import { signalThresholds, swings, terminations } from '../rules.js';

export const controlBuses = ['tx_vodctrl', 'tx_preemphasisctrl', 'rx_equalizationctrl'] as const;
const constants = ['termination', 'tx_bandwidth', 'rx_bandwidth', 'signal_threshold'] as const;
type ControlBus = (typeof controlBuses)[number];
type Constant = (typeof constants)[number];

export type AnalogPorts = Record<ControlBus, PortSpec<UInt, Wire<UInt>> | undefined> &
  Record<`phy_${ControlBus | Constant}`, PortSpec<Wire<UInt>, UInt>>;

const equalizationCodes = [0b000, 0b010, 0b100, 0b101, 0b111];
const bandwidths = ['low', 'medium', 'high'];

/** The code of every lane, or undefined for a bus. */
function laneCodes(c: Config): Record<ControlBus, number | undefined> {
  const { vodMv = c.terminationOhm === 100 ? 1000 : 1200, preEmphasis, equalization } = c;
  return {
    tx_vodctrl: vodMv === 'dynamic' ? undefined : swings[c.terminationOhm]!.indexOf(vodMv),
    tx_preemphasisctrl: preEmphasis === 'dynamic' ? undefined : preEmphasis,
    rx_equalizationctrl: equalization === 'dynamic' ? undefined : equalizationCodes[equalization],
  };
}

export function analogPorts(c: Config): AnalogPorts {
  const [bus, fixed] = [uint(3 * c.lanes), laneCodes(c)];
  return Object.fromEntries([
    ...controlBuses.map((name) => [name, fixed[name] === undefined ? input(bus) : undefined]),
    ...controlBuses.map((name) => [`phy_${name}`, output(bus)]),
    ...constants.map((name) => [`phy_${name}`, output(uint(2))]),
  ]) as AnalogPorts;
}

export function driveAnalog(io: Inside<AnalogPorts>, c: Config): void {
  const fixed = laneCodes(c);
  for (const name of controlBuses) {
    io[`phy_${name}`].set(io[name] ?? pack(range(c.lanes).map(() => uint(3).of(fixed[name]!))));
  }
  io.phy_termination.set(terminations.indexOf(c.terminationOhm));
  io.phy_tx_bandwidth.set(bandwidths.indexOf(c.txPllBandwidth));
  io.phy_rx_bandwidth.set(bandwidths.indexOf(c.rxPllBandwidth));
  io.phy_signal_threshold.set(signalThresholds.indexOf(c.signalLossMv));
}
