import { atlanticSlaveSink, type AtlanticOptions } from '@ip/atlantic';
import { avalonSlave } from '@ip/avalon';
import { range } from '@ip/common';
import { bool, inDomain, input, output, uint } from '@ip/hdl';
import type { DomainSpecs, PortSpec, PortSpecs, UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { userLink } from '../shared/buffer.js';
import { registerBus } from '../shared/register-map.js';
import { settingPorts, type Setting, type Settings } from '../shared/settings.js';

const hasOwnClocks = (c: Config): boolean => c.atlanticClock === 'multiple';

/** The domain that writes a buffer. */
export const txUserDomain = (c: Config, buffer: number): string =>
  hasOwnClocks(c) ? `a${buffer}` : 'line';

export function txDomains(c: Config): DomainSpecs {
  const users = range(hasOwnClocks(c) ? c.buffers : 0);
  return {
    line: { clock: 'tdint_clk', reset: { name: 'txreset_n', activeLow: true, async: true } },
    status: { clock: 'tsclk' },
    system: { clock: 'txsys_clk' },
    ...Object.fromEntries(users.map((n) => [`a${n}`, { clock: `a${n}_atxclk` }])),
    ...(c.asymmetricPorts && { bus: { clock: 'tav_clk' } }),
  };
}

export const txLink = (c: Config, buffer: number): AtlanticOptions => ({
  ...userLink(c),
  prefix: `a${buffer}_atx`,
  remoteBurst: c.fifoThresholdHigh - c.atlanticBytes,
});

type SettingName =
  | `ctl_ax_${'fth' | 'errchk_chkpkt'}`
  | `ctl_ts_${'status_mode' | 'statedge' | 'callen' | 'calm' | `sync_${'good' | 'bad'}_threshold`}`
  | `ctl_td_${'holb_disable' | 'maxt' | 'alpha' | 'burstlen' | 'burstlimit'}`
  | `ctl_td_${'mb1' | 'mb2' | 'switchmode'}`;

export type TxSettingValues = Readonly<Record<SettingName, UInt>>;

export function txSettings(c: Config): Settings<SettingName> {
  const on =
    (domain: string | null) =>
    (width: number, value: number | boolean, applies = true): Setting => ({
      domain,
      width,
      value: Number(value),
      isPin: c.runtimeProgrammable && applies,
    });
  const [line, status, user] = [on('line'), on('status'), on(hasOwnClocks(c) ? null : 'line')];
  return {
    ctl_ax_fth: user(Math.log2(c.bufferSize) + 1, c.fifoThresholdHigh),
    ctl_ax_errchk_chkpkt: user(1, c.atlanticErrorChecking, c.atlanticErrorChecking),
    ctl_ts_status_mode: status(1, c.statusMode === 'optimistic'),
    ctl_ts_statedge: {
      ...status(1, c.statusEdge !== 'falling'),
      isPin: c.statusEdge === 'programmable',
    },
    ctl_ts_sync_good_threshold: status(4, c.syncGoodThreshold),
    ctl_ts_sync_bad_threshold: status(4, c.syncBadThreshold),
    ctl_ts_callen: status(8, c.numPorts, c.programmableCalendarLength),
    ctl_ts_calm: status(8, c.calendarMultiplier, !c.asymmetricPorts),
    ctl_td_holb_disable: line(1, c.ignoreBackpressure || !c.isShared, c.isShared),
    ctl_td_maxt: line(16, c.maxT),
    ctl_td_alpha: line(8, c.alpha),
    ctl_td_burstlen: line(10, c.burstUnitSize),
    ctl_td_burstlimit: line(11, c.burstLimit),
    ctl_td_mb1: line(11, c.maxBurst1, !c.isShared),
    ctl_td_mb2: line(11, c.maxBurst2, !c.isShared),
    ctl_td_switchmode: line(2, ['credit', 'eop', 'unit'].indexOf(c.switchMode), !c.isShared),
  };
}

const flag = (domain: string): PortSpec => inDomain(domain, output(bool));
const field = (domain: string | null, width: number): PortSpec =>
  inDomain(domain, output(uint(width)));

function bufferPorts(c: Config, n: number): PortSpecs {
  const user = txUserDomain(c, n);
  return {
    [`a${n}`]: inDomain(user, atlanticSlaveSink(txLink(c, n))),
    [`err_a${n}_fifo_oflw${n}`]: flag(user),
    [`err_a${n}_msop${n}`]: flag(user),
    [`err_a${n}_meop${n}`]: flag(user),
    ...(c.isShared && { [`stat_a${n}_mp_erradr${n}`]: field(user, 8) }),
    [`stat_td_fifo_empty${n}`]: flag('line'),
    ...(c.parityProtectedMemory && { [`err_td_fifo_parity${n}`]: flag('line') }),
  };
}

/**
 * The line's ports have a clock's words, the earliest in the top bits. The I/O cell samples the
 * status on the falling edge where that is asked for: into `tstat`, or with a programmable edge
 * into `tstat_fall`.
 */
export function txPorts(c: Config): PortSpecs {
  const statusInput = inDomain('status', input(uint(2)));
  return {
    tdclk: field('line', c.words),
    tctl: field('line', c.words),
    tdat: field('line', 16 * c.words),
    tstat: statusInput,
    ...(c.statusEdge === 'programmable' && { tstat_fall: statusInput }),
    txinfo_aot: field(null, 13),
    ...Object.fromEntries(range(c.buffers).flatMap((n) => Object.entries(bufferPorts(c, n)))),
    ...settingPorts(txSettings(c)),
    ctl_ts_rsfrm: inDomain('status', input(bool)),
    stat_td_holb: flag('line'),
    stat_ts_sync: flag('status'),
    stat_ts_disabled: flag('status'),
    stat_ts_dip2state: flag('status'),
    stat_ts_frmstate: flag('status'),
    stat_ts_extstat_adr: field('status', 8),
    stat_ts_extstat: field('status', 2),
    err_ts_frm: flag('status'),
    err_ts_dip2: flag('status'),
    stat_ty_extstat_val: flag('system'),
    stat_ty_extstat_adr: field('system', 8),
    stat_ty_extstat: field('system', 2),
    ...(c.asymmetricPorts && {
      stat_ts_calsel: flag('status'),
      tav: inDomain('bus', avalonSlave(registerBus)),
    }),
  };
}
