import { atlanticWord, checkAtlantic, driveAtlantic, isAwake } from '@ip/atlantic';
import type { MasterSink, MasterSource } from '@ip/atlantic';
import type { AvalonMaster } from '@ip/avalon';
import { counter } from '@ip/blocks';
import { range } from '@ip/common';
import {
  mux,
  uintUpTo,
  type Bool,
  type Builder,
  type Outside,
  type PortSpecs,
  type Signal,
  type UInt,
  type Wire,
} from '@ip/hdl';
import type { LinkHarness } from '@ip/link';
import { neverOverflows } from '../figures.js';
import { fillThresholds, type Config } from '../config.js';
import { domains, endModule } from '../ends.js';
import { lanes } from '../rtl/rx/aligner.js';
import { busFlags, readerDomain, rxSettings, systemDomain } from '../rtl/rx/ports.js';
import { statusWords } from '../rtl/shared/calendar.js';
import { tieSettings } from '../rtl/shared/settings.js';
import { txSettings, txUserDomain } from '../rtl/tx/ports.js';
import { wholeLink, type End, type WholeLink } from './clocks.js';
import { programCalendars } from './programming.js';
import { dataBus, statusChannel } from './wires.js';

/** One end's instance in the bench. */
class Pins {
  constructor(
    private readonly link: LinkHarness,
    private readonly end: End,
    readonly all: Outside<PortSpecs>,
  ) {}

  on(domain: string): LinkHarness {
    return this.link.in(this.end.domain(domain));
  }

  flag(name: string): Bool {
    return this.all[name] as Bool;
  }

  bits(name: string): UInt {
    return this.all[name] as UInt;
  }

  /** Sets those of the inputs that this configuration has. */
  drive(inputs: Readonly<Record<string, Signal | number | boolean>>): void {
    for (const [name, value] of Object.entries(inputs))
      (this.all[name] as Wire<Signal> | undefined)?.set(value);
  }

  alarms(domain: string, names: readonly string[]): void {
    for (const name of names.filter((each) => each in this.all))
      this.on(domain).alarm(name, this.flag(name));
  }

  program(name: string): void {
    if (!this.end.c.asymmetricPorts) return;
    programCalendars(
      this.on('bus').h.m.scope(`${name}_loader`),
      this.end.c,
      this.all[name] as AvalonMaster,
    );
  }
}

function connectTransmitter(link: LinkHarness, c: Config, pins: Pins): void {
  for (const n of range(c.buffers)) {
    const [domain, port] = [txUserDomain(c, n), pins.all[`a${n}`] as MasterSource];
    const type = atlanticWord(port.options);
    const words = link
      .send(n)
      .map(({ dat, sop, eop, mty, err, adr }) =>
        type.of({ dat, sop, eop, mty, err, par: 0, adr: adr.resize(type.fields.adr.width) }),
      );
    driveAtlantic(pins.on(domain).h, `writer${n}`, port, words);
    pins.alarms(
      domain,
      ['fifo_oflw', 'msop', 'meop'].map((name) => `err_a${n}_${name}${n}`),
    );
    pins.alarms('line', [`err_td_fifo_parity${n}`]);
  }
  tieSettings(pins.all, txSettings(c));
  pins.drive({ ctl_ts_rsfrm: false });
  pins.alarms('status', ['err_ts_dip2', 'err_ts_frm']);
  pins.program('tav');

  const [status, isInSync] = [pins.on('status'), pins.flag('stat_ts_sync')];
  status.count(
    'losses of sync',
    status.h.m.delay('was_in_sync', isInSync, { reset: false }).and(isInSync.not()),
  );
  link.startWhen(isInSync);
}

/** Stalls with `mayRead` until that may have filled a quarter of the buffer, and then empties it. */
function keepingUp(m: Builder, c: Config, mayRead: Bool, isEmpty: Bool): Bool {
  const most = c.bufferWords / 4;
  const stalls = m.reg('stalls', uintUpTo(most), { reset: 0 });
  const reads = mayRead.or(stalls.eq(most));
  m.when(reads.not(), () => stalls.next(stalls.addWrap(1)));
  m.when(isEmpty, () => stalls.next(0));
  return reads;
}

