import { bool, inDomain, input, output, uint } from '@ip/hdl';
import type { Bool, DomainSpecs, Inside, UInt } from '@ip/hdl';
import { linkPorts, userDomains } from '@ip/rapidio';
import type { InputPin, LinkPorts, OutputPin } from '@ip/rapidio';
import type { Config } from '../params.js';

/** The transceiver's settings, each with the output to which it passes. */
export const analogSettings = [
  ['tx_preemphasisctrl', 'gxb_preemphasis'],
  ['rx_equalizerctrl', 'gxb_equalizer'],
  ['tx_vodctrl', 'gxb_vod'],
] as const;

type Reset = 'gxbpll_areset' | 'txdigitalreset' | 'rxanalogreset' | 'rxdigitalreset';
type Setting = (typeof analogSettings)[number];

export type Ports = LinkPorts &
  Record<'rxBits' | 'signalDetect' | Setting[0], InputPin<UInt>> &
  Record<'txBits' | 'txEnable' | Setting[1], OutputPin<UInt>> &
  Record<'simulation_speedup' | 'gxbpll_lock' | 'rx_freqlocked', InputPin<Bool>> &
  Record<Reset | 'gxbpll_locked' | 'port_initialized' | 'char_err', OutputPin<Bool>> &
  Record<'txpll_lock', InputPin<Bool> | undefined> &
  Record<'txpll_areset' | 'txpll_locked', OutputPin<Bool> | undefined>;

export type Pins = Inside<Ports>;

export const domains = (): DomainSpecs => ({
  tx: { clock: 'clk', reset: { name: 'reset_n', activeLow: true, async: true } },
  rx: { clock: 'rxclk' },
  ...userDomains,
});

export function ports(c: Config): Ports {
  const line = uint(10 * c.groups * c.lanes);
  const setting = uint(3 * c.lanes);
  const lock = inDomain(null, input(bool));
  const hasTxPll = c.lanes === 1;
  return {
    txBits: output(line),
    txEnable: output(uint(c.lanes)),
    rxBits: inDomain('rx', input(line)),
    signalDetect: inDomain(null, input(uint(c.lanes))),
    ...linkPorts(c),
    char_err: inDomain('rx', output(bool)),
    port_initialized: output(bool),
    simulation_speedup: input(bool),
    txpll_lock: hasTxPll ? lock : undefined,
    gxbpll_lock: lock,
    rx_freqlocked: lock,
    txpll_locked: hasTxPll ? output(bool) : undefined,
    gxbpll_locked: output(bool),
    txpll_areset: hasTxPll ? output(bool) : undefined,
    gxbpll_areset: output(bool),
    txdigitalreset: output(bool),
    rxanalogreset: output(bool),
    rxdigitalreset: output(bool),
    tx_preemphasisctrl: input(setting),
    rx_equalizerctrl: input(setting),
    tx_vodctrl: input(setting),
    gxb_preemphasis: output(setting),
    gxb_equalizer: output(setting),
    gxb_vod: output(setting),
  };
}
