// Faults whose outcome is certain, which the rate bench sends ahead of its timed packets.
import { atlanticWord, packetRows, parityFor } from '@ip/atlantic';
import type { AtlanticOptions, AtlanticWord } from '@ip/atlantic';
import { range } from '@ip/common';
import { allOf, bool, select, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Outside, UInt } from '@ip/hdl';
import type { Line } from '../bus.js';
import type { Pins } from '../rtl/pins.js';
import { sinksOf, type Ports } from '../rtl/ports.js';
import { widthOf, type Structure } from '../structure.js';

/** Packets of one word, filled with this byte. Each timed packet starts with 0, so none is hit. */
const marks = { lostStart: 0x11, lostEnd: 0x22, nested: 0x33, wrongParity: 0x44, clean: 0x55 };

const victims: Partial<Record<Line, number>> = {
  sop: marks.lostStart,
  eop: marks.lostEnd,
  prty: marks.wrongParity,
};

const isMarked = (dat: UInt, sop: Bool, mark: number): Bool =>
  sop.and(dat.shr(dat.width - 8).eq(mark));

/** A line of a bus as the core's sink gets it. The far end would repair a fault made before it. */
export function spoiltLine(sender: Pins, line: Line): UInt {
  const [value, mark] = [sender.value(line), victims[line]];
  if (mark === undefined) return value;
  return value.xor(isMarked(sender.value('dat'), sender.isHigh('sop'), mark).bits);
}

/** The same faults, for a sink that is an Atlantic port. */
export function spoiltWord(word: AtlanticWord): AtlanticWord {
  const is = (mark: number): Bool => isMarked(word.dat, word.sop, mark);
  return word.with({
    sop: word.sop.xor(is(marks.lostStart)),
    eop: word.eop.xor(is(marks.lostEnd)),
    par: word.par.xor(is(marks.wrongParity).bits.truncate(word.par.width)),
  });
}

interface Scripted {
  readonly data: Uint8Array;
  readonly error?: boolean;
  readonly hasWrongParity?: boolean;
}

export interface Script {
  readonly word: AtlanticWord;
  readonly isOver: Bool;
}

function play(m: Builder, options: AtlanticOptions, packets: Scripted[], step: Bool): Script {
  const type = atlanticWord(options);
  const words = packets.flatMap((packet) => {
    const { dat, sop, eop, mty } = packetRows(options, [packet]);
    return range(dat!.length).map((row) => {
      const data = type.fields.dat.of(dat![row]!);
      return type.of({
        dat: data,
        sop: Number(sop![row]) === 1,
        eop: Number(eop![row]) === 1,
        mty: mty?.[row] ?? 0,
        err: packet.error === true,
        par: parityFor(options, data, bool.of(packet.hasWrongParity === true)),
        adr: 0,
      });
    });
  });
  const place = m.reg('script_place', uintUpTo(words.length), { reset: 0 });
  const isOver = m.name('script_is_over', place.eq(words.length));
  m.when(step.and(isOver.not()), () => place.next(place.addWrap(1)));
  return { word: m.name('script_word', select(place, [...words, type.zero])), isOver };
}

const filled = (width: number, bytes: readonly number[]): Uint8Array =>
  Uint8Array.from(bytes.flatMap((byte) => range(width / 8).map(() => byte)));

/** The marked packets, as yet unspoilt. */
export function sentScript(m: Builder, options: AtlanticOptions, step: Bool): Script {
  const packets = Object.values(marks).map((mark) => ({ data: filled(options.width, [mark]) }));
  return play(m, options, packets, step);
}

/** What repair must make of them, and whether a word is the one that is due. */
export function checkScript(
  m: Builder,
  structure: Structure,
  { options, word, fire }: { options: AtlanticOptions; word: AtlanticWord; fire: Bool },
): { isOver: Bool; isRight: Bool } {
  const { a, paths, parErrOnErr } = structure;
  const width = a.direction === 'sink' ? a.width : widthOf(paths[0]!.b);
  const hasWrongParity = sinksOf(structure)[0]!.faults.includes('parity_error');
  const packets = [
    { data: filled(width, [marks.lostEnd, marks.nested]), error: true },
    {
      data: filled(width, [marks.wrongParity]),
      error: hasWrongParity && parErrOnErr,
      hasWrongParity,
    },
    { data: filled(width, [marks.clean]) },
  ];
  const { word: due, isOver } = play(m, options, packets, fire);
  // `err` may rise on any word of a bad packet, but must be there at its end.
  const err = word.err.or(due.err.and(word.eop.not()));
  return { isOver, isRight: word.with({ err }).eq(due) };
}

/** On the first channel's sink: each fault has pulsed once, for that channel, and nothing overflowed. */
export function flagsAreRight(m: Builder, dut: Outside<Ports>, structure: Structure): Bool {
  const { name, domain, faults } = sinksOf(structure)[0]!;
  const sink = m.in(domain);
  const tallies = faults.map((fault) => {
    const sum = sink.reg(`${fault}_sum`, uint(32), { reset: 0 });
    sum.next(sum.addWrap(dut[`${name}_${fault}`]!.extend(32)));
    return sum.eq(fault === 'overflow' ? 0 : 1);
  });
  return sink.delay('flags_are_right', allOf(tallies), { reset: false });
}
