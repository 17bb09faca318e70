import { clog2 } from '@ip/common';
import { concat, pack, uint } from '@ip/hdl';
import type { Builder, Domain, Outside, UInt } from '@ip/hdl';
import { delayBits, type LinkHarness, type WireDecoder } from '@ip/link';
import { connectUsers, parallelTrace } from '@ip/rapidio';
import type { Config } from '../config.js';
import { splitChannels } from '../rtl/channels.js';
import { portModule } from '../rtl/index.js';
import type { Ports } from '../rtl/ports.js';
import { startClocks, timeoutClocks } from './shape.js';

type End = Outside<Ports>;

/** Each slip delays a channel by a bit, until it wraps after a clock's worth. */
function deserialize(m: Builder, lanes: readonly UInt[], to: End): void {
  const channels = lanes.map((lane, n) => {
    const slips = m.reg(`slips${n}`, uint(clog2(lane.width)), { reset: 0 });
    m.when(to.bitSlip.bit(n), () => slips.next(slips.addWrap(1)));
    m.when(to.bitSlipReset ?? false, () => slips.next(0));
    const before = m.delay(`before${n}`, lane, { reset: 0 });
    return concat(before, lane).shiftRight(slips).truncate(lane.width);
  });
  to.rxBits.set(m.delay('bits', pack(channels), { reset: 0 }));
  to.lvds_rx_pll_areset.set(false);
  to.pllLocked.set(true);
  to.lvdsLocked?.set(to.lvdsLocked.type.zero.not());
}

/** The cable of one direction. `link` is on the sender's clock, which runs on if it is pulled. */
function join(link: LinkHarness, [from, to]: readonly [End, End], name: string): void {
  const { m } = link.h;
  const reverse = name === 'rx';
  const rows = splitChannels(from.txBits).map((bits, n) => [`channel${n}`, bits] as const);
  link.tap(name, Object.fromEntries(rows));

  const hit = splitChannels(link.wire(name, from.txBits, { reverse }));
  const offset = { delay: reverse ? 6 : 1, firstBit: 'high' } as const;
  const lanes = link
    .skew(name, hit, offset)
    .map((lane, n) => delayBits(m, `${name}_offset${n}`, lane, offset));
  deserialize(m.scope(`${name}_deserializer`), lanes, to);
  link.count('train_done', from.train_done);
}

/** The far end is a second core. Each receives on the clock that the other sends. */
export function connect(link: LinkHarness, near: End, c: Config): void {
  const domainOf = (name: string): Domain => link.in(name).h.m.domain;
  const far = link.h.m.instance('far', portModule, c, {
    tx: domainOf('rx'),
    rx: domainOf('tx'),
    atx: domainOf('atx'),
    arx: domainOf('arx'),
  });
  join(link.in('tx'), [near, far], 'tx');
  join(link.in('rx'), [far, near], 'rx');
  connectUsers(link, [near, far], c, {
    timeoutClocks: timeoutClocks(c),
    startClocks: startClocks(c),
  });
}

export const trace = (c: Config): Record<string, WireDecoder> => ({
  tx: parallelTrace(c),
  rx: parallelTrace(c),
});
