// The data bus and the status channel between the two ends.
import { range } from '@ip/common';
import { bool, concat, mux, pack, uint, type Builder, type UInt } from '@ip/hdl';
import type { LinkHarness, WireDecoder } from '@ip/link';
import type { Config } from '../config.js';
import { statusTrace, wordTrace } from '../model/index.js';
import { lanes as laneCount } from '../rtl/rx/aligner.js';
import { statusWords } from '../rtl/shared/calendar.js';
import { wholeLink, type WholeLink } from './clocks.js';
import { benchCalendars } from './programming.js';

/** A clock's words, the earliest in the top bits. */
interface Row {
  readonly ctl: UInt;
  readonly dat: UInt;
}

/** Words of 17 bits, with `ctl` on top of each. */
const joined = ({ ctl, dat }: Row): UInt =>
  pack(range(ctl.width).map((word) => concat(ctl.bit(word), dat.slice(16 * word + 15, 16 * word))));

function parted(bits: UInt): Row {
  const words = range(bits.width / laneCount).map((word) =>
    bits.shr(laneCount * word).truncate(laneCount),
  );
  return {
    ctl: pack(words.map((word) => word.msb)),
    dat: pack(words.map((word) => word.truncate(16))),
  };
}

function skewed(link: LinkHarness, bits: UInt): UInt {
  if ((link.faults.skew ?? 0) === 0) return bits;
  const words = range(bits.width / laneCount);
  const lanes = range(laneCount).map((lane) =>
    pack(words.map((word) => bits.bit(laneCount * word + lane))),
  );
  const late = link.skew('bus', lanes, { firstBit: 'high' });
  return pack(words.flatMap((word) => late.map((lane) => lane.bit(word))));
}

/** Stands for a serializer and a deserializer of two widths, whose clocks are in a whole ratio. */
function regrouped(from: Builder, to: Builder, bits: UInt, width: number): UInt {
  if (width === bits.width) return bits;
  if (width > bits.width) {
    const gathered = from.reg('bus_gathered', uint(width), { reset: 0 });
    gathered.next(concat(gathered, bits).truncate(width));
    return to.delay('bus_regrouped', gathered, { reset: 0, crossing: 'data' });
  }
  const turn = from.reg('bus_turn', bool, { reset: false });
  turn.next(turn.not());
  const seen = to.delay('bus_seen', concat(turn, bits), { reset: 0, crossing: 'data' });
  const isNew = seen.msb.ne(to.delay('bus_last_turn', seen.msb, { reset: false }));
  const left = to.reg('bus_left', bits.type, { reset: 0 });
  const row = mux(isNew, seen.truncate(bits.width), left);
  left.next(row.shl(width).truncate(bits.width));
  return row.shr(bits.width - width);
}

export function dataBus(link: LinkHarness, { rx, tx }: WholeLink, sent: Row): Row {
  const [from, to] = [link.in(tx.domain('line')), link.in(rx.domain('line'))];
  const bits = from.wire('bus', joined(sent));
  from.tap('data', { ...parted(bits) });
  return parted(regrouped(from.h.m, to.h.m, skewed(from, bits), laneCount * rx.c.words));
}

/** The status as the transmitter samples it, once for each time that the receiver changes it. */
export function statusChannel(link: LinkHarness, { tx }: WholeLink, rstat: UInt): UInt {
  const to = link.in(tx.domain('status'));
  const sampled = to.h.m.delay('status_sampled', rstat, {
    reset: statusWords.framing,
    crossing: 'data',
  });
  const tstat = to.wire('status', sampled, { reverse: true });
  to.tap('status', { tstat });
  return tstat;
}

export function trace(c: Config): Record<string, WireDecoder> {
  const { words } = wholeLink(c).tx.c;
  const calendars = benchCalendars(c).map((ports) => ({ ports, multiplier: c.calendarMultiplier }));
  const [describeWord, describeStatus] = [wordTrace(), statusTrace(c, calendars)];
  return {
    data: ({ ctl, dat }) =>
      range(words)
        .reverse()
        .flatMap((word) =>
          describeWord(
            ((ctl! >> BigInt(word)) & 1n) === 1n,
            Number((dat! >> BigInt(16 * word)) & 0xffffn),
          ),
        ),
    status: ({ tstat }) => describeStatus(Number(tstat)),
  };
}
