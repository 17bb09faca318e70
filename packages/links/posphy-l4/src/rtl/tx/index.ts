// The transmitter: buffers, a reader of burst units, a packer, and the status channel that paces them.
import type { SlaveSink } from '@ip/atlantic';
import type { AvalonSlave } from '@ip/avalon';
import { synchronize, synchronizeReset } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, bool, concat, mux, uint } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt, Wire } from '@ip/hdl';
import type { Config } from '../../config.js';
import type { BufferOutput } from '../shared/buffer.js';
import { plainCalendar } from '../shared/calendar.js';
import { checkedBuffer } from '../shared/checker.js';
import { aotId } from '../shared/register-map.js';
import { calendarRegisters } from '../shared/registers.js';
import { settingValues } from '../shared/settings.js';
import { banksOf, readBeats, unitBytesOf } from './beats.js';
import { reaches } from './compare.js';
import { frameStatus, type Framed } from './framer.js';
import { packRows } from './packer.js';
import { txDomains, txSettings, txUserDomain, type TxSettingValues } from './ports.js';
import { crossReports, filterReports, isAnySatisfied, type Reports } from './reports.js';
import { busWords } from './rows.js';
import { schedule } from './scheduler.js';
import { train } from './training.js';
import { windowOn } from './window.js';

export { txDomains, txLink, txPorts, txSettings, txUserDomain } from './ports.js';

/** What every part of the top needs. */
interface Top {
  readonly c: Config;
  readonly settings: TxSettingValues;
  /** A builder for each domain, with the reset in step with its clock. */
  readonly on: Readonly<Record<string, Builder>>;
  pin<Handle>(name: string): Handle;
  readonly drive: (outputs: Readonly<Record<string, Signal>>) => void;
}

function acceptWords(top: Top, n: number): BufferOutput {
  const { c, settings, on } = top;
  const writer = on[txUserDomain(c, n)]!.scope(`buffer${n}`);
  const reader = on.line!.scope(`buffer${n}`);
  const steady = (name: string, value: UInt): UInt =>
    value.constant === undefined && c.atlanticClock === 'multiple'
      ? synchronize(writer, name, value)
      : value;

  const port = top.pin<SlaveSink>(`a${n}`);
  const valid = writer.delay('valid', port.ena, { reset: false });
  const word = writer.reg('word', port.word.type);
  writer.when(port.ena, () => word.next(port.word));
  const isChecking = steady('is_checking', settings.ctl_ax_errchk_chkpkt).bit(0);
  const sides = { writer, reader, banks: banksOf(c) };
  const { input, output } = checkedBuffer(sides, c, {
    word: word.as(port.word.type),
    valid,
    isChecking,
  });

  // The word in the input register counts too.
  const reserve = steady('reserve', settings.ctl_ax_fth.shr(Math.log2(c.atlanticBytes)));
  const most = reserve.type.of(c.bufferWords).subWrap(reserve);
  const isTooFull = reaches(concat(input.level, valid), concat(most, bool.of(true)));
  port.dav.set(allOf([input.isReady, input.overflow.not(), isTooFull.not()]));

  top.drive({
    [`err_a${n}_fifo_oflw${n}`]: input.overflow,
    [`err_a${n}_msop${n}`]: input.msop,
    [`err_a${n}_meop${n}`]: input.meop,
    ...(c.isShared && { [`stat_a${n}_mp_erradr${n}`]: input.errorPort }),
    ...(c.parityProtectedMemory && {
      [`err_td_fifo_parity${n}`]: reader.delay('is_corrupt', output.isCorrupt, { reset: false }),
    }),
  });
  return output;
}

function receiveStatus(top: Top): Framed {
  const { c, settings, on } = top;
  const m = on.status!.scope('framer');
  const registers = c.asymmetricPorts
    ? calendarRegisters(on.bus!, on.status!.scope('calendar'), top.pin<AvalonSlave>('tav'), c)
    : undefined;
  const onRise = top.pin<UInt>('tstat');
  const onFall = c.statusEdge === 'programmable' ? top.pin<UInt>('tstat_fall') : onRise;
  const lengths = { length: settings.ctl_ts_callen, multiplier: settings.ctl_ts_calm };
  const frame = frameStatus(m, mux(settings.ctl_ts_statedge.bit(0), onRise, onFall), {
    calendar: registers?.calendar ?? plainCalendar(m, c, lengths),
    isHitless: registers?.isHitless ?? bool.of(false),
    rsfrm: top.pin<Bool>('ctl_ts_rsfrm').or(registers?.rsfrm ?? false),
    goodThreshold: settings.ctl_ts_sync_good_threshold,
    badThreshold: settings.ctl_ts_sync_bad_threshold,
  });
  registers?.show({ ...frame, sync: frame.isInSync });

  const shown = (name: string, flag: Bool): Bool =>
    m.delay(`shown_${name}`, flag, { reset: false });
  top.drive({
    stat_ts_sync: frame.isInSync,
    stat_ts_disabled: frame.isDisabled,
    stat_ts_dip2state: shown('parity', frame.isParity),
    stat_ts_frmstate: shown('framing', frame.isFraming),
    stat_ts_extstat_adr: m.delay('shown_port', mux(frame.isSlot, frame.port, 0), { reset: 0 }),
    stat_ts_extstat: m.delay('shown_word', frame.word),
    err_ts_frm: shown('malformed', frame.isMalformed),
    err_ts_dip2: shown('bad_parity', frame.hasBadParity),
    ...(c.asymmetricPorts && { stat_ts_calsel: frame.isSecond }),
  });
  return frame;
}

