import { bool, inDomain, input, output, uint } from '@ip/hdl';
import type { Bool, DomainSpecs, UInt } from '@ip/hdl';
import { linkPorts, userDomains } from '@ip/rapidio';
import type { InputPin, LinkPorts, OutputPin } from '@ip/rapidio';
import type { Config } from '../config.js';
import { channelCount } from './channels.js';

export const domains = (): DomainSpecs => ({
  tx: { clock: 'txclk', reset: { name: 'txreset_n', activeLow: true, async: true } },
  rx: { clock: 'rxclk', reset: { name: 'rxreset_n', activeLow: true, async: true } },
  ...userDomains,
});

type DpaPorts = Record<'lvdsLocked', InputPin<UInt>> &
  Record<'bitSlipReset' | 'rxdpa_locked' | 'rxlvds_ch_locked', OutputPin<Bool>>;

export type Ports = LinkPorts &
  Record<'txBits' | 'bitSlip', OutputPin<UInt>> &
  Record<'rxBits', InputPin<UInt>> &
  Record<'lvds_rx_pll_areset' | 'pllLocked', InputPin<Bool>> &
  Record<'train_done' | 'pllReset' | 'rxpll_locked', OutputPin<Bool>> &
  Partial<DpaPorts>;

export function ports(c: Config): Ports {
  const line = uint(channelCount * c.factor);
  return {
    ...linkPorts(c),
    txBits: output(line),
    train_done: output(bool),
    rxBits: inDomain('rx', input(line)),
    bitSlip: inDomain('rx', output(uint(channelCount))),
    lvds_rx_pll_areset: inDomain(null, input(bool)),
    pllReset: inDomain(null, output(bool)),
    pllLocked: inDomain(null, input(bool)),
    rxpll_locked: inDomain(null, output(bool)),
    ...(c.dpa && {
      lvdsLocked: inDomain('rx', input(uint(channelCount))),
      bitSlipReset: inDomain('rx', output(bool)),
      rxdpa_locked: inDomain('rx', output(bool)),
      rxlvds_ch_locked: inDomain('rx', output(bool)),
    }),
  };
}
