import { streamOf, type Stream } from '@ip/blocks';
import { ceilDiv } from '@ip/common';
import { bool, defineModule, inDomain, output } from '@ip/hdl';
import type { Bool, Builder, DomainSpecs, ModuleDefinition, PortSpec, Wire } from '@ip/hdl';
import { formatOf, requireWhole, type AtlanticOptions } from '../options.js';
import { atlanticMasterSink, atlanticMasterSource } from '../ports.js';
import { atlanticSlaveSink, atlanticSlaveSource } from '../ports.js';
import type { AtlanticReceiver, AtlanticSender } from '../ports.js';
import { atLeast, zeroUnused, type AtlanticWord } from '../word.js';
import { dataFlag, leastDepthFor, packetFifo, spaceFlag } from './packet-fifo.js';
import type { Marks, PacketFifo } from './packet-fifo.js';
import { openPacketsOf, type AddressCount } from './per-address.js';
import { closeOnOverflow, repairPackets } from './repair.js';
import { readWords, serveReads, writeWords } from './streams.js';
import { convertWidth } from './width.js';

/** A slave's marks are in FIFO words. A master source's `remoteBurst` is in bytes. */
export type FifoSide<Master = unknown, Slave = Marks> = { readonly width?: number } & (
  ({ readonly role: 'slave' } & Slave) | ({ readonly role: 'master' } & Master)
);

/** A sink whose `dav` promises room for a whole packet, which may start `startDelay` clocks late. */
export interface PacketRoom {
  readonly packetBytes: number;
  readonly startDelay?: number;
}

/** A source's `dav` follows marks and, unless `onEnd` is false, ends; or it means a whole packet. */
export type SourceFlag = (Marks & { readonly onEnd?: boolean }) | { readonly wholePackets: true };

export interface AtlanticFifoParams extends AddressCount {
  /** Each side has this width unless it names its own. The FIFO is as wide as the wider side. */
  readonly link: Omit<AtlanticOptions, 'prefix' | 'remoteBurst' | 'flow' | 'startDelay'>;
  /** In FIFO words. */
  readonly depth: number;
  readonly input: FifoSide<unknown, Marks | PacketRoom>;
  readonly output: FifoSide<{ readonly remoteBurst?: number }, SourceFlag>;
  /** Gives the domains `write` and `read` a clock each. */
  readonly dualClock?: boolean;
  /** Puts {@link repairPackets} at the input. */
  readonly repair?: boolean;
}

type Pulse = PortSpec<Wire<Bool>, Bool> | undefined;

export type AtlanticFifoPorts = Record<
  'overflow' | 'missing_start' | 'missing_end' | 'bad_address',
  Pulse
> &
  Record<'din', PortSpec<AtlanticReceiver, AtlanticSender>> &
  Record<'dout', PortSpec<AtlanticSender, AtlanticReceiver>>;

/** What a slave sink may declare as its `remoteBurst`, in words, if its flag falls below `burst`. */
export function lateWordsFor(burst: number, addresses = 1): number {
  // One word comes on the last clock with `dav` high, and a place is kept to close each open packet.
  return burst - 1 - addresses;
}

function storedLink({ link, input, output: side }: AtlanticFifoParams): AtlanticOptions {
  return { ...link, width: Math.max(input.width ?? link.width, side.width ?? link.width) };
}

function spaceMarks(p: AtlanticFifoParams, flag: Marks | PacketRoom): Marks {
  if (!('packetBytes' in flag)) return flag;
  const { packetBytes, startDelay = 0 } = flag;
  requireWhole('packetBytes', packetBytes, 1, 2 ** 25);
  // Each clock of the delay may bring a word of an earlier packet.
  const words = ceilDiv(packetBytes, storedLink(p).width / 8) + startDelay;
  if (words <= p.depth) return { threshold: words, burst: words };
  throw new RangeError(`Atlantic: room for ${packetBytes} bytes needs a depth of ${words}`);
}

function requireNoMarks(what: string, side: object): void {
  const mark = ['threshold', 'burst', 'onEnd'].find((key) => key in side);
  if (mark !== undefined) throw new RangeError(`Atlantic: ${mark} has no effect with ${what}`);
}

function inputPorts({ link, input, addresses }: AtlanticFifoParams): AtlanticFifoPorts['din'] {
  const options = { ...link, width: input.width ?? link.width };
  if (input.role === 'master') return atlanticMasterSink(options);
  if ('packetBytes' in input) {
    requireNoMarks('packetBytes', input);
    return atlanticSlaveSink({ ...options, flow: 'packet', startDelay: input.startDelay });
  }
  const lateWords = lateWordsFor(input.burst, addresses);
  if (lateWords < 0) {
    const least = input.burst - lateWords;
    throw new RangeError(`Atlantic: a slave sink's burst is at least ${least} words`);
  }
  return atlanticSlaveSink({ ...options, remoteBurst: (lateWords * options.width) / 8 });
}

function outputPorts({ link, output: side }: AtlanticFifoParams): AtlanticFifoPorts['dout'] {
  const options = { ...link, width: side.width ?? link.width };
  if (side.role === 'slave') return atlanticSlaveSource(options);
  return atlanticMasterSource({ ...options, remoteBurst: side.remoteBurst });
}

