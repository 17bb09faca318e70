// Hardware that sends a few faults, and then times packets of a few lengths, through a core's first channel.
import { atlanticWord, parityFor, serveReads, writeWords, zeroUnused } from '@ip/atlantic';
import type { AtlanticOptions, AtlanticPort, AtlanticReceiver } from '@ip/atlantic';
import type { AtlanticSender, AtlanticWord } from '@ip/atlantic';
import { streamOf } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, concat, defineModule, elaborate, inDomain, mux, output } from '@ip/hdl';
import { pack, reg, select, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Design, Outside, UInt } from '@ip/hdl';
import { farEndOf } from '../bench/far-end.js';
import { posphyModule } from '../rtl/instance.js';
import { Pins } from '../rtl/pins.js';
import { domainsOf, releaseOwnResets, type Ports } from '../rtl/ports.js';
import { isBus, type Structure } from '../structure.js';
import { checkScript, flagsAreRight, sentScript, spoiltLine, spoiltWord } from './faults.js';

/** Each run has one more packet than it times: the first, which fills the pipeline. */
export const runs = [
  { length: 1, timed: 128 },
  { length: 40, timed: 16 },
  { length: 65, timed: 16 },
  { length: 1500, timed: 4 },
] as const;

export const countBits = 20;
const count = uint(countBits);

/** The domain in which the packets leave, and whose clocks are counted. */
export const readerDomainOf = ({ a, paths }: Structure): string =>
  a.direction === 'source' ? 'a' : paths[0]!.domain;

interface Pattern {
  readonly word: AtlanticWord;
  /** The run under way, which after the last is their number. */
  readonly run: UInt;
  readonly isTimed: Bool;
}

/** The words of all runs, which move on with `step`. Each byte is its place in its packet. */
function pattern(m: Builder, options: AtlanticOptions, step: Bool): Pattern {
  const { offset, packet, run } = m.regs({
    offset: reg(count, { reset: 0 }),
    packet: reg(count, { reset: 0 }),
    run: reg(uintUpTo(runs.length), { reset: 0 }),
  });
  const ofRun = (key: 'length' | 'timed'): UInt =>
    select(run, [...runs.map((each) => count.of(each[key])), count.zero]);
  const bytes = options.width / 8;
  const end = m.name('word_end', offset.addWrap(bytes));
  const eop = m.name('eop', end.ge(ofRun('length')));
  const endsRun = eop.and(packet.eq(ofRun('timed')));
  m.when(step, () => offset.next(mux(eop, 0, end)));
  m.when(step.and(eop), () => packet.next(mux(endsRun, 0, packet.addWrap(1))));
  m.when(step.and(endsRun), () => run.next(run.addWrap(1)));

  const type = atlanticWord(options);
  const dat = concat(...range(bytes).map((byte) => offset.addWrap(byte).truncate(8)));
  const mty = mux(eop, end.subWrap(ofRun('length')), 0).truncate(type.fields.mty.width);
  const par = parityFor(options, dat, bool.of(false));
  const word = type.of({ dat, sop: offset.eq(0), eop, mty, err: false, par, adr: 0 });
  return { word: m.name('word', zeroUnused(options, word)), run, isTimed: packet.any() };
}

const isSender = (port: AtlanticPort): port is AtlanticSender => port.role.endsWith('Source');

function offer(m: Builder, port: AtlanticSender, valid: Bool, payload: AtlanticWord): Bool {
  const words = streamOf(m, 'words', { valid, payload });
  if (port.role === 'masterSource') writeWords(m, 'writer', port, words);
  else serveReads(m, 'server', port, words);
  return words.fire;
}

function takeAll(port: AtlanticReceiver): void {
  (port.role === 'slaveSink' ? port.dav : port.ena).set(true);
}

/** Gives a bus its far end, and returns that end's Atlantic ports. */
function farPorts(m: Builder, structure: Structure, name: string, pins: Pins): AtlanticPort[] {
  const farEnd = farEndOf(structure, name);
  const far = m.instance(`${name}_far`, posphyModule, farEnd);
  for (const { line, from } of pins.bus.level.pins(pins.bus)) {
    const [sender, receiver] = from === pins.bus.layer ? [pins, far.a] : [far.a, pins];
    const entersCore = receiver === pins && pins.bus.direction === 'sink';
    receiver.drive({ [line]: entersCore ? spoiltLine(sender, line) : sender.value(line) });
  }
  return farEnd.paths.map((_, index) => far[`b${index + 1}`] as AtlanticPort);
}

