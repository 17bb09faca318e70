import { range, Refusal } from '@ip/common';
import { bool, pack, type Outside, type UInt } from '@ip/hdl';
import { lockAfter, serialLanes } from '@ip/line-coding';
import type { LinkHarness, WireDecoder } from '@ip/link';
import { connectUsers, serialTrace } from '@ip/rapidio';
import type { Config } from '../params.js';
import { portModule } from '../rtl/index.js';
import { analogSettings, type Ports } from '../rtl/ports.js';
import { startClocks, timeoutClocks } from './shape.js';

type End = Outside<Ports>;

const lockClocks = 4;

function lanesOf(c: Config, bits: UInt): UInt[] {
  const width = 10 * c.groups;
  return range(c.lanes).map((lane) => bits.slice(width * lane + width - 1, width * lane));
}

function deadLanesOf({ faults }: LinkHarness): number {
  const mask = faults.own?.deadLanes ?? 0;
  if (Number.isInteger(mask) && mask >= 0 && mask <= 15) return mask;
  throw new Refusal(`deadLanes is ${mask}; it must be a mask from 0 to 15`);
}

/** The transceivers and the cable of one direction. `link` is on the sender's clock. */
function join(link: LinkHarness, c: Config, [from, to]: readonly [End, End], name: string): void {
  const { m } = link.h;
  const reverse = name === 'rx';
  const sent = lanesOf(c, from.txBits);
  const rows = sent.map((bits, lane) => [`lane${lane}`, bits] as const);
  link.tap(name, { ...Object.fromEntries(rows), enable: from.txEnable });

  const hit = sent.map((bits, lane) => link.wire(`${name}${lane}`, bits, { reverse }));
  const dead = deadLanesOf(link);
  const isCut = (lane: number): boolean => ((dead >> lane) & 1) === 1;
  const { bits, signalDetect } = serialLanes(
    link.h,
    name,
    link.skew(name, hit, { firstBit: 'low' }),
    {
      delayBits: reverse ? 23 : 7,
      isLost: range(c.lanes).map((lane) => bool.of(isCut(lane))),
    },
  );
  const isPlugged = link.isUnplugged(reverse).not();
  const detected = signalDetect.map((each, lane) =>
    each.and(from.txEnable.bit(lane)).and(isPlugged),
  );
  to.rxBits.set(pack(bits));
  // A detector is slower than the data, so noise gets in before it falls.
  const slow = range(3).reduce(
    (level, n) => m.delay(`${name}_detected${n}`, level, { reset: 0 }),
    pack(detected),
  );
  to.signalDetect.set(slow);

  from.simulation_speedup.set(true);
  from.txpll_lock?.set(lockAfter(m, `${name}_pll`, from.txpll_areset!, lockClocks));
  from.gxbpll_lock.set(lockAfter(m, `${name}_gxb`, from.gxbpll_areset, lockClocks));
  from.rx_freqlocked.set(lockAfter(m, `${name}_frequency`, from.rxanalogreset, lockClocks));
  for (const [setting] of analogSettings) from[setting].set(0);
}

/** The far end is a second core, whose clock the first recovers. */
export function connect(link: LinkHarness, near: End, c: Config): void {
  const domainOf = (name: string): typeof link.h.m.domain => link.in(name).h.m.domain;
  const far = link.h.m.instance('far', portModule, c, {
    tx: domainOf('rx'),
    rx: domainOf('tx'),
    atx: domainOf('atx'),
    arx: domainOf('arx'),
  });
  join(link.in('tx'), c, [near, far], 'tx');
  join(link.in('rx'), c, [far, near], 'rx');
  link.in('rx').alarm('char_err', near.char_err);
  link.in('tx').alarm('char_err', far.char_err);
  connectUsers(link, [near, far], c, {
    timeoutClocks: timeoutClocks(c),
    startClocks: startClocks(c),
  });
}

export const trace = (c: Config): Record<string, WireDecoder> => ({
  tx: serialTrace(c),
  rx: serialTrace(c),
});
