import { avalonBeat, receive, send } from '@ip/avalon';
import type { AvalonReceiver, AvalonSender, AvalonStOptions } from '@ip/avalon';
import { skidBuffer, type Stream } from '@ip/blocks';
import { bool, mux, uint, type Builder, type UInt } from '@ip/hdl';
import { connectionProblem } from '../connect.js';
import { formatOf, type AtlanticOptions } from '../options.js';
import type { AtlanticReceiver, AtlanticSender, MasterSink, MasterSource } from '../ports.js';
import { atlanticWord, hasParityError, parityFor, usedBytes, type AtlanticWord } from '../word.js';
import { acceptWrites, readWords, serveReads, writeWords } from './streams.js';

/** The words that arrive at a port of either role, with no path from `ready` to the port. */
export function toStream(m: Builder, name: string, port: AtlanticReceiver): Stream<AtlanticWord> {
  if (port.role === 'slaveSink') return acceptWrites(m, name, port);
  return skidBuffer(m, `${name}_edge`, readWords(m, name, port));
}

/** Sends a stream out of a port of either role, with no path from the port to `ready`. */
export function fromStream(
  m: Builder,
  name: string,
  port: AtlanticSender,
  words: Stream<AtlanticWord>,
): void {
  const buffered = skidBuffer(m, `${name}_edge`, words);
  if (port.role === 'masterSource') writeWords(m, name, port, buffered);
  else serveReads(m, name, port, buffered);
}

/** Joins two slaves: it reads one and writes the other, a word a clock. */
export function pump(m: Builder, name: string, from: MasterSink, to: MasterSource): void {
  const problem = connectionProblem(
    { role: 'slaveSource', options: from.options },
    { role: 'masterSink', options: to.options },
  );
  if (problem !== undefined) throw new RangeError(`Atlantic: ${name} cannot pump: ${problem}`);
  writeWords(m, `${name}_out`, to, toStream(m, `${name}_in`, from));
}

/** The Avalon-ST link that carries the same packets: `mty` is `empty`, and `adr` is `channel`. */
export function avalonOptionsFor(options: AtlanticOptions): AvalonStOptions<UInt> {
  const { bytes, packets, error, addressWidth, addressMode } = formatOf(options);
  const { dat, mty } = atlanticWord(options).fields;
  const packetChannel = addressMode === 'interleaved' ? 'interleaved' : 'held';
  return {
    data: dat,
    symbolsPerBeat: bytes,
    packets,
    emptyWidth: mty.width,
    errorWidth: error === 'none' ? 0 : 1,
    channelWidth: addressWidth,
    ...(addressWidth > 0 && { packetChannel }),
  };
}

function requireAlike(name: string, options: AtlanticOptions, given: AvalonStOptions<UInt>): void {
  const describe = (link: AvalonStOptions<UInt>): string => {
    const { symbolsPerBeat = 1, firstSymbol = 'high', packets = false, packetChannel } = link;
    const mixing = packetChannel === 'interleaved' ? ', interleaved' : '';
    const symbols = `${symbolsPerBeat} symbols from the ${firstSymbol} end`;
    return `${avalonBeat(link).toString()}, ${symbols}, ${packets ? '' : 'no '}packets${mixing}`;
  };
  const [wanted, found] = [describe(avalonOptionsFor(options)), describe(given)];
  if (wanted === found) return;
  throw new RangeError(`Atlantic: ${name} needs an Avalon-ST link of ${wanted}, not ${found}`);
}

/** Sends a port's words out as Avalon-ST beats. A parity error raises `error` on its beat. */
export function toAvalonSt(
  m: Builder,
  name: string,
  from: AtlanticReceiver,
  to: AvalonSender<UInt>,
): void {
  requireAlike(name, from.options, to.options);
  const type = avalonBeat(to.options);
  const beats = toStream(m, `${name}_in`, from).map((word) => {
    const error = word.err.or(hasParityError(from.options, word)).bits;
    const { dat: data, sop, eop, mty: empty, adr: channel } = word;
    return type.of({ data, sop, eop, empty, channel, error: error.truncate(type.fields.error) });
  });
  send(m, `${name}_out`, to, beats);
}

/** Sends Avalon-ST beats out of a port. Where `err` is held, `error` on any beat raises it. */
export function fromAvalonSt(
  m: Builder,
  name: string,
  from: AvalonReceiver<UInt>,
  to: AtlanticSender,
): void {
  const { options } = to;
  requireAlike(name, options, from.options);
  const { error, addressMode, addressWidth } = formatOf(options);
  const beats = receive(m, `${name}_in`, from);
  const { data, sop, eop, empty, channel } = beats.payload;

  let err = beats.payload.error.any();
  if (error === 'held') {
    const count = addressMode === 'interleaved' ? 2 ** addressWidth : 1;
    const bad = m.reg(`${name}_bad`, uint(count), { reset: 0 });
    const own = count > 1 ? bad.type.of(1).shiftLeft(channel) : bad.type.of(1);
    err = err.or(bad.and(own).any());
    m.when(beats.fire, () => bad.next(mux(err.and(eop.not()), bad.or(own), bad.and(own.not()))));
  }
  const mty = mux(eop, empty, 0);
  const word = atlanticWord(options).of({ dat: data, sop, eop, mty, err, par: 0, adr: channel });
  const dat = usedBytes(word);
  const words = beats.map(() => word.with({ dat, par: parityFor(options, dat, bool.of(false)) }));
  fromStream(m, `${name}_out`, to, words);
}
