import { synchronizeReset } from '@ip/blocks';
import { bool, type Bool, type Builder, type Inside, type PortSpecs, type UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { plainCalendar } from '../shared/calendar.js';
import { aotId } from '../shared/register-map.js';
import { calendarRegisters } from '../shared/registers.js';
import { settingValues } from '../shared/settings.js';
import { buffers } from './buffers.js';
import { seenFrom } from './crossing.js';
import { frontEnd } from './front-end.js';
import { portStatus, type Fill } from './port-status.js';
import {
  readerDomain,
  rxDomains,
  rxSettings,
  systemDomain,
  type RxIo,
  type RxSetting,
} from './ports.js';
import { statusFrames } from './status-frames.js';
import { statusPins } from './status-pins.js';
import { unpack } from './unpack.js';

export { rxDomains, rxPorts, rxSettings } from './ports.js';

/** A builder for each clock, whose reset is the one pin's, released in step with that clock. */
function withOwnResets(m: Builder, c: Config): Record<string, Builder> {
  const builders = Object.keys(rxDomains(c)).map((name) => {
    const on = m.in(name);
    const reset = synchronizeReset(on, `${name}_reset`, m.domain.inReset);
    return [name, m.in(on.domain.withReset(reset, { async: true }))] as const;
  });
  return Object.fromEntries(builders);
}

function statusChannel(
  { line, system, bus }: { line: Builder; system: Builder; bus: Builder | undefined },
  io: RxIo,
  c: Config,
  state: Fill & { settings: Record<RxSetting, UInt>; isInSync: Bool },
): void {
  const { settings } = state;
  const m = system.scope('status');
  const registers = bus && calendarRegisters(bus.scope('rav'), m.scope('rav'), io.rav, c);
  const hasFailed = m.wire('has_failed', bool);
  const { words, isDisabled, isAtParity, isSecond } = statusFrames(m, {
    calendar:
      registers?.calendar ??
      plainCalendar(m, c, { length: settings.ctl_ry_callen, multiplier: settings.ctl_ry_calm }),
    statusOf: (port) => portStatus(m, io, c, { ...state, port }),
    rsfrm: io.ctl_ry_rsfrm.or(registers?.rsfrm ?? false),
    halts: hasFailed.or(state.isInSync.not()),
    isHitless: registers?.isHitless ?? bool.of(false),
    wantsSecond: registers?.wantsSecond ?? bool.of(false),
    invertsParity: io.ctl_ry_dip2err_ins,
  });
  const sides = { line: line.scope('status_out'), system: m.scope('out') };
  const pins = statusPins(sides, c, { words, onRising: settings.ctl_rs_statedge.bit(0) });
  hasFailed.set(pins.hasFailed);

  io.rsclk.set(pins.rsclk);
  io.rstat.set(pins.rstat);
  io.err_ry_stat_fifo.set(hasFailed);
  io.stat_ry_disabled.set(isDisabled);
  io.stat_ry_dip2state.set(isAtParity);
  if (registers === undefined) return;
  registers.show({ isDisabled, isSecond });
  io.stat_ry_calsel.set(isSecond);
}

export function rxRtl(m: Builder, ports: Inside<PortSpecs>, c: Config): void {
  const io = ports as RxIo;
  const on = withOwnResets(m, c);
  const [line, system] = [on.line!, on[systemDomain(c)]!];
  const settings = settingValues(io, rxSettings(c));

  const isReady = line.wire('buffers_are_ready', bool);
  const front = frontEnd({ line, system }, io, c, { settings, isReady });
  const words = unpack(system, c, front.rows, front.isCleared);
  const fill = buffers(
    { system, readerOf: (n) => on[readerDomain(c, n)]!, settings },
    io,
    c,
    words,
  );
  isReady.set(seenFrom(line, 'buffers_ready', system, fill.isReady));

  statusChannel({ line, system, bus: on.bus }, io, c, {
    settings,
    levels: fill.levels,
    hasOverflowed: fill.hasOverflowed.or(
      seenFrom(system, 'abuf_overflow', line, front.hasOverflowed),
    ),
    isInSync: seenFrom(system, 'in_sync', line, front.isInSync),
  });
  io.rxinfo_aot.set(aotId);
}