function requireProgress(p: AtlanticFifoParams): void {
  const { input, output: side, depth, dualClock } = p;
  if (input.role === 'master' || side.role === 'master' || 'wholePackets' in side) return;
  // Such a writer waits only between packets, when an end is stored.
  if ('packetBytes' in input && side.onEnd !== false) return;
  const least = leastDepthFor(spaceMarks(p, input), side, dualClock === true);
  if (depth >= least) return;
  throw new RangeError(`Atlantic: both flags could stay low; these marks need a depth of ${least}`);
}

function sourceFlag(m: Builder, queue: PacketFifo, link: AtlanticOptions, flag: SourceFlag): Bool {
  if (!('wholePackets' in flag)) return dataFlag(m, 'data', queue, flag);
  requireNoMarks('wholePackets', flag);
  const { packets, addressMode } = formatOf(link);
  if (packets && addressMode === 'perPacket') return queue.hasEnd.and(queue.output.valid);
  throw new RangeError('Atlantic: wholePackets needs packets that are not interleaved');
}

/** Drops the words of addresses that have no state. */
function knownOnly(
  m: Builder,
  words: Stream<AtlanticWord>,
  addresses: number,
  dropped: Wire<Bool>,
): Stream<AtlanticWord> {
  const { valid, payload } = words;
  const isUnknown = atLeast(payload.adr, addresses);
  const known = streamOf(m, 'known', { valid: valid.and(isUnknown.not()), payload });
  words.ready.set(known.ready.or(isUnknown));
  dropped.set(valid.and(isUnknown));
  return known;
}

function arrivals(m: Builder, port: AtlanticReceiver): Stream<AtlanticWord> {
  if (port.role === 'masterSink') return readWords(m, 'din', port);
  return streamOf(m, 'written', { valid: port.ena, payload: port.word });
}

/**
 * A packet FIFO with either role and any width on either side, on one clock or two. As a slave on
 * both sides it joins two masters. A writer that ignores `dav` pulses `overflow`.
 */
export const atlanticFifo: ModuleDefinition<AtlanticFifoParams, AtlanticFifoPorts> = defineModule({
  name: 'atlantic_fifo',
  doc: 'A packet FIFO between two Atlantic links.',
  domains: ({ dualClock = false }: AtlanticFifoParams): DomainSpecs =>
    dualClock ? { write: 'inherited', read: 'inherited' } : { write: 'inherited' },
  ports: (p): AtlanticFifoPorts => ({
    din: inputPorts(p),
    dout: inDomain(p.dualClock === true ? 'read' : 'write', outputPorts(p)),
    overflow: p.input.role === 'slave' ? output(bool) : undefined,
    missing_start: p.repair === true ? output(bool) : undefined,
    missing_end: p.repair === true ? output(bool) : undefined,
    bad_address: p.addresses === undefined ? undefined : output(bool),
  }),
  rtl(m, io, p) {
    requireProgress(p);
    const { din, dout } = io;
    const reader = p.dualClock === true ? m.in('read') : m;
    const stored = storedLink(p);
    const { addresses } = p;

    let words = arrivals(m, din);
    if (addresses !== undefined) {
      words = knownOnly(m, words, openPacketsOf('the FIFO', stored, addresses), io.bad_address!);
    }
    if (p.repair === true) {
      const repaired = repairPackets(m, 'repair', words, din.options, { addresses });
      io.missing_start!.set(repaired.missingStart);
      io.missing_end!.set(repaired.missingEnd);
      words = repaired.words;
    }
    words = words.map((word) => zeroUnused(din.options, word));
    words = convertWidth(m, 'widen', words, din.options, stored.width, { addresses });

    const hasSpareRoom = m.wire('has_spare_room', bool);
    const { packets, error, addressMode } = formatOf(stored);
    const isUntracked = addressMode === 'interleaved' && addresses === undefined;
    if (din.role === 'slaveSink' && packets && (error === 'none' || isUntracked)) {
      // No single word can close such packets, so the flag is all that can be given.
      io.overflow!.set(words.valid.and(words.ready.not()));
    } else if (din.role === 'slaveSink') {
      const guarded = closeOnOverflow(m, 'guard', words, stored, hasSpareRoom, { addresses });
      io.overflow!.set(guarded.overflow);
      words = guarded.words;
    }
    const queue = packetFifo(m, 'queue', words, stored, { depth: p.depth, to: reader.domain });
    hasSpareRoom.set(queue.hasRoomFor((addresses ?? 1) + 1));
    if (din.role === 'slaveSink') {
      din.dav.set(spaceFlag(m, 'space', queue, spaceMarks(p, p.input as Marks | PacketRoom)));
    }

    const leaving = convertWidth(reader, 'narrow', queue.output, stored, dout.options.width);
    if (dout.role === 'masterSource') return writeWords(reader, 'dout', dout, leaving);
    const hasData = sourceFlag(reader, queue, stored, p.output as SourceFlag);
    serveReads(reader, 'dout', dout, leaving, hasData);
  },
});