function tellUser({ on, drive }: Top, reports: Reports): void {
  const m = on.system!.scope('told');
  const { valid, report } = crossReports(on.status!, on.system!, 'to_user', reports);
  const told = m.reg('report', report.type, { reset: report.type.zero });
  m.when(valid, () => told.next(report));
  const { port, status } = told as Reports['report'];
  drive({
    stat_ty_extstat_val: m.delay('valid', valid, { reset: false }),
    stat_ty_extstat_adr: port.extend(8),
    stat_ty_extstat: status,
  });
}

function sendData(top: Top, status: { isInSync: Bool; isBlocked: Bool; reports: Reports }): void {
  const { c, settings, on } = top;
  const m = on.line!;
  const buffers = range(c.buffers).map((n) => acceptWords(top, n));
  const unitBytes = unitBytesOf(settings);
  const unitWords = unitBytes.shr(Math.log2(c.atlanticBytes));
  const hasData = buffers.map(({ holds, hasEnd }, n) =>
    hasEnd.or(holds(`has_unit${n}`, unitWords)),
  );

  const mayStart = m.wire('may_start', bool);
  const choice = m.wires({ buffer: uint(c.isShared ? 0 : c.portBits), isEligible: bool });
  const reader = readBeats(m.scope('reader'), c, settings, { buffers, choice, mayStart });
  const { isInSync } = status;
  const chosen = c.isShared
    ? { buffer: uint(0).zero, isEligible: hasData[0]! }
    : schedule(m.scope('scheduler'), settings, {
        hasData,
        reports: crossReports(on.status!, m, 'to_scheduler', status.reports),
        isInSync,
        unitBlocks: unitBytes.shr(4),
        progress: reader.progress,
      });
  choice.buffer.set(chosen.buffer);
  choice.isEligible.set(chosen.isEligible);

  const { plan, ...room } = packRows(
    m.scope('packer'),
    c,
    windowOn(m.scope('window'), reader.beats),
  );
  const training = train(m.scope('training'), c, settings, { isInSync, ...room });
  mayStart.set(training.leavesRoom.and(status.isBlocked.not()));

  const words = busWords(m.scope('row'), plan, training.pairs);
  top.drive({
    tdclk: concat(...words.map((_, lane) => bool.of(lane % 2 === 0))),
    tctl: concat(...words.map(({ ctl }) => ctl)),
    tdat: concat(...words.map(({ dat }) => dat)),
    stat_td_holb: m.delay('was_blocked', status.isBlocked, { reset: false }),
  });
  reader.underflows.forEach((underflow, n) =>
    top.drive({
      [`stat_td_fifo_empty${n}`]: m.delay(`underflow${n}`, underflow, { reset: false }),
    }),
  );
}

export function txRtl(m: Builder, io: object, c: Config): void {
  const pins = io as Record<string, unknown>;
  const builders = Object.keys(txDomains(c)).map((name): [string, Builder] => {
    const reset = synchronizeReset(m.in(name), `${name}_reset`, m.domain.inReset);
    return [name, m.in(m.in(name).domain.withReset(reset, { async: true }))];
  });
  const top: Top = {
    c,
    settings: settingValues(io, txSettings(c)),
    on: Object.fromEntries(builders),
    pin: <Handle>(name: string) => pins[name] as Handle,
    drive: (outputs) =>
      Object.entries(outputs).forEach(([name, value]) => (pins[name] as Wire<Signal>).set(value)),
  };
  const { line, status } = top.on as Record<'line' | 'status', Builder>;
  top.drive({ txinfo_aot: uint(13).of(aotId) });

  const frame = receiveStatus(top);
  const isOptimistic = top.settings.ctl_ts_status_mode.bit(0);
  const reports = filterReports(status.scope('reports'), c, frame, isOptimistic);
  tellUser(top, reports);

  // Sync takes the longer way, so that it cannot arrive before the status that came with it.
  const isSatisfied = isAnySatisfied(status.scope('satisfied'), frame, isOptimistic);
  const heedsStatus = top.settings.ctl_td_holb_disable.eq(0);
  sendData(top, {
    isInSync: synchronize(line, 'in_sync', frame.isInSync, { stages: 3, reset: false }),
    isBlocked: heedsStatus.and(synchronize(line, 'satisfied', isSatisfied, { reset: false })),
    reports,
  });
}
