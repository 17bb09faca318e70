import { atlanticSlaveSource, type SlaveSource } from '@ip/atlantic';
import { avalonSlave, type AvalonSlave } from '@ip/avalon';
import { clog2, range } from '@ip/common';
import { bool, inDomain, input, output, uint } from '@ip/hdl';
import type { Bool, DomainSpecs, PortSpec, PortSpecs, UInt, Wire } from '@ip/hdl';
import { fillThresholds, type Config } from '../../config.js';
import { userLink } from '../shared/buffer.js';
import { registerBus } from '../shared/register-map.js';
import { settingPorts, type Setting, type Settings } from '../shared/settings.js';
import { lanes } from './aligner.js';

/** With 32 bits and a shared buffer, the line's clock is also the system's. */
export const systemDomain = (c: Config): string =>
  c.words === 2 && c.isShared ? 'line' : 'system';

export const readerDomain = (c: Config, buffer: number): string =>
  c.atlanticClock === 'multiple' ? `a${buffer}` : systemDomain(c);

export function rxDomains(c: Config): DomainSpecs {
  const readers = range(c.atlanticClock === 'multiple' ? c.buffers : 0);
  return {
    line: { clock: 'rdint_clk', reset: { name: 'rxreset_n', activeLow: true, async: true } },
    ...(systemDomain(c) === 'system' && { system: { clock: 'rxsys_clk' } }),
    ...Object.fromEntries(readers.map((n) => [`a${n}`, { clock: `a${n}_arxclk` }])),
    ...(c.asymmetricPorts && { bus: { clock: 'rav_clk' } }),
  };
}

export type RxSetting =
  | `ctl_rd_dip4_${'good' | 'bad'}_threshold`
  | `ctl_ry_${'ae' | 'af' | 'errchk_chkpkt' | 'fifostatoverride' | 'callen' | 'calm'}`
  | `ctl_ax_${'ftl' | 'fifo_eopdav'}`
  | 'ctl_rs_statedge';

export function rxSettings(c: Config): Settings<RxSetting> {
  const setting = (
    domain: string,
    width: number,
    value: number | boolean,
    isPin = true,
  ): Setting => ({
    domain,
    width,
    value: Number(value),
    isPin: isPin && c.runtimeProgrammable,
  });
  const [system, fillBits] = [systemDomain(c), clog2(c.bufferSize) + 1];
  const { almostEmpty, almostFull } = fillThresholds(c);
  const isUsers = c.statusSource === 'user';
  return {
    ctl_rd_dip4_good_threshold: setting('line', 4, c.dip4GoodThreshold),
    ctl_rd_dip4_bad_threshold: setting('line', 4, c.dip4BadThreshold),
    ctl_ax_ftl: setting(system, fillBits, c.fifoThresholdLow),
    ctl_ax_fifo_eopdav: setting(system, 1, c.eopDav),
    ctl_ry_errchk_chkpkt: setting(system, 1, true, c.atlanticErrorChecking),
    ctl_ry_ae: setting(system, fillBits, almostEmpty),
    ctl_ry_af: setting(system, fillBits, almostFull),
    ctl_ry_fifostatoverride: setting(system, 1, isUsers, isUsers),
    ctl_ry_callen: setting(system, 8, c.numPorts, c.programmableCalendarLength),
    ctl_ry_calm: setting(system, 8, c.calendarMultiplier, !c.asymmetricPorts),
    ctl_rs_statedge: {
      ...setting('line', 1, c.statusEdge === 'rising'),
      isPin: c.statusEdge === 'programmable',
    },
  };
}

/** Pulses that say the bus broke a rule, or that a packet was aborted. */
export const busFlags = [
  'err_rd_dip4',
  'err_rd_pr',
  'err_rd_tp',
  'err_rd_sob',
  'err_rd_sop8',
  'err_rd_eightn',
  'err_rd_eop_abort',
  'err_rd_pad_byte_non_zero',
  'stat_rd_rsv_cw',
] as const;

const lineOutputs = [
  ...busFlags,
  'stat_rd_tp_flag',
  'stat_rd_rdat_sync',
  'stat_rd_dip4_oos',
  'err_rd_abuf_oflw',
] as const;