interface End {
  readonly m: Builder;
  readonly port: AtlanticPort;
}

/** For each channel, the Atlantic ports at which packets enter and leave the whole link. */
function endsOf(m: Builder, dut: Outside<Ports>, structure: Structure): [End, End][] {
  const beyondA = farPorts(m, structure, 'a', dut.a);
  return structure.paths.map(({ name, domain }, index) => {
    const [own, port] = [m.in(domain), dut[`b${index + 1}`]!];
    const atA = { m: m.scope(`a${index + 1}`), port: beyondA[index]! };
    const atB = {
      m: own.scope(name),
      port: port instanceof Pins ? farPorts(own, structure, name, port)[0]! : port,
    };
    return structure.a.direction === 'source' ? [atB, atA] : [atA, atB];
  });
}

function leaveIdle({ m, port }: End): void {
  if (isSender(port)) offer(m, port, bool.of(false), atlanticWord(port.options).zero);
  else takeAll(port);
}

/** A run starts only once the last has arrived, so that none inherits a backlog. */
function write({ m, port }: End, readersRun: UInt, isCoresPort: boolean): void {
  const step = m.wire('step', bool);
  const script = sentScript(m, port.options, step);
  const { word: timed, run } = pattern(m, port.options, step.and(script.isOver));
  const word = mux(script.isOver, timed, isCoresPort ? spoiltWord(script.word) : script.word);
  const allowed = m.delay('allowed_run', readersRun, { reset: 0, crossing: 'data' });
  step.set(offer(m, port as AtlanticSender, run.eq(allowed).and(run.ne(runs.length)), word));
}

function read(
  { m, port }: End,
  structure: Structure,
): { run: UInt; isWrong: Bool; clocks: UInt[] } {
  takeAll(port as AtlanticReceiver);
  const script = checkScript(m, structure, port);
  const { word, run, isTimed } = pattern(m, port.options, port.fire.and(script.isOver));
  const isRight = mux(script.isOver, port.word.eq(word), script.isRight);
  const isWrong = m.reg('is_wrong', bool, { reset: false });
  isWrong.next(isWrong.or(port.fire.and(isRight.not())));
  const clocks = runs.map(({ length }, index) => {
    const spent = m.reg(`clocks${length}`, count, { reset: 0 });
    m.when(isTimed.and(run.eq(index)), () => spent.next(spent.addWrap(1)));
    return spent;
  });
  return { run, isWrong, clocks };
}

/**
 * The core `top`, as a black box, between its far ends. Once `done` is high, `clocks` holds the
 * reader's clocks for the timed packets of each run, the first in its low bits.
 */
export function rateBench(structure: Structure, top: string): Design {
  const domain = readerDomainOf(structure);
  const bench = defineModule({
    name: `${top}_rates`,
    doc: `Times packets through ${top}. It is not for synthesis.`,
    domains: () => domainsOf(structure),
    ports: () => ({
      done: inDomain(domain, output(bool)),
      wrong: inDomain(domain, output(bool)),
      flagged: inDomain(domain, output(bool)),
      clocks: inDomain(domain, output(uint(runs.length * countBits))),
    }),
    rtl(m, io) {
      const box = { ...posphyModule, name: top, blackBox: () => ({ parameters: {} }) };
      const clocking = structure.paths.map(
        (path) => [path.domain, m.in(path.domain).domain] as const,
      );
      const dut = m.instance('dut', box, structure, Object.fromEntries(clocking));
      releaseOwnResets(dut, structure);
      const [first, ...others] = endsOf(m, dut, structure);
      others.flat().forEach(leaveIdle);
      const { run, isWrong, clocks } = read(first![1], structure);
      write(first![0], run, structure.a.direction === 'source' && !isBus(structure.paths[0]!.b));
      const flagged = flagsAreRight(m, dut, structure);
      io.flagged.set(
        m.in(domain).delay('flagged_seen', flagged, { reset: false, crossing: 'data' }),
      );
      io.done.set(run.eq(runs.length));
      io.wrong.set(isWrong);
      io.clocks.set(pack(clocks));
    },
  });
  return elaborate(bench);
}
