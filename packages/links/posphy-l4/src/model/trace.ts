// The two channels in words, for the wire trace. Equal lines are folded, so none holds a payload.
import { range } from '@ip/common';
import type { Config } from '../config.js';
import { BusDecoder, type BusFault } from './decoder.js';
import { StatusDecoder, statusNames, type StatusCalendar } from './status.js';
import { controlLine, readControl, type ControlWord } from './words.js';

const faultTexts: Record<BusFault, string | undefined> = {
  err_rd_dip4: 'bad DIP-4',
  err_rd_pr: 'out of order',
  err_rd_tp: 'bad training',
  err_rd_sob: 'outside a burst',
  err_rd_sop8: 'SOPs too close',
  err_rd_eightn: 'burst cut short',
  err_rd_pad_byte_non_zero: 'pad byte not zero',
  // The word's own text says these.
  err_rd_eop_abort: undefined,
  stat_rd_rsv_cw: undefined,
};

function controlText({ kind, ending, port }: ControlWord): string {
  const ends = { none: '', abort: 'abort, ', even: 'EOP, ', odd: 'odd EOP, ' }[ending];
  if (kind === 'start') return `${ends}SOP port ${port}`;
  return ends + (kind === 'continuation' ? `continue port ${port}` : kind);
}

/** Says what each bus word is. It must be given all of them, in order. */
export function wordTrace(): (ctl: boolean, dat: number) => string[] {
  const faults: BusFault[] = [];
  const decoder = new BusDecoder({ fault: (fault) => faults.push(fault) });
  let dataText = 'data';
  return (ctl, dat) => {
    decoder.push(ctl ? controlLine | dat : dat);
    const control = ctl ? readControl(dat) : undefined;
    if (control !== undefined) dataText = control.kind === 'training' ? 'training' : 'data';
    const text = control === undefined ? dataText : controlText(control);
    const notes = faults.splice(0).flatMap((fault) => faultTexts[fault] ?? []);
    return [notes.length > 0 ? `${text} (${notes.join(', ')})` : text];
  };
}

/** Says what each status word is. By default every calendar has the ports in order. */
export function statusTrace(
  c: Config,
  calendars: readonly StatusCalendar[] = range(c.hitless ? 2 : 1).map(() => ({
    ports: range(c.numPorts),
    multiplier: c.calendarMultiplier,
  })),
): (status: number) => string[] {
  const thresholds = { good: c.syncGoodThreshold, bad: c.syncBadThreshold };
  const decoder = new StatusDecoder(calendars, thresholds);
  return (status) => {
    const event = decoder.push(status);
    switch (event.kind) {
      case 'waiting':
        return ['no frame'];
      case 'framing':
        return ['framing'];
      case 'select':
        return [`calendar ${event.calendar}`];
      case 'slot':
        return [`port ${event.port} ${statusNames[event.status] ?? 'illegal'}`];
      case 'parity':
        return [
          `${event.hasBadParity ? 'bad ' : ''}DIP-2${event.isMalformed ? ' (malformed frame)' : ''}`,
        ];
    }
  };
}
