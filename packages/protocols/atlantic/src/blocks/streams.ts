import { fifo, streamOf, type Stream } from '@ip/blocks';
import { bool, reg, uintUpTo, type Bool, type Builder } from '@ip/hdl';
import { formatOf } from '../options.js';
import type { MasterSink, MasterSource, SlaveSink, SlaveSource } from '../ports.js';
import { atLeast, atlanticWord, type AtlanticWord } from '../word.js';

/** Low in reset and for one clock after it. */
export function isAwake(m: Builder): Bool {
  return m.delay('awake', bool.of(true), { reset: false });
}

/**
 * Answers reads from a stream, through the register that holds while `ena` is low. `dav` must not
 * be high without a word to give.
 */
export function serveReads(
  m: Builder,
  name: string,
  port: SlaveSource,
  words: Stream<AtlanticWord>,
  dav: Bool = words.valid,
): void {
  const { valid, shown } = m.scope(name).regs({
    valid: reg(bool, { reset: false }),
    shown: reg(atlanticWord(port.options)),
  });
  m.when(port.ena, () => {
    valid.next(words.valid);
    shown.next(words.payload);
  });
  words.ready.set(port.ena);
  port.drive({ val: valid, word: shown, dav });
}

/**
 * Reads a slave into a stream at full rate, storing no word: `ena` follows `ready` within the
 * clock. With `waitsForDav` it reads only while `dav` is high.
 */
export function readWords(
  m: Builder,
  name: string,
  port: MasterSink,
  { waitsForDav = false }: { waitsForDav?: boolean } = {},
): Stream<AtlanticWord> {
  const scope = m.scope(name);
  // The slave holds its word while `ena` is low, so the slave's own register is the skid.
  const waiting = scope.reg('waiting', bool, { reset: false });
  const valid = scope.name('offered', waiting.or(port.fire));
  const words = streamOf(scope, 'words', { valid, payload: port.word });

  const stalled = scope.name('stalled', valid.and(words.ready.not()));
  waiting.next(stalled);
  port.ena.set(isAwake(scope).and(stalled.not()).and(port.dav.or(!waitsForDav)));
  return words;
}

function mayWriteWord(m: Builder, port: MasterSource, lateWords: number): Bool {
  if (lateWords === 0) return port.dav.and(isAwake(m));
  const credit = m.reg('credit', uintUpTo(lateWords), { reset: 0 });
  m.when(port.ena, () => credit.next(credit.subWrap(1)));
  m.when(port.dav, () => credit.next(lateWords));
  return credit.any();
}

function mayWritePacket(m: Builder, port: MasterSource, startDelay: number): Bool {
  const inPacket = m.reg('in_packet', bool, { reset: false });
  m.when(port.ena, () => inPacket.next(port.word.eop.not()));
  if (startDelay === 0) return inPacket.or(port.dav.and(isAwake(m)));

  const clocksLeft = m.reg('clocks_left', uintUpTo(startDelay), { reset: 0 });
  m.when(clocksLeft.any(), () => clocksLeft.next(clocksLeft.subWrap(1)));
  m.when(port.dav, () => clocksLeft.next(startDelay));
  return inPacket.or(clocksLeft.any());
}

/**
 * Writes a stream to a slave, using all that the port's `remoteBurst` or `startDelay` allows.
 * Without either, `ena` follows `dav` within the clock; with one, no path runs between them.
 */
export function writeWords(
  m: Builder,
  name: string,
  port: MasterSource,
  words: Stream<AtlanticWord>,
): void {
  const { flow, lateWords, startDelay } = formatOf(port.options);
  const scope = m.scope(name);
  const mayWrite =
    flow === 'word'
      ? mayWriteWord(scope, port, lateWords)
      : mayWritePacket(scope, port, startDelay);
  words.ready.set(mayWrite);
  port.drive({ ena: words.valid.and(mayWrite), word: scope.name('word', words.payload) });
}

/** Takes writes into a stream, through a buffer just deep enough for `remoteBurst` at full rate. */
export function acceptWrites(m: Builder, name: string, port: SlaveSink): Stream<AtlanticWord> {
  const { flow, lateWords } = formatOf(port.options);
  if (flow !== 'word') throw new RangeError(`Atlantic: ${name} has room for words, not packets`);
  const scope = m.scope(name);
  const written = streamOf(scope, 'written', { valid: port.ena, payload: port.word });
  const spare = 4;
  const { output, level } = fifo(scope, 'skid', written, { depth: lateWords + spare });

  port.dav.set(isAwake(scope).and(atLeast(level, spare).not()));
  m.assert(written.ready.or(port.ena.not()), `${name}: a word was written with no room for it`);
  return output;
}