const systemOutputs = [
  'err_ry_paddr',
  'err_ry_stat_fifo',
  'stat_ry_disabled',
  'stat_ry_dip2state',
] as const;

/** The receiver's ports from inside. Some are there only with certain parameters. */
export type RxIo = Record<
  (typeof lineOutputs)[number] | (typeof systemOutputs)[number],
  Wire<Bool>
> &
  Record<'err_rd_dpa' | 'stat_rd_dpa_locked' | 'stat_ry_calsel', Wire<Bool>> &
  Record<`err_ry_${'fifo_oflw' | 'msop' | 'meop'}${number}`, Wire<Bool>> &
  Record<
    `err_a${number}_fifo_parity${number}` | `stat_a${number}_fifo_empty${number}`,
    Wire<Bool>
  > &
  Record<
    'rsclk' | 'rstat' | 'rxinfo_aot' | 'stat_rd_dpa_lvds_locked' | 'stat_ry_mp_erradr',
    Wire<UInt>
  > &
  Record<
    | `ctl_rd_${'abuf_flush' | 'dpa_force_unlock'}`
    | `ctl_ry_${'rsfrm' | 'dip2err_ins' | 'extstat_val'}`,
    Bool
  > &
  Record<'rctl' | 'rdat' | 'rd_lvds_locked' | 'ctl_ry_extstat_adr' | 'ctl_ry_extstat', UInt> &
  Record<`a${number}`, SlaveSource> & { rav: AvalonSlave };

const flags = (names: readonly string[]): Record<string, PortSpec> =>
  Object.fromEntries(names.map((name) => [name, output(bool)]));

const on = (domain: string, ports: Readonly<Record<string, PortSpec>>): PortSpecs =>
  Object.fromEntries(Object.entries(ports).map(([name, spec]) => [name, inDomain(domain, spec)]));

function bufferPorts(c: Config, n: number): PortSpecs {
  const parityFlags = c.parityProtectedMemory ? [`err_a${n}_fifo_parity${n}`] : [];
  return {
    ...on(readerDomain(c, n), {
      [`a${n}`]: atlanticSlaveSource({ ...userLink(c), prefix: `a${n}_arx` }),
      ...flags([`stat_a${n}_fifo_empty${n}`, ...parityFlags]),
    }),
    ...on(systemDomain(c), flags([`err_ry_fifo_oflw${n}`, `err_ry_msop${n}`, `err_ry_meop${n}`])),
  };
}

export function rxPorts(c: Config): PortSpecs {
  const perLane = uint(lanes);
  const line = {
    rctl: input(uint(c.words)),
    rdat: input(uint(16 * c.words)),
    rsclk: output(uint(2)),
    rstat: output(uint(2)),
    rxinfo_aot: output(uint(13)),
    ctl_rd_abuf_flush: input(bool),
    ...flags(lineOutputs),
    ...(c.dpa && {
      rd_lvds_locked: input(perLane),
      ctl_rd_dpa_force_unlock: input(bool),
      stat_rd_dpa_lvds_locked: output(perLane),
      ...flags(['stat_rd_dpa_locked', 'err_rd_dpa']),
    }),
  };
  const system = {
    ctl_ry_rsfrm: input(bool),
    ctl_ry_dip2err_ins: input(bool),
    ...flags(systemOutputs),
    ...(c.asymmetricPorts && flags(['stat_ry_calsel'])),
    ...(c.isShared && { stat_ry_mp_erradr: output(uint(8)) }),
    ...(c.statusSource === 'user' && {
      ctl_ry_extstat_val: input(bool),
      ctl_ry_extstat_adr: input(uint(8)),
      ctl_ry_extstat: input(uint(2)),
    }),
  };
  return {
    ...line,
    ...on(systemDomain(c), system),
    ...Object.fromEntries(range(c.buffers).flatMap((n) => Object.entries(bufferPorts(c, n)))),
    ...settingPorts(rxSettings(c)),
    rav: c.asymmetricPorts ? inDomain('bus', avalonSlave(registerBus)) : undefined,
  };
}
