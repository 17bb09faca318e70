// Keeps every packet in a buffer between a start and an end, whatever is written.
import type { AtlanticWord } from '@ip/atlantic';
import { counter, lutRam } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, enumOf, mux, select, uint } from '@ip/hdl';
import type { Bool, Builder, Enum, UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { packetBuffer, type BufferInput, type BufferOutput, type BufferSides } from './buffer.js';

/** A `stray` port is dropped up to its next start, and a `skipping` one through its next end. */
const portState = enumOf('closed', 'open', 'stray', 'skipping');
type PortState = Enum<'closed' | 'open' | 'stray' | 'skipping'>;

/** The states of more ports are in a RAM, which is wiped after reset. */
const mostInRegisters = 16;

export interface Offer {
  /** Its `dat` also fills the words that close packets, so it must never be unknown. */
  readonly word: AtlanticWord;
  readonly valid: Bool;
  /** The pin that switches the checker on. */
  readonly isChecking: Bool;
  /** Words were lost earlier on: ends every open packet, and drops words meanwhile. */
  readonly abort?: Bool;
}

/** On the writer's clock, from registers. */
export interface CheckerFlags {
  readonly msop: Bool;
  readonly meop: Bool;
  /** The address that goes with either. */
  readonly errorPort: UInt;
  readonly overflow: Bool;
}

interface Checked {
  readonly word: AtlanticWord;
  readonly writes: Bool;
  readonly flags: CheckerFlags;
  readonly isReady: Bool;
}

interface Verdict {
  readonly isKept: Bool;
  readonly isMissingStart: Bool;
  /** The word is kept, but to end the packet. */
  readonly isMissingEnd: Bool;
  readonly next: PortState;
}

function judge({ direction }: Config, state: PortState, { sop, eop, mty }: AtlanticWord): Verdict {
  const isKept = state.eq('open').or(sop.and(state.ne('skipping')));
  const restarts = sop.and(state.eq('open'));
  const isShort = isKept.and(mty.any()).and(eop.not());
  const skips = anyOf([restarts, isShort.and(direction === 'rx'), state.eq('skipping')]);
  const goesOn = mux(isKept.and(isShort.not()), portState.of('open'), 'stray');
  return {
    isKept,
    isMissingStart: state.eq('closed').and(sop.not()),
    isMissingEnd: restarts.or(isShort),
    next: mux(eop, 'closed', mux(skips, 'skipping', goesOn)),
  };
}

function stateTable(
  m: Builder,
  depth: number,
  write: { address: UInt; data: PortState; enable: Bool },
): PortState {
  if (depth > mostInRegisters) return lutRam(m, 'states', { depth, write, read: write });
  const states = range(depth).map((port) => {
    const state = m.reg(`state${port}`, portState, { reset: 'closed' });
    m.when(write.enable.and(write.address.eq(port)), () => state.next(write.data));
    return state;
  });
  return select<PortState>(write.address, states);
}

function repair(m: Builder, c: Config, offer: Offer, buffer: BufferInput): Checked {
  const { word, valid, isChecking, abort = bool.of(false) } = offer;
  const portBits = c.isShared ? c.portBits : 0;
  const ports = 2 ** portBits;
  // A transmitter leaves other addresses unchecked; a receiver checks them by their low bits.
  const isTracked = (adr: UInt): Bool =>
    c.direction === 'tx' && c.isShared && c.numPorts < 256 ? adr.lt(c.numPorts) : bool.of(true);

  const phases = enumOf('passing', 'closingLast', 'closingAll', 'draining', 'wiping');
  const phase = m.reg('phase', phases, { reset: ports > mostInRegisters ? 'wiping' : 'passing' });
  const lastPort = m.reg('last_port', word.adr.type, { reset: 0 });
  const lastIsOpen = m.reg('last_is_open', bool, { reset: false });
  const overflow = m.reg('overflow', bool, { reset: false });

  // The port that was written last is closed first, so that its burst is not cut short.
  const { isPassing, isWiping, closesLast, sweeps } = m.named({
    isPassing: phase.eq('passing'),
    isWiping: phase.eq('wiping').and(ports > mostInRegisters),
    closesLast: phase.eq('closingLast').and(buffer.hasRoom),
    sweeps: phase.eq('closingAll').and(buffer.hasRoom),
  });
  const swept = counter(m, 'swept', { modulus: ports, enable: sweeps.or(isWiping) });
  const isOwnTurn = m.name('is_own_turn', anyOf([closesLast, sweeps, isWiping]));
  const sweptPort = swept.value.resize(word.adr.width);
  const adr = m.name('adr', mux(isOwnTurn, mux(closesLast, lastPort, sweptPort), word.adr));

  const { update, updates } = m.wires({ update: portState, updates: bool });
  const address = adr.truncate(portBits);
  const state = m.name('state', stateTable(m, ports, { address, data: update, enable: updates }));
  const verdict = judge(c, state, word);
  const isOpen = state.eq('open');
  const isJudged = m.name('is_judged', isChecking.and(isTracked(word.adr)));
  const arrives = allOf([valid, isPassing, abort.and(isChecking).not()]);
  const wantsRoom = arrives.and(verdict.isKept.or(isJudged.not()));
  const { passes, overflows, closes, isRepaired } = m.named({
    passes: wantsRoom.and(buffer.hasRoom),
    overflows: wantsRoom.and(buffer.hasRoom.not()),
    closes: closesLast.and(lastIsOpen).or(sweeps.and(isOpen)),
    isRepaired: isJudged.and(verdict.isMissingEnd),
  });

  // Discarded words are followed too, so that the rest of their packet is no missing start.
  const isDiscarded = arrives.not().or(overflows);
  const ownUpdates = anyOf([
    closes.and(isTracked(adr)),
    sweeps.and(state.eq('skipping')),
    isWiping,
  ]);
  updates.set(mux(isOwnTurn, ownUpdates, allOf([valid, isJudged, isDiscarded.and(isOpen).not()])));
  const isClosed = mux(isOwnTurn, isWiping, word.eop);
  update.set(
    mux(isOwnTurn.or(isDiscarded), mux(isClosed, portState.of('closed'), 'stray'), verdict.next),
  );

  const ends = isOwnTurn.or(isRepaired);
  const repaired = word.with({
    sop: allOf([word.sop, isOwnTurn.not(), isJudged.and(isOpen).not()]),
    eop: word.eop.or(ends),
    err: word.err.or(ends),
    mty: mux(ends, 0, word.mty),
    adr,
  });
  const writes = m.name('writes', passes.or(closes));
  m.when(writes, () => {
    lastPort.next(adr);
    lastIsOpen.next(repaired.eop.not());
  });

  const isDrained = phase.eq('draining').and(buffer.level.eq(0).or(overflow.not()));
  m.when(isPassing.and(isChecking).and(overflows.or(abort)), () => phase.next('closingLast'));
  m.when(closesLast, () => phase.next('closingAll'));
  m.when(sweeps.and(swept.isLast), () => phase.next('draining'));
  m.when(isDrained.or(isWiping.and(swept.isLast)), () => phase.next('passing'));
  m.when(isPassing.or(isDrained), () => overflow.next(overflows));

  const flags = {
    msop: m.delay('msop', allOf([arrives, isJudged, verdict.isMissingStart]), { reset: false }),
    meop: m.delay('meop', passes.and(isRepaired), { reset: false }),
    errorPort: m.delay('error_port', mux(valid, word.adr, 0), { reset: 0 }),
    overflow,
  };
  return { word: repaired, writes, flags, isReady: buffer.isReady.and(isWiping.not()) };
}

function passUnchecked(m: Builder, { word, valid }: Offer, buffer: BufferInput): Checked {
  const overflow = m.delay('overflow', valid.and(buffer.hasRoom.not()), { reset: false });
  const never = bool.of(false);
  const flags = { msop: never, meop: never, errorPort: word.adr.type.zero, overflow };
  return { word, writes: valid.and(buffer.hasRoom), flags, isReady: buffer.isReady };
}

export interface CheckedBuffer {
  readonly input: BufferInput & CheckerFlags;
  readonly output: BufferOutput;
}

/** A buffer behind its error checker, which takes a word on any clock and adds no latency. */
export function checkedBuffer(sides: BufferSides, c: Config, offer: Offer): CheckedBuffer {
  const m = sides.writer.scope('checker');
  const wires = m.wires({
    level: uint(Math.log2(c.bufferWords) + 1),
    hasRoom: bool,
    isReady: bool,
  });
  const checked = c.atlanticErrorChecking
    ? repair(m, c, offer, wires)
    : passUnchecked(m, offer, wires);
  const { input, output } = packetBuffer(sides, c, checked);
  wires.level.set(input.level);
  wires.hasRoom.set(input.hasRoom);
  wires.isReady.set(input.isReady);
  return { input: { ...input, ...checked.flags, isReady: checked.isReady }, output };
}
