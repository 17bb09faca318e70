// The memory that a bench puts behind a core's masters.
import { serveWords, type AvalonSlave } from '@ip/avalon';
import type { Harness } from '@ip/bench';
import { ceilDiv, clog2 } from '@ip/common';
import { anyOf, bool, concat, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Outside, PortSpecs, UInt } from '@ip/hdl';
import type { Links } from '../links.js';
import { sharedWords, type WordPort } from './bench-words.js';
import type { MasterLink } from './links.js';

/** The least clocks from a read to its data. Stalls add more at random. */
export const benchMemoryLatency = 4;

/** The bits that one step of the script loads. */
const loadBits = (dataWidth: number): number => Math.min(dataWidth, 32);

/** The data of the steps that load these bytes, up to the end of a word. */
export function loadPieces(bytes: Uint8Array, dataWidth: number): Uint16Array | Uint32Array {
  const wordBytes = dataWidth / 8;
  const padded = new Uint8Array(ceilDiv(bytes.length, wordBytes) * wordBytes);
  padded.set(bytes);
  return new (loadBits(dataWidth) === 16 ? Uint16Array : Uint32Array)(padded.buffer);
}

/** The steps that fill the memory: `seeks` with a byte address, and `loads` with the next bits. */
export interface Loading {
  readonly seeks: Bool;
  readonly loads: Bool;
  readonly data: UInt;
}

function load(
  m: Builder,
  words: WordPort,
  dataWidth: number,
  { seeks, loads, data }: Loading,
): void {
  const [bits, shift] = [loadBits(dataWidth), clog2(dataWidth / 8)];
  const address = m.reg('address', uint(33 - shift));
  const piece = m.reg('piece', uintUpTo(dataWidth / bits - 1));
  const gathered = m.reg('gathered', uint(dataWidth - bits));
  const word = concat(data.truncate(bits), gathered);
  const writes = loads.and(piece.eq(piece.type.max));
  m.when(loads, () => {
    gathered.next(word.shr(bits));
    if (piece.width > 0) piece.next(piece.addWrap(1));
  });
  m.when(writes, () => address.next(address.addWrap(1)));
  m.when(seeks, () => {
    address.next(data.shr(shift).extend(address));
    piece.next(0);
  });
  words(m, 'words', { reads: bool.of(false), writes, address }, word);
}

function checkBursts(m: Builder, link: MasterLink, port: AvalonSlave, starts: Bool): void {
  const { name, burstTarget, boundary } = link;
  const { burstCount } = port.command;
  m.assert(starts.and(burstCount.gt(burstTarget)).not(), `${name}: a burst is above its target`);
  if (boundary === undefined || 2 ** clog2(boundary) !== boundary) return;
  const end = port.wordAddress.truncate(clog2(boundary)).add(burstCount);
  m.assert(starts.and(end.gt(boundary)).not(), `${name}: a burst crosses a boundary`);
}

/** High, on the core's clock, while the master is at work. */
function serve(h: Harness, link: MasterLink, port: AvalonSlave, words: WordPort): Bool {
  const { name, domain } = link;
  const near = domain === undefined ? h : h.in(domain);
  const { m } = near;
  const isReader = link.direction === 'read';
  const { reads, writes, isBusy, isFirst } = serveWords(near, name, port, {
    latency: isReader ? benchMemoryLatency : 1,
    access: (access) => words(m, name, access, isReader ? undefined : port.command.writeData),
  });
  const starts = m.name(`${name}_starts`, reads.or(writes).and(isFirst));
  checkBursts(m, link, port, starts);
  const count = (what: string, when: Bool): UInt => {
    const total = m.reg(`${name}_${what}`, uint(32), { reset: 0 });
    m.when(when, () => total.next(total.addWrap(1)));
    return total;
  };
  count('word_count', reads.or(writes));
  count('burst_count', starts);
  if (domain === undefined) return isBusy;

  // A count is seen from a slower clock too.
  const seen = h.m.delay(`${name}_seen`, count('busy_count', isBusy), {
    reset: 0,
    crossing: 'data',
  });
  return seen.ne(h.m.delay(`${name}_seen_earlier`, seen, { reset: 0 }));
}

/** Puts one memory behind all the masters. High while any is at work. */
export function connectMemory(
  h: Harness,
  dut: Outside<PortSpecs>,
  { masters = [], memory }: Pick<Links, 'masters' | 'memory'>,
  loading?: Loading,
): Bool {
  if (memory === undefined) return bool.of(false);
  const { dataWidth } = masters[0]!;
  const writers = masters.filter(({ direction }) => direction === 'write').length;
  const words = sharedWords(h.m, memory, { dataWidth, writers: Math.max(writers, 1) });
  if (writers === 0 && loading !== undefined) load(h.m.scope('loader'), words, dataWidth, loading);
  return anyOf(masters.map((link) => serve(h, link, dut[link.name] as AvalonSlave, words)));
}