function connectReaders(link: LinkHarness, { rx, tx }: WholeLink, pins: Pins): void {
  const { c } = rx;
  // Outside a trial no result may depend on stalls, so they must not overflow the buffer.
  const mayStop = link.isTrial || neverOverflows(c, tx.c);
  const waitsForDav =
    neverOverflows(c, tx.c) && c.eopDav && c.fifoThresholdLow <= fillThresholds(c).almostFull;
  for (const n of range(c.buffers)) {
    const [domain, port] = [readerDomain(c, n), pins.all[`a${n}`] as MasterSink];
    const { m } = pins.on(domain).h;
    const [own, mayRead] = [m.scope(`reader${n}`), link.mayRead(n)];
    const isEmpty = pins.flag(`stat_a${n}_fifo_empty${n}`);
    const isWilling = isAwake(own).and(mayStop ? mayRead : keepingUp(own, c, mayRead, isEmpty));
    port.ena.set(isWilling.and(port.dav.or(!waitsForDav)));
    checkAtlantic(m, `reader${n}`, port, { framing: !link.isTrial });
    link.receive(n, port.fire, port.word);
    pins.alarms(domain, [`err_a${n}_fifo_parity${n}`]);
    pins.alarms(
      systemDomain(c),
      ['fifo_oflw', 'msop', 'meop'].map((name) => `err_ry_${name}${n}`),
    );
  }
}

function connectReceiver(c: Config, pins: Pins): void {
  const [line, system] = [pins.on('line'), pins.on(systemDomain(c))];
  tieSettings(pins.all, rxSettings(c));
  pins.drive({
    ctl_rd_abuf_flush: false,
    ctl_rd_dpa_force_unlock: false,
    ctl_ry_rsfrm: false,
    ctl_ry_dip2err_ins: false,
  });
  if (c.dpa) {
    const locks = pins.bits('rd_lvds_locked').type.of(2 ** lanes - 1);
    pins.drive({ rd_lvds_locked: mux(line.isUnplugged(), 0, locks) });
  }
  if (c.statusSource === 'user') {
    const port = counter(system.h.m, 'status_port', { modulus: c.numPorts }).value.extend(8);
    pins.drive({
      ctl_ry_extstat_val: true,
      ctl_ry_extstat_adr: port,
      ctl_ry_extstat: statusWords.starving,
    });
  }
  pins.program('rav');

  const abort = 'err_rd_eop_abort';
  line.count(abort, pins.flag(abort));
  pins.alarms('line', [
    ...busFlags.filter((name) => name !== abort),
    'err_rd_abuf_oflw',
    'err_rd_dpa',
  ]);
  pins.alarms(systemDomain(c), ['err_ry_paddr', 'err_ry_stat_fifo']);
}

export function connect(link: LinkHarness, dut: Outside<PortSpecs>, c: Config): void {
  const whole = wholeLink(c);
  const { far } = whole;
  const clocks = Object.keys(domains(far.c)).map(
    (own) => [own, link.in(far.domain(own)).h.m.domain] as const,
  );
  const farPins = link.h.m.instance('far', endModule, far.c, Object.fromEntries(clocks));
  const pinsOf = (end: End): Pins => new Pins(link, end, end === far ? farPins : dut);
  const [rx, tx] = [pinsOf(whole.rx), pinsOf(whole.tx)];

  connectTransmitter(link, whole.tx.c, tx);
  connectReceiver(whole.rx.c, rx);
  connectReaders(link, whole, rx);

  const { ctl, dat } = dataBus(link, whole, { ctl: tx.bits('tctl'), dat: tx.bits('tdat') });
  rx.drive({ rctl: ctl, rdat: dat });
  const tstat = statusChannel(link, whole, rx.bits('rstat'));
  tx.drive({ tstat, tstat_fall: tstat });
}
